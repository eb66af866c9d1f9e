import { COULOMB } from '@solvkit/core';
import type { Value } from '@solvkit/core';
import { formulationOf } from './options';
import type { GridJob } from './one-grid';

/** What one grid gives for a quantity. */
export interface Reading {
  readonly spacing: number;
  readonly value: Value;
  /** The error that this grid alone shows, and that which a second one might miss. */
  readonly seen?: number;
  readonly unseen?: number;
  /** How far apart the two forms of the surface sum put it. */
  readonly gap?: number;
  /** Its error falls no faster than the spacing. */
  readonly firstOrder?: boolean;
}

/** Grooves narrower than this many spacings are not resolved, and the error then falls only as the spacing does. */
const RESOLVED_GROOVE = 2;

/** Below this ratio of permittivities, the field in the solvent, with its first-order error, holds much of the energy. */
const HIGH_CONTRAST = 8;

/** How far towards the surface a charge's nodes reach, in spacings; fitted to Kirkwood's series. */
const SPILL = 0.85;

/** In a molecule, each atom's sphere meets the solvent on one side at most, and many not at all; fitted to proteins. */
const EXPOSURE = 0.6;

/** The shares of the gap in `gapError`, per spacing of depth; fitted to proteins and to spheres. */
const GAP_SHARE = { unmixed: 0.4, perDepth: 0.025, sideways: 1.2 };

/** The power of the spacing with which the error falls. */
export function orderOf(job: GridJob, spacing: number, firstOrder = false): number {
  const smooth = job.settings.edges === 'harmonic' && job.solute.enclosed && formulationOf(job) !== 'induced-charge';
  const contrasted = job.medium.solventDielectric >= HIGH_CONTRAST * job.medium.soluteDielectric;
  return smooth && contrasted && !firstOrder && job.solute.groove >= RESOLVED_GROOVE * spacing ? 2 : 1;
}

/** Whether only a second grid can show the error of the polar energy. */
export function needsSecondGrid(job: GridJob, spacing: number): boolean {
  const { solute } = job;
  const plain = formulationOf(job) === 'surface-flux' && !solute.solute.multipoles && solute.project !== undefined;
  return !plain || orderOf(job, spacing) < 2;
}

/**
 * The error that both forms share, from spreading charges over nodes. A charge at depth d has the energy of its
 * image, q²/(4εd), and spreading it with a variance of up to h²/4 per axis changes that by up to (h/d)²/16, either
 * way. Over uniform places in a cell, the root mean square is (h/d)²/44; the charges' errors are independent.
 * A charge shallower than `SPILL` spacings also spills onto solvent nodes, and always loses energy by it.
 */
function spreadingError({ solute: { solute, charged, depths }, medium }: GridJob, spacing: number): number {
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
  return (solute.kind === 'molecule' ? EXPOSURE : 1) * Math.sqrt(variance) + spilled;
}

/**
 * The error that the gap between the two forms of the surface sum shows. Their mixture is right for charges a few
 * spacings deep, as in a protein, and overshoots for deep ones, for which the form with crossings is exact. And
 * harmonic edges conduct too little along the surface: an error of the first order, less where the contrast is high.
 */
export function gapError({ solute, medium, nodal }: GridJob, spacing: number, gap = 0): number {
  const { charged, depths } = solute;
  const moment = (power: number) =>
    depths.reduce((sum, depth, i) => sum + (solute.solute.charges?.[charged[i]] ?? 0) ** 2 / depth ** power, 0);
  const depth = moment(1) / moment(2) / spacing || 1;
  const contrast = Math.min(1 / HIGH_CONTRAST, medium.soluteDielectric / medium.solventDielectric);
  const { unmixed, perDepth, sideways } = GAP_SHARE;
  return (
    Math.abs(gap) *
    Math.hypot(Math.min(nodal, perDepth * depth) + unmixed * (1 - solute.bonded), sideways * contrast * depth)
  );
}

/** What one grid shows of the polar energy's error. */
export function energyErrors(job: GridJob, spacing: number, gap?: number): Partial<Reading> {
  return { gap, seen: gapError(job, spacing, gap), unseen: spreadingError(job, spacing) };
}

/** The size of the difference between two values of one shape, entry by entry. */
export function difference(a: Value, b: Value): Value {
  if (typeof a === 'number') return Math.abs(a - (b as number));
  return a.map((entry, i) => Math.abs(entry - (b as Float64Array)[i]));
}

/** An estimate of the error of `fine.value`: from that grid alone, and by Richardson's rule if there is a coarser one. */
export function estimateError(job: GridJob, fine: Reading, coarse?: Reading): Value {
  const gain = coarse ? (coarse.spacing / fine.spacing) ** orderOf(job, fine.spacing, fine.firstOrder) - 1 : 1;
  // Where grooves are not resolved, the mixture's two errors can hold it still from grid to grid. The form with
  // crossings alone then moves steadily.
  const unresolved = orderOf(job, fine.spacing) === 1;
  const trend = ({ value, gap = 0 }: Reading) =>
    unresolved && typeof value === 'number' ? value - job.nodal * gap : value;
  const change = difference(trend(fine), trend(coarse ?? fine));
  // There the trend is slow, and a change smaller than the two grids' scatter is chance.
  const creased = coarse && job.solute.groove < RESOLVED_GROOVE * fine.spacing;
  const scatter = creased ? Math.hypot(fine.unseen ?? 0, coarse.unseen ?? 0) : 0;
  if (typeof change === 'number')
    return Math.hypot(Math.max(fine.seen ?? 0, change / gain, scatter / gain), fine.unseen ?? 0);
  // Two grids may agree on an entry by chance, so none counts as much better than is typical.
  const typical = Math.sqrt(change.reduce((sum, entry) => sum + entry * entry, 0) / change.length);
  return change.map((entry) => Math.max(entry, typical / 2) / gain);
}
