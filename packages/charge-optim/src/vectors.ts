// Short vectors and small dense matrices.
import { Matrix } from 'ml-matrix';

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** a + factor·b. */
export function plus(a: Float64Array, b: ArrayLike<number>, factor = 1): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] + factor * b[i];
  return out;
}

export const times = (factor: number, v: Float64Array): Float64Array => plus(new Float64Array(v.length), v, factor);

export function unitVector(size: number, index: number): Float64Array {
  const unit = new Float64Array(size);
  unit[index] = 1;
  return unit;
}

export function product(matrix: Matrix, v: Float64Array): Float64Array {
  const out = new Float64Array(matrix.rows);
  for (let i = 0; i < out.length; i++) for (let j = 0; j < v.length; j++) out[i] += matrix.get(i, j) * v[j];
  return out;
}

export const fromColumns = (columns: readonly Float64Array[]): Matrix => new Matrix([...columns]).transpose();

export const symmetrised = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).mul(0.5);
