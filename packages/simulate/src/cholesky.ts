/** Overwrites the lower triangle of a symmetric positive definite matrix, stored by rows, with its Cholesky factor. */
export function factorise(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= matrix[i * size + k] * matrix[j * size + k];
      matrix[i * size + j] = i === j ? Math.sqrt(rest) : rest / matrix[j * size + j];
    }
  }
}

/** Solves in place, for a matrix that `factorise` has been through. */
export function solveFactorised(factor: Float64Array, x: Float64Array): void {
  const size = x.length;
  for (let i = 0; i < size; i++) {
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= factor[i * size + k] * x[k];
    x[i] = rest / factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    const value = (x[i] /= factor[i * size + i]);
    for (let k = 0; k < i; k++) x[k] -= factor[i * size + k] * value;
  }
}
