// Regularisation (Bardhan et al., section 4.1). The true Hessian is positive definite, but its smallest curvatures are
// below the solver's error. Those directions are penalised, not removed, so that constraints stay feasible.
import { NotApplicableError } from '@solvkit/core';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { dot, fromColumns, plus, product } from './vectors';

/** A symmetric matrix's eigenvalues and unit eigenvectors, the smallest first. */
export interface Spectrum {
  readonly values: readonly number[];
  readonly vectors: readonly Float64Array[];
}

export function spectrumOf(symmetric: Matrix): Spectrum {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return {
    values: realEigenvalues,
    vectors: realEigenvalues.map((_, k) => Float64Array.from(eigenvectorMatrix.getColumn(k))),
  };
}

/** A ligand with no greater curvature than this, in kcal/(mol·e²), is not bound at all. */
const LEAST_DESOLVATION = 0.1;

/**
 * How many directions to penalise: those below the cutoff, and those that a negative eigenvalue shows to be noise.
 *
 * @param greatest the Hessian's largest eigenvalue
 */
export function countWeak({ values }: Spectrum, greatest: number, cutoff: number): number {
  if (!(greatest > LEAST_DESOLVATION))
    throw new NotApplicableError(
      'the ligand is too far from the other atoms to be desolvated by them, so no charges are best',
    );
  const threshold = Math.max(cutoff * greatest, -2 * values[0]);
  return values.filter((value) => value <= threshold).length;
}

/** α·V·Vᵀ over the weakest directions (eq. 56). */
export function penaltyMatrix({ vectors }: Spectrum, count: number, strength: number): Matrix {
  if (count === 0) return Matrix.zeros(vectors.length, vectors.length);
  const weak = fromColumns(vectors.slice(0, count));
  return weak.mmul(weak.transpose()).mul(strength);
}

/** A minimum, with what is needed to move it to another penalty. */
export interface Penalised {
  readonly charges: Float64Array;
  readonly anchor: Float64Array;
  readonly spectrum: Spectrum;
  readonly count: number;
  readonly strength: number;
  /** G⁻¹, for G the Hessian or its approximation plus the penalty, under the equality constraints. */
  readonly inverse: (force: Float64Array) => Float64Array;
}

/**
 * The minimum if `count` directions were penalised, by Sherman, Morrison and Woodbury's formula (eq. 58). The penalty
 * changes by ±α·U·Uᵀ, and the charges by −G⁻¹U·(±1/α + UᵀG⁻¹U)⁻¹·Uᵀ(q − anchor).
 */
export function repenalise(
  { charges, anchor, spectrum, count: now, strength, inverse }: Penalised,
  count: number,
): Float64Array {
  if (count === now) return charges.slice();
  const changed = spectrum.vectors.slice(Math.min(count, now), Math.max(count, now));
  const responses = changed.map(inverse);
  const diagonal = Math.sign(count - now) / strength;
  const capacitance = changed.map((u, i) =>
    responses.map((response, j) => dot(u, response) + (i === j ? diagonal : 0)),
  );
  const offset = plus(charges, anchor, -1);
  const weights = solve(new Matrix(capacitance), Matrix.columnVector(changed.map((u) => dot(u, offset))));
  return plus(charges, product(fromColumns(responses), Float64Array.from(weights.getColumn(0))), -1);
}
