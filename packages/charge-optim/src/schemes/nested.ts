// The nested-Krylov scheme (Bardhan et al., eq. 45): every product with the Hessian solves both states' fields.
import { finish, largestEntry } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { Matrix } from 'ml-matrix';
import { constrainedInverse } from '../constraints/feasible-set';
import type { FeasibleSet } from '../constraints/feasible-set';
import { plus, product } from '../vectors';
import { correction } from './krylov';
import type { Scheme } from './scheme';

/** @param approximate the Hessian's stand-in as a preconditioner */
export function nestedScheme(
  hessianTimes: (charges: Float64Array) => Steps<Float64Array>,
  approximate: Matrix,
  set: FeasibleSet,
): Scheme {
  let charges = set.start;
  /** What the approximation lacks of H·q, at the last charges for which that was found. */
  let lack: Float64Array = new Float64Array(charges.length);
  return function* ({ curvature, slope }, accuracy) {
    const whole = Matrix.add(approximate, curvature);
    const inverse = constrainedInverse(whole, set);
    const gradient = (at: Float64Array, own: Float64Array) => plus(own, product(curvature, at));
    charges = plus(charges, inverse(plus(plus(product(whole, charges), lack), slope)), -1);
    const own = yield* hessianTimes(charges);
    lack = plus(own, product(approximate, charges), -1);
    const multiply = (v: Float64Array) => inverse(gradient(v, finish(hessianTimes(v))));
    const error = yield* correction(
      multiply,
      inverse(plus(gradient(charges, own), slope)),
      accuracy * largestEntry(charges),
    );
    return (charges = plus(charges, error, -1));
  };
}
