import { ComputationError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { gmres } from '@solvkit/numerics';
import { dot } from '../vectors';

const MOST_ITERATIONS = 600;
const RESTART = 150;

/**
 * The x with P·A·x = P·r, by GMRES. Preconditioned from the left, the residual is about the error of x.
 *
 * @param allowed the length of the residual at which to stop
 */
export function* correction(
  multiply: (v: Float64Array) => Float64Array,
  residual: Float64Array,
  allowed: number,
): Steps<Float64Array> {
  const solution = new Float64Array(residual.length);
  const aim = allowed / Math.sqrt(dot(residual, residual));
  if (!(aim < 1)) return solution;
  let iterations = 0;
  for (const left of gmres((out, v) => out.set(multiply(v)), residual, solution, { restart: RESTART })) {
    if (left <= aim) break;
    if (++iterations >= MOST_ITERATIONS || Number.isNaN(left))
      throw new ComputationError(
        `the charges did not converge in ${iterations} iterations; set a larger cutoff, or use explicit-hessian`,
      );
    yield { stage: 'optimising the charges', fraction: Math.max(0, Math.log(left) / Math.log(aim)) };
  }
  return solution;
}
