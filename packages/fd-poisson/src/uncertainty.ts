import { COULOMB } from '@solvkit/core';
import type { Value } from '@solvkit/core';
import { formulationOf } from './one-grid';
import type { GridJob } from './one-grid';

/** What one grid gives for a quantity. */
export interface Reading {
  readonly spacing: number;
  readonly value: Value;
  /** How far apart the two forms of the surface sum put it. */
  readonly gap?: number;
  /** The error of spreading its charges. */
  readonly spreading?: number;
}

/** Grooves narrower than this many spacings are not resolved, and the error then falls only as the spacing does. */
const RESOLVED_GROOVE = 2;

/** Below this ratio of permittivities, the field in the stretched part of the grid holds much of the energy. */
const HIGH_CONTRAST = 8;

/** How far towards the surface a charge's nodes reach, in spacings; fitted to Kirkwood's series. */
const SPILL = 0.85;

/** The energy's typical error, over the gap between the two forms of the surface sum; fitted to proteins and spheres. */
const GAP_SHARE = 0.2;

/** The power of the spacing with which the error falls. */
export function orderOf(job: GridJob, spacing: number): number {
  const smooth = job.settings.edges === 'harmonic' && job.solute.enclosed && formulationOf(job) !== 'induced-charge';
  return smooth && job.solute.groove >= RESOLVED_GROOVE * spacing ? 2 : 1;
}

/** Whether only a second grid can show the error of the polar energy. */
export function needsSecondGrid(job: GridJob, spacing: number): boolean {
  const { medium, solute } = job;
  const plain = formulationOf(job) === 'surface-flux' && !solute.solute.multipoles && solute.project !== undefined;
  return !plain || orderOf(job, spacing) === 1 || medium.solventDielectric < HIGH_CONTRAST * medium.soluteDielectric;
}

/**
 * The error that both forms share, from spreading charges over nodes. A charge at depth d has the energy of its
 * image, q²/(4εd), and spreading it with a variance of up to h²/4 per axis changes that by up to (h/d)²/16, either
 * way. Over uniform places in a cell, the root mean square is (h/d)²/44; the charges' errors are independent.
 * A charge shallower than `SPILL` spacings also spills onto solvent nodes, and always loses energy by it.
 */
export function spreadingError({ solute: { solute, charged, depths }, medium }: GridJob, spacing: number): number {
  const { soluteDielectric: inner, solventDielectric: outer } = medium;
  const image = (COULOMB * Math.abs(outer - inner)) / (4 * inner * (outer + inner));
  let [variance, spilled] = [0, 0];
  for (const [i, depth] of depths.entries()) {
    if (depth === Infinity) continue;
    const energy = (image * (solute.charges?.[charged[i]] ?? 0) ** 2) / depth;
    const reach = Math.max(depth, SPILL * spacing);
    variance += ((energy * (spacing / reach) ** 2) / 44) ** 2;
    spilled += energy * (1 - depth / reach);
  }
  return Math.sqrt(variance) + spilled;
}

/** The size of the difference between two values of one shape, entry by entry. */
export function difference(a: Value, b: Value): Value {
  if (typeof a === 'number') return Math.abs(a - (b as number));
  return a.map((entry, i) => Math.abs(entry - (b as Float64Array)[i]));
}

/** An estimate of the error of `fine.value`: from that grid alone, and by Richardson's rule if there is a coarser one. */
export function estimateError(job: GridJob, fine: Reading, coarse?: Reading): Value {
  const gain = coarse ? (coarse.spacing / fine.spacing) ** orderOf(job, fine.spacing) - 1 : 1;
  const change = difference(fine.value, coarse?.value ?? fine.value);
  if (typeof change === 'number')
    return Math.hypot(Math.max(GAP_SHARE * Math.abs(fine.gap ?? 0), change / gain), fine.spreading ?? 0);
  // Two grids may agree on an entry by chance, so none counts as much better than is typical.
  const typical = Math.sqrt(change.reduce((sum, entry) => sum + entry * entry, 0) / change.length);
  return change.map((entry) => Math.max(entry, typical / 2) / gain);
}
