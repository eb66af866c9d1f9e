// Ions among dielectric spheres: checks the input, and raises the order until the answer settles.
import { COULOMB, finish, InputError } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import { degreeAt } from './harmonics';
import { HybridSystem } from './hybrid-system';
import type { DielectricSpheres } from './hybrid-system';
import { checkCharges, checkPositive, checkRows, checkWhole, joined, largest, NONE, reactionFrom } from './reaction';
import type { Reaction, ReactionOptions } from './reaction';

export interface Suspension {
  readonly spheres: DielectricSpheres;
  readonly solventDielectric: number;
}

export interface HybridOptions extends ReactionOptions {
  /** The uncertainty allowed in each result, over its largest entry: from 1e-9 to 0.1, and 1e-4 if unset. */
  readonly tolerance?: number;
  /** A fixed order for the moments, from 2 to 128. If unset it rises until the tolerance is met. */
  readonly order?: number;
  /** `moments` leaves out all images. */
  readonly algorithm?: 'hybrid' | 'moments';
}

type Values = Omit<Reaction, 'warnings'>;

export interface HybridReaction extends Reaction {
  readonly uncertainty: Values;
  readonly order: number;
  /** The most that GMRES took at any order. */
  readonly iterations: number;
  /** What stopped it, if the tolerance was not met. */
  readonly shortfall?: string;
}

const ORDERS = [4, 6, 9, 13, 19, 28, 41, 60, 88, 128];
/** GMRES keeps 40 copies of them, which makes 1 GB. */
const MOST_UNKNOWNS = 3e6;
/** Sums and the iteration are cut at this share of the tolerance. It is added to every uncertainty. */
const CUT = 0.2;

function check(ions: PointCharges, { spheres, solventDielectric }: Suspension, options: HybridOptions): void {
  const { positions, radii, dielectrics } = spheres;
  const { tolerance = 0.1, order = ORDERS[1], algorithm = 'hybrid', points = NONE } = options;
  checkCharges(ions, points);
  checkRows('spheres.positions', positions, 3, radii.length);
  checkPositive('solventDielectric', solventDielectric);
  checkWhole('order', order, 2, 128);
  if (!(tolerance >= 1e-9 && tolerance <= 0.1))
    throw new InputError(`tolerance must be from 1e-9 to 0.1, not ${tolerance}`);
  if (algorithm !== 'hybrid' && algorithm !== 'moments')
    throw new InputError(`algorithm must be hybrid or moments, not ${algorithm}`);
  const most = Math.floor(MOST_UNKNOWNS / degreeAt(order + 1));
  if (radii.length > most)
    throw new InputError(`${radii.length} spheres are too many: the limit at order ${order} is ${most}`);
  radii.forEach((radius, k) => {
    checkPositive(`the radius of spheres[${k}]`, radius);
    checkPositive(`the dielectric of spheres[${k}]`, dielectrics[k]);
  });
  const index = new BallIndex(spheres);
  const firstHit = (points: Float64Array, i: number, reach: number, own: number) => {
    const { count, balls, offsets } = index.search(points[3 * i], points[3 * i + 1], points[3 * i + 2], reach + 1e-6);
    const gap = (j: number) =>
      Math.sqrt(offsets[4 * j] ** 2 + offsets[4 * j + 1] ** 2 + offsets[4 * j + 2] ** 2) - offsets[4 * j + 3];
    // Spheres may touch, to within rounding; an ion may not.
    return balls.subarray(0, count).find((ball, j) => ball !== own && gap(j) <= reach * (1 - 1e-12));
  };
  radii.forEach((radius, k) => {
    const other = firstHit(positions, k, radius, k);
    if (other !== undefined) throw new InputError(`spheres[${k}] overlaps spheres[${other}]`);
  });
  ions.charges.forEach((_, i) => {
    const sphere = firstHit(ions.positions, i, 0, -1);
    if (sphere !== undefined) throw new InputError(`charges[${i}] is inside spheres[${sphere}], not in the solvent`);
  });
}

const asArrays = ({ polarEnergy, polarForces, reactionPotential }: Values) => [
  Float64Array.of(polarEnergy),
  polarForces,
  reactionPotential,
];

/** The error of the last of some answers at rising orders, from the changes between them. */
function errorOf(history: readonly Float64Array[], cut: number): Float64Array {
  const [last, before, earlier] = history.slice(-3).reverse();
  const change = last.map((value, k) => Math.abs(value - before[k]));
  const size = largest(change);
  const previous = earlier ? largest(before.map((value, k) => value - earlier[k])) : 2 * size;
  // Changes that shrink slowly have a long tail; one that is suddenly tiny may be a coincidence.
  const rate = Math.min(0.8, size / previous || 0);
  const floor = Math.max(size, previous / 100) / 4 + cut * largest(last);
  return change.map((value) => value * Math.max(0.75, rate / (1 - rate)) + floor);
}

/** @param judged the results whose uncertainty decides when to stop; all if unset */
export function* hybridReactionSteps(
  ions: PointCharges,
  suspension: Suspension,
  options: HybridOptions = {},
  judged: readonly string[] = ['polarEnergy', 'polarForces', 'reactionPotential'],
): Steps<HybridReaction> {
  check(ions, suspension, options);
  const { tolerance = 1e-4, order: fixed, points = NONE, forces = false, algorithm, threads } = options;
  const { spheres, solventDielectric } = suspension;
  const setting = {
    ions,
    spheres,
    solventDielectric,
    images: algorithm !== 'moments',
    error: CUT * tolerance,
    threads,
  };
  const affordable = ORDERS.filter((order) => degreeAt(order + 1) * spheres.radii.length <= MOST_UNKNOWNS);
  const orders = fixed ? [Math.floor(fixed / 1.5), fixed] : affordable;
  const targets = joined(ions.positions, points);
  const history: Float64Array[][] = [];
  let system: HybridSystem | undefined;
  for (let level = 0, iterations = 0; ; level++) {
    const order = orders[level];
    system = new HybridSystem(setting, order, system);
    yield* system.solve();
    iterations = Math.max(iterations, system.iterations);
    const values = reactionFrom(ions, yield* system.induced(targets, forces), COULOMB / solventDielectric);
    history.push(asArrays(values));
    if (level === 0) continue;
    const cut = Math.max(setting.error, system.residual) + system.truncation;
    const errors = [0, 1, 2].map((k) =>
      errorOf(
        history.map((answer) => answer[k]),
        cut,
      ),
    );
    const met = ['polarEnergy', 'polarForces', 'reactionPotential'].every(
      (name, k) => !judged.includes(name) || largest(errors[k]) <= tolerance * largest(history[level][k]),
    );
    const obstacle = cut > tolerance && obstacleOf(system);
    if (!met && !obstacle && level < orders.length - 1) continue;
    const shortfall = met
      ? undefined
      : obstacle || `order ${order} is ${fixed ? 'too low' : 'the highest for this many spheres'}`;
    const uncertainty = { polarEnergy: errors[0][0], polarForces: errors[1], reactionPotential: errors[2] };
    return { ...values, uncertainty, order, iterations, shortfall, warnings: [] };
  }
}

function obstacleOf({ residual, truncation, iterations }: HybridSystem): string {
  return residual > truncation
    ? `GMRES stalled after ${iterations} iterations`
    : 'a sphere is too close to a much larger one for the series of its image';
}

/** Energy, forces and potentials of ions among dielectric spheres in a solvent without salt, with their uncertainties. */
export const hybridReaction = (ions: PointCharges, suspension: Suspension, options?: HybridOptions): HybridReaction =>
  finish(hybridReactionSteps(ions, suspension, options));
