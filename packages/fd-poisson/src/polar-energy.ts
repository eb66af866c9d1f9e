// The common questions, each as one call.
import type { Context } from '@solvkit/core';
import { solveOnGrid } from './one-grid';
import type { GridOptions, MediumOptions } from './options';
import { GridField } from './potential-field';
import type { PotentialField } from './potential-field';
import { prepareJob, solveQuantities } from './refine';
import type { GridSummary } from './refine';
import type { GridSolute } from './solute-model';

export interface GridEnergy {
  /** In kcal/mol. */
  readonly polarEnergy: number;
  /** An estimate of its distance from the converged value, in kcal/mol. */
  readonly uncertainty: number;
  /** The finest grid that was used; none if the energy is zero by its definition. */
  readonly grid?: GridSummary;
  /** Why refining stopped before the tolerance, or the default aim, was met. */
  readonly shortfall?: string;
}

/**
 * The polar solvation energy of a molecule or a cavity by the Poisson–Boltzmann equation, with an estimate of its
 * error. One solve gives it, with no reference solve and no grid self-energy; the grid is chosen and refined here.
 *
 * @param medium what it leaves out is as in water without salt, round a solute of permittivity 2
 */
export async function solvePolarEnergy(
  solute: GridSolute,
  medium: MediumOptions = {},
  options: GridOptions = {},
  context: Context = {},
): Promise<GridEnergy> {
  const { quantities, ...rest } = await solveQuantities({ solute, medium }, ['polarEnergy'], options, context);
  const { value, uncertainty } = quantities.polarEnergy as { value: number; uncertainty: number };
  return value === 0 && uncertainty === 0
    ? { polarEnergy: 0, uncertainty }
    : { polarEnergy: value, uncertainty, ...rest };
}

/**
 * Solves once, on one grid, for a potential that can then be read at any number of points. For error bars and a
 * `tolerance`, give the points to `solveQuantities`.
 */
export async function solvePotential(
  solute: GridSolute,
  medium: MediumOptions = {},
  options: Omit<GridOptions, 'tolerance'> = {},
  context: Context = {},
): Promise<PotentialField> {
  const { job, first } = await prepareJob({ solute, medium }, ['potential'], options, context);
  return new GridField(await solveOnGrid(job, first, context));
}
