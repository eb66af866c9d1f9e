import { checkAtoms, drive, MEDIUM_FIELDS, NotApplicableError, resolveOptions } from '@solvkit/core';
import type { CavitySolute, Context, Electrolyte, MoleculeSolute, OptionValues } from '@solvkit/core';
import { solveOnGrid } from './one-grid';
import type { GridSolution } from './one-grid';
import { FD_OPTIONS } from './options';
import { modelSolute } from './solute-model';
import { GridBudget } from './spacing';
import { estimateError, needsSecondGrid, orderOf } from './uncertainty';

export type GridOptions = Partial<OptionValues<typeof FD_OPTIONS>>;

export interface GridEnergy {
  /** In kcal/mol. */
  readonly polarEnergy: number;
  /** An estimate of its distance from the converged value, in kcal/mol. */
  readonly uncertainty: number;
  /** The finest grid that was used; none if the energy is zero by its definition. */
  readonly grid?: { readonly spacing: number; readonly shape: readonly number[]; readonly iterations: number };
  /** Why refining stopped before the tolerance, or the default aim, was met. */
  readonly shortfall?: string;
}

/** Without a tolerance: the uncertainty to aim for, and the most memory to spend on refining. */
const DEFAULT = { tolerance: 0.01, bytes: 1e9 };

/** The share of the tolerance that refining aims for, and that an estimate from one grid alone must be within. */
const HEADROOM = 0.75;

/** Each grid is finer than the last by a factor in this range. */
const REFINEMENT = { least: 1.25, most: 2.5 };

/** How much coarser a grid is that serves only to show the error. */
const SECOND_GRID = 1.4;

function checkedMedium({ soluteDielectric, solventDielectric, kappa, ionRadius }: Partial<Electrolyte>): Electrolyte {
  const medium = resolveOptions(MEDIUM_FIELDS, { soluteDielectric, solventDielectric, kappa, ionRadius }, 'medium');
  return { ...medium, kappa: medium.kappa ?? 0 };
}

/**
 * The polar solvation energy of a molecule or a cavity by the linear Poisson–Boltzmann equation, with an estimate of
 * its error. One solve gives it, with no reference solve and no grid self-energy; the grid is chosen and refined here.
 *
 * @param electrolyte what it leaves out is as in water without salt, round a solute of permittivity 2
 */
export async function solvePolarEnergy(
  solute: MoleculeSolute | CavitySolute,
  electrolyte: Partial<Electrolyte> = {},
  options: GridOptions = {},
  context: Context = {},
): Promise<GridEnergy> {
  checkAtoms(solute);
  const medium = checkedMedium(electrolyte);
  const { tolerance, spacing: asked, memory } = resolveOptions(FD_OPTIONS, options, 'fd');
  const budget = new GridBudget(solute, medium.ionRadius);
  const first = budget.first(asked, 1e9 * memory);
  if (typeof first === 'string') throw new NotApplicableError(`fd ${first}`);
  const model = await drive(modelSolute(solute), context);
  const uniform = medium.soluteDielectric === medium.solventDielectric && medium.kappa === 0;
  if (uniform || model.sources.charges.length === 0) return { polarEnergy: 0, uncertainty: 0 };

  const aim = tolerance ?? (asked === undefined ? DEFAULT.tolerance : Infinity);
  const bytes = Math.min(1e9 * memory, tolerance === undefined ? DEFAULT.bytes : Infinity);
  let coarse: GridSolution | undefined;
  if (needsSecondGrid(model, medium, first)) coarse = await solveOnGrid(model, medium, SECOND_GRID * first, context);
  for (let spacing = first; ;) {
    const fine = await solveOnGrid(model, medium, spacing, context);
    const [polarEnergy, uncertainty] = [fine.atCrossings, estimateError(model, medium, fine, coarse)];
    context.onEstimate?.({ quantity: 'polarEnergy', value: polarEnergy, uncertainty });
    const result = { polarEnergy, uncertainty, grid: { spacing, shape: fine.shape, iterations: fine.iterations } };
    const share = uncertainty / Math.abs(polarEnergy);
    if (aim === Infinity || share <= (coarse ? aim : HEADROOM * aim)) return result;

    const wanted = 1.05 * (share / (HEADROOM * aim)) ** (1 / orderOf(model, spacing));
    const next = budget.fitting(spacing / Math.min(REFINEMENT.most, Math.max(REFINEMENT.least, wanted)), bytes);
    if (!(spacing / next > 1.1)) {
      const shortfall = `a grid finer than ${spacing.toPrecision(2)} Å would not fit in ${bytes / 1e9} GB`;
      return share <= aim ? result : { ...result, shortfall };
    }
    [coarse, spacing] = [fine, next];
  }
}
