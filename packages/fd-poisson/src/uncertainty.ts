import { COULOMB } from '@solvkit/core';
import type { Electrolyte } from '@solvkit/core';
import type { GridSolution } from './one-grid';
import type { SoluteModel } from './solute-model';

/** Grooves narrower than this many spacings are not resolved, and the error then falls only as the spacing does. */
const RESOLVED_GROOVE = 2;

/** Below this ratio of permittivities, the field in the stretched part of the grid holds much of the energy. */
const HIGH_CONTRAST = 8;

/** How far towards the surface a charge's nodes reach, in spacings; fitted to Kirkwood's series. */
const SPILL = 0.85;

/** The power of the spacing with which the error falls. */
export const orderOf = ({ groove }: SoluteModel, spacing: number): number =>
  groove < RESOLVED_GROOVE * spacing ? 1 : 2;

/** Whether the two energy formulas may err on the same side here, so that only a second grid can show the error. */
export function needsSecondGrid(solute: SoluteModel, medium: Electrolyte, spacing: number): boolean {
  return orderOf(solute, spacing) === 1 || medium.solventDielectric < HIGH_CONTRAST * medium.soluteDielectric;
}

/**
 * The error that both formulas share, from spreading charges over nodes. A charge at depth d has the energy of its
 * image, q²/(4εd), and spreading it with a variance of up to h²/4 per axis changes that by up to (h/d)²/16, either
 * way. Over uniform places in a cell, the root mean square is (h/d)²/44; the charges' errors are independent.
 * A charge shallower than `SPILL` spacings also spills onto solvent nodes, and always loses energy by it.
 */
function spreadingError({ sources: { charges }, depths }: SoluteModel, medium: Electrolyte, spacing: number): number {
  const { soluteDielectric: inner, solventDielectric: outer } = medium;
  const image = (COULOMB * Math.abs(outer - inner)) / (4 * inner * (outer + inner));
  let [variance, spilled] = [0, 0];
  for (const [i, depth] of depths.entries()) {
    const energy = (image * charges[i] ** 2) / depth;
    const reach = Math.max(depth, SPILL * spacing);
    variance += ((energy * (spacing / reach) ** 2) / 44) ** 2;
    spilled += energy * (1 - depth / reach);
  }
  return Math.sqrt(variance) + spilled;
}

/**
 * An estimate of the error of `fine.atCrossings`, in kcal/mol. Where the surface is resolved, the two formulas lie
 * either side of the truth, about equally far. A coarser grid, if there is one, gives Richardson's estimate as well.
 */
export function estimateError(
  solute: SoluteModel,
  medium: Electrolyte,
  fine: GridSolution,
  coarse?: GridSolution,
): number {
  const halfGap = Math.abs(fine.atCrossings - fine.atNodes) / 2;
  const gain = coarse ? (coarse.spacing / fine.spacing) ** orderOf(solute, fine.spacing) - 1 : 1;
  const richardson = coarse ? Math.abs(fine.atCrossings - coarse.atCrossings) / gain : 0;
  return Math.hypot(Math.max(halfGap, richardson), spreadingError(solute, medium, fine.spacing));
}
