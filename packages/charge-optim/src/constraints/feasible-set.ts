// The charges that the constraints allow.
import { ComputationError, InputError } from '@solvkit/core';
import { LuDecomposition, Matrix } from 'ml-matrix';
import { dot, plus, times, unitVector } from '../vectors';
import type { Equation, Rule } from './rules';
import { isFeasible } from './simplex';

export interface FeasibleSet {
  /** Orthonormal rows of A in A·q = b. */
  readonly normals: readonly Float64Array[];
  /** The shortest q that solves it, whatever the bounds. */
  readonly start: Float64Array;
  /** Infinite where there is none, and for a charge that they fix, which has an equation. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

function gather(rules: readonly Rule[], size: number) {
  const [lower, upper] = [new Float64Array(size).fill(-Infinity), new Float64Array(size).fill(Infinity)];
  for (const { interval } of rules) {
    interval?.places.forEach((place) => {
      lower[place] = Math.max(lower[place], interval.lower);
      upper[place] = Math.min(upper[place], interval.upper);
    });
  }
  return { equations: rules.flatMap(({ equations }) => equations), lower, upper };
}

function canHold(rules: readonly Rule[], size: number): boolean {
  const { equations, lower, upper } = gather(rules, size);
  return isFeasible(equations, lower, upper);
}

/** Names constraints that cannot all hold, though they could without any one of them. */
function conflict(rules: readonly Rule[], size: number): InputError {
  const needed = rules.reduce((kept, rule) => {
    const others = kept.filter((other) => other !== rule);
    return canHold(others, size) ? kept : others;
  }, rules);
  const what = needed.length === 1 ? 'this constraint cannot hold' : 'these constraints cannot hold together';
  return new InputError(`${what}: ${needed.map(({ name }) => name).join('; ')}`);
}

/** Gram and Schmidt's process, which drops each equation that follows from those before it. */
function orthonormal(equations: readonly Equation[]): Equation[] {
  const kept: Equation[] = [];
  for (let { coefficients, value } of equations) {
    for (const earlier of kept) {
      const along = dot(coefficients, earlier.coefficients);
      if (along !== 0)
        [coefficients, value] = [plus(coefficients, earlier.coefficients, -along), value - along * earlier.value];
    }
    const length = Math.sqrt(dot(coefficients, coefficients));
    if (length > 1e-8) kept.push({ coefficients: times(1 / length, coefficients), value: value / length });
  }
  return kept;
}

/** Throws an `InputError` that names the constraints if no charges meet them all. */
export function feasibleSet(rules: readonly Rule[], size: number): FeasibleSet {
  if (!canHold(rules, size)) throw conflict(rules, size);
  const { equations, lower, upper } = gather(rules, size);
  for (let place = 0; place < size; place++) {
    if (lower[place] < upper[place]) continue;
    equations.unshift({ coefficients: unitVector(size, place), value: lower[place] });
    [lower[place], upper[place]] = [-Infinity, Infinity];
  }
  const rows = orthonormal(equations);
  const start = rows.reduce<Float64Array>((sum, row) => plus(sum, row.coefficients, row.value), new Float64Array(size));
  return { normals: rows.map(({ coefficients }) => coefficients), start, lower, upper };
}

export const hasBounds = ({ lower, upper }: FeasibleSet): boolean =>
  lower.some(Number.isFinite) || upper.some(Number.isFinite);

/** From a force f to the step d with S·d + Aᵀλ = f and A·d = 0 (Bardhan et al., eq. 34). */
export function constrainedInverse(matrix: Matrix, { normals }: FeasibleSet): (force: Float64Array) => Float64Array {
  const size = matrix.rows;
  const bordered = Matrix.zeros(size + normals.length, size + normals.length).setSubMatrix(matrix, 0, 0);
  normals.forEach((normal, k) =>
    normal.forEach((entry, i) => bordered.set(size + k, i, entry).set(i, size + k, entry)),
  );
  const factors = new LuDecomposition(bordered);
  if (factors.isSingular()) throw new ComputationError('the Hessian is singular; set a larger cutoff');
  const zeros = normals.map(() => 0);
  return (force) =>
    Float64Array.from(
      factors
        .solve(Matrix.columnVector([...force, ...zeros]))
        .getColumn(0)
        .slice(0, size),
    );
}
