// The common questions, each as one call.
import { InputError, residueStarts } from '@solvkit/core';
import type { Context } from '@solvkit/core';
import { solveOnGrid } from './one-grid';
import type { GridOptions, MediumOptions } from './options';
import { GridField } from './potential-field';
import type { PotentialField } from './potential-field';
import { AT_POINTS, OWN_QUANTITIES, STANDARD_QUANTITIES } from './quantities';
import type { GridQuantity } from './quantities';
import { prepareJob, refine } from './refine';
import type { GridProblem, GridResult, GridSummary } from './refine';
import type { GridSolute } from './solute/solute-model';

function checkNames(names: readonly string[], points: Float64Array | undefined): void {
  const known: readonly string[] = [...STANDARD_QUANTITIES, ...OWN_QUANTITIES.map(({ name }) => name)];
  for (const name of names) {
    if (!known.includes(name)) throw new InputError(`fd does not compute ${name}; choose from ${known.join(', ')}`);
    if (AT_POINTS.includes(name) && !points?.length)
      throw new InputError(`${name} needs points, and the problem has none`);
  }
}

/**
 * Solves the Poisson–Boltzmann equation for the named quantities, each with an estimate of its error. The grid is
 * chosen and refined here. docs/poisson-boltzmann.md defines the quantities.
 */
export async function solveQuantities<Name extends GridQuantity>(
  problem: GridProblem,
  names: readonly Name[],
  options: GridOptions = {},
  context: Context = {},
): Promise<GridResult<Name>> {
  checkNames(names, problem.points);
  return refine(problem, names, options, context);
}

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
  { cover, ...options }: Omit<GridOptions, 'tolerance'> & Pick<GridProblem, 'cover'> = {},
  context: Context = {},
): Promise<PotentialField> {
  const { job, first } = await prepareJob({ solute, medium, cover }, ['potential'], options, context);
  return new GridField(await solveOnGrid(job, first, context));
}

export interface ResidueEnergy {
  readonly chain: string;
  readonly name: string;
  readonly number: number;
  readonly insertionCode: string;
  /** ½ Σ q·φ_reaction over its atoms, and an estimate of its error, in kcal/mol. */
  readonly value: number;
  readonly uncertainty: number;
}

/** Each residue's share of the polar energy. */
export async function solveResidueEnergies(
  problem: GridProblem,
  options: GridOptions = {},
  context: Context = {},
): Promise<{ residues: ResidueEnergy[]; shortfall?: string }> {
  const labels = problem.solute.kind === 'molecule' ? problem.solute.labels : undefined;
  if (!labels) throw new InputError('energies by residue need a structure file that names its residues');
  const { quantities, shortfall } = await refine(problem, ['residueEnergies'], options, context);
  const { value, uncertainty } = quantities.residueEnergies as Record<'value' | 'uncertainty', Float64Array>;
  const residues = Array.from(residueStarts(labels).subarray(0, -1), (atom, i) => ({
    chain: labels.chains[atom],
    name: labels.residueNames[atom],
    number: labels.residueNumbers[atom],
    insertionCode: labels.insertionCodes[atom],
    value: value[i],
    uncertainty: uncertainty[i],
  }));
  return { residues, shortfall };
}
