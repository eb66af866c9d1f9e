// Bounds on the charges, by a primal–dual interior-point method (Bardhan et al., eqs. 35 to 37 and 49).
//
// Each bound has a slack s and a multiplier z, and Newton's method drives every product s·z to σμ, where μ is their
// mean. The rows of s and z are diagonal, so they are eliminated. What is left adds z/s to the Hessian's diagonal, and
// is solved by any scheme.
import { ComputationError, largestEntry } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { FeasibleSet } from './constraints/feasible-set';
import type { Addition, Scheme } from './schemes/scheme';
import { plus } from './vectors';

/** Its slack is sign·(charge − limit). */
interface Bound {
  readonly place: number;
  readonly sign: number;
  readonly limit: number;
  slack: number;
  multiplier: number;
}

/** Bounds are moved out by this, in e, so that there is an interior even if the constraints allow a single point. */
const MARGIN = 1e-8;
/** Where μ starts and ends, in kcal/mol. */
const FIRST_GAP = 1;
const LAST_GAP = 1e-9;
/** A step goes at most this share of the way to where a slack or a multiplier would vanish. */
const REACH = 0.995;
const MOST_STEPS = 100;

function boundsOf({ lower, upper }: FeasibleSet): Bound[] {
  return [...lower.keys()].flatMap((place) =>
    [1, -1].flatMap((sign) => {
      const limit = (sign > 0 ? lower : upper)[place] - sign * MARGIN;
      const slack = Math.max(-sign * limit, Math.min(1, (upper[place] - lower[place]) / 2));
      return Number.isFinite(limit) ? [{ place, sign, limit, slack, multiplier: FIRST_GAP / slack }] : [];
    }),
  );
}

function withBarrier(addition: Addition, bounds: readonly Bound[], target: number): Addition {
  const [curvature, slope] = [addition.curvature.clone(), addition.slope.slice()];
  for (const { place, sign, limit, slack, multiplier } of bounds) {
    curvature.set(place, place, curvature.get(place, place) + multiplier / slack);
    slope[place] -= sign * (target / slack + multiplier) + (multiplier / slack) * limit;
  }
  return { curvature, slope };
}

/** Moves the slacks and multipliers towards those of `charges`, and returns the share of the way that they went. */
function advance(bounds: readonly Bound[], charges: Float64Array, target: number): number {
  const changes = bounds.map(({ place, sign, limit, slack, multiplier }) => {
    const next = sign * (charges[place] - limit);
    return [next - slack, (target - multiplier * next) / slack];
  });
  const fall = bounds.reduce(
    (most, { slack, multiplier }, k) => Math.max(most, -changes[k][0] / slack, -changes[k][1] / multiplier),
    0,
  );
  const length = Math.min(1, REACH / fall);
  bounds.forEach((bound, k) => {
    bound.slack += length * changes[k][0];
    bound.multiplier += length * changes[k][1];
  });
  return length;
}

/** Early steps are solved only roughly: the scheme carries what they leave of the field equations into the next. */
export function* minimiseWithinBounds(
  scheme: Scheme,
  addition: Addition,
  set: FeasibleSet,
  accuracy: number,
): Steps<{ charges: Float64Array; steps: number }> {
  const bounds = boundsOf(set);
  let previous = set.start;
  for (let steps = 1, centring = 0.3, moved = 1; steps <= MOST_STEPS; steps++) {
    const gap = bounds.reduce((sum, { slack, multiplier }) => sum + slack * multiplier, 0) / bounds.length;
    const target = Math.max(centring * gap, LAST_GAP / 2);
    const asked = Math.max(accuracy, Math.min(0.03, 0.1 * moved));
    const charges = yield* scheme(withBarrier(addition, bounds, target), asked);
    const length = advance(bounds, charges, target);
    const within = charges.map((charge, i) => Math.min(Math.max(charge, set.lower[i]), set.upper[i]));
    const isInside = largestEntry(plus(charges, within, -1)) <= 2 * MARGIN;
    if (gap <= LAST_GAP && asked === accuracy && isInside && length > 0.9) return { charges: within, steps };
    moved = largestEntry(plus(charges, previous, -1)) / (largestEntry(charges) || 1);
    if (gap <= LAST_GAP) moved = 0;
    previous = charges;
    centring = Math.min(0.3, Math.max(0.01, (1 - length) ** 2 + 0.1 * Math.min(1, gap)));
  }
  throw new ComputationError(`the interior-point method did not converge in ${MOST_STEPS} steps; set a larger cutoff`);
}
