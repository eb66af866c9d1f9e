import { Matrix } from 'ml-matrix';
import { constrainedInverse } from '../constraints/feasible-set';
import type { FeasibleSet } from '../constraints/feasible-set';
import { plus, product } from '../vectors';
import type { Scheme } from './scheme';

/** With the Hessian at hand, one factorisation gives the minimum. */
export function explicitScheme(hessian: Matrix, set: FeasibleSet): Scheme {
  let charges = set.start;
  return function* ({ curvature, slope }) {
    yield { stage: 'optimising the charges', fraction: 0 };
    const whole = Matrix.add(hessian, curvature);
    charges = plus(charges, constrainedInverse(whole, set)(plus(product(whole, charges), slope)), -1);
    return charges;
  };
}
