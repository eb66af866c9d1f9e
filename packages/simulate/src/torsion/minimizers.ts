// Three ways to choose a direction downhill, round one loop. All are preconditioned.
import type { Steps } from '@solvkit/core';
import { dot, evaluateAt, plus, searchLine } from './line-search';
import type { Objective, Point, Proposal } from './line-search';

/** Multiplies a vector, in place, by a rough inverse of the Hessian. */
type Preconditioner = (vector: Float64Array) => void;

/** Proposes steps. It sees every point of one descent in turn, and how long the last step turned out. */
type Strategy = (point: Point, precondition: (vector: Float64Array) => Float64Array, length: number) => Proposal;

const negated = (vector: Float64Array) => vector.map((value) => -value);

/** Polak and Ribière's. */
function conjugateGradients(): Strategy {
  let last: { gradient: Float64Array; product: number; direction: Float64Array } | undefined;
  return ({ gradient }, precondition, length) => {
    const scaled = precondition(gradient);
    const product = dot(scaled, gradient);
    const share = last ? Math.max(0, (product - dot(scaled, last.gradient)) / last.product) : 0;
    const direction = plus(negated(scaled), share, last?.direction ?? scaled);
    const guess = last ? (length * dot(last.gradient, last.direction)) / dot(gradient, direction) : 1;
    last = { gradient, product, direction };
    return { direction, guess: Math.min(guess, 2), flatness: 0.4, strong: true };
  };
}

const MEMORY = 20;

/** Nocedal's two-loop recursion. */
function limitedMemory(): Strategy {
  const history: { step: Float64Array; change: Float64Array; product: number }[] = [];
  let last: Point | undefined;
  return (point, precondition) => {
    if (last) {
      const [step, change] = [plus(point.x, -1, last.x), plus(point.gradient, -1, last.gradient)];
      const product = dot(step, change);
      if (product > 0) history.unshift({ step, change, product });
      history.length = Math.min(history.length, MEMORY);
    }
    last = point;
    let direction: Float64Array = negated(point.gradient);
    const shares = history.map(({ step, change, product }) => {
      const share = dot(step, direction) / product;
      direction = plus(direction, -share, change);
      return share;
    });
    const [newest] = history;
    const scale = newest ? newest.product / dot(newest.change, precondition(newest.change)) : 1;
    direction = precondition(direction).map((value) => scale * value);
    for (let k = history.length - 1; k >= 0; k--)
      direction = plus(direction, shares[k] - dot(history[k].change, direction) / history[k].product, history[k].step);
    return { direction, guess: 1, flatness: 0.9 };
  };
}

/** The length of the differences that stand for the Hessian, and the most of them in a step. */
const PROBE = { length: 1e-6, count: 100 };

/**
 * Newton–Raphson. Its equations are solved by conjugate gradients, ever more exactly, so convergence is quadratic. They
 * need the Hessian only times vectors, which is a difference of exact gradients, and stop where it is not positive.
 */
function newton(objective: Objective): Strategy {
  return ({ x, gradient }, precondition) => {
    let residual: Float64Array = negated(gradient);
    let search = precondition(residual);
    let product = dot(residual, search);
    let direction: Float64Array | undefined;
    const enough = product * Math.min(0.1, product);
    for (let k = 0; k < PROBE.count && product > enough; k++) {
      const length = PROBE.length / Math.sqrt(dot(search, search));
      const change = plus(evaluateAt(objective, plus(x, length, search)).gradient, -1, gradient);
      const curvature = dot(search, change) / length;
      if (!(curvature > 0)) break;
      direction = plus(direction ?? new Float64Array(x.length), product / curvature, search);
      residual = plus(residual, -product / curvature / length, change);
      const scaled = precondition(residual);
      const next = dot(residual, scaled);
      [search, product] = [plus(scaled, next / product, search), next];
    }
    return { direction: direction ?? search, guess: 1, flatness: 0.9 };
  };
}

const STRATEGIES = { cg: conjugateGradients, lbfgs: limitedMemory, newton };

export interface MinimizerSettings {
  readonly minimizer: keyof typeof STRATEGIES;
  readonly iterations: number;
  /** Of the root mean square gradient. */
  readonly tolerance: number;
}

export interface Descent extends Point {
  /** What ended it: a small gradient, an energy that no longer falls, or the limit on iterations. */
  readonly stop: 'gradient' | 'energy' | 'iterations';
  readonly iterations: number;
  readonly evaluations: number;
}

/**
 * The area's gradient jumps where atoms begin to touch, and a minimum on such a kink has no small gradient. So the
 * energy must also fall by this much in this many steps (Mumenthaler & Braun 1995).
 */
const STALL = { fall: 1e-4, steps: 50 };

/** Steps between new preconditioners. */
const REFRESH = 25;

export const rootMeanSquare = (vector: Float64Array): number => Math.sqrt(dot(vector, vector) / vector.length);

export interface Landscape {
  readonly energy: Objective;
  /** Makes one for the surroundings of a point. */
  preconditioner(x: Float64Array): Preconditioner;
  /** The size of the jumps in the energy that its gradient does not show. */
  readonly noise: number;
}

export function* descend(
  { energy, preconditioner, noise }: Landscape,
  start: Float64Array,
  { minimizer, iterations: most, tolerance }: MinimizerSettings,
): Steps<Descent> {
  let evaluations = 0;
  const objective: Objective = (x, gradient) => (evaluations++, energy(x, gradient));
  let point = evaluateAt(objective, start.slice());
  let [strategy, fresh, length] = [STRATEGIES[minimizer](objective), true, 0];
  let inverse: Preconditioner;
  const precondition = (vector: Float64Array) => {
    const result = vector.slice();
    inverse(result);
    return result;
  };
  // L-BFGS may step just over a kink. It takes that for a steep wall, and goes on along it.
  const slack = noise + (minimizer === 'lbfgs' ? STALL.fall : 0);
  let lowest = point;
  const recent: number[] = [];
  const first = rootMeanSquare(point.gradient);
  for (let iterations = 0, fraction = 0; ; iterations++) {
    const size = rootMeanSquare(point.gradient);
    const end = (stop: Descent['stop']) => ({
      ...(stop === 'gradient' ? point : lowest),
      stop,
      iterations,
      evaluations,
    });
    if (size <= tolerance) return end('gradient');
    if (recent.push(lowest.value) > STALL.steps && (recent.shift() as number) - lowest.value < STALL.fall + noise)
      return end('energy');
    if (iterations === most) return end('iterations');
    fraction = Math.max(fraction, iterations / most, Math.log(first / size) / Math.log(first / tolerance));
    yield { stage: 'minimising', fraction };

    if (iterations % (minimizer === 'newton' ? 3 : REFRESH) === 0) inverse = preconditioner(point.x);
    ({ point, length } = searchLine(objective, point, strategy(point, precondition, length), slack));
    if (point.value < lowest.value) lowest = point;
    if (length === 0 && fresh) return end('energy');
    fresh = length === 0;
    if (fresh) strategy = STRATEGIES[minimizer](objective);
  }
}
