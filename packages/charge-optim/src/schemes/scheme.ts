import type { Steps } from '@solvkit/core';
import type { Matrix } from 'ml-matrix';

/** What is added to the ligand's desolvation ½qᵀHq: ½qᵀ·curvature·q + slopeᵀq. */
export interface Addition {
  readonly curvature: Matrix;
  readonly slope: Float64Array;
}

/**
 * A way to find the charges that minimise the desolvation plus an addition, under the equality constraints. Each call starts from the last
 * one's answer.
 *
 * @param accuracy the error allowed in the charges, over the largest of them
 */
export type Scheme = (addition: Addition, accuracy: number) => Steps<Float64Array>;
