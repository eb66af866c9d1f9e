export interface GmresOptions {
  /** out = M·v, for a fixed M near A⁻¹. It acts from the right, so the residuals yielded are those of A·x = b. */
  readonly precondition?: (out: Float64Array, v: Float64Array) => void;
  /** How many basis vectors to keep before starting afresh; 60 if unset. */
  readonly restart?: number;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addScaled(out: Float64Array, factor: number, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * v[i];
}

/** Solves the triangular system whose columns are given. */
function backSubstitute(columns: readonly number[][], right: readonly number[]): number[] {
  const weights = right.slice(0, columns.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    weights[k] /= columns[k][k];
    for (let i = 0; i < k; i++) weights[i] -= weights[k] * columns[k][i];
  }
  return weights;
}

/**
 * Restarted GMRES for A·x = b. After each iteration `solution` holds the best x so far, and it yields |b − A·x|/|b|.
 * The caller decides when to stop; it ends by itself only at a zero residual, or where A is singular.
 *
 * @param multiply out = A·v
 * @param solution the first guess, which is improved in place. A guess of zeros costs no product
 */
export function* gmres(
  multiply: (out: Float64Array, v: Float64Array) => void,
  right: Float64Array,
  solution: Float64Array,
  { precondition, restart = 60 }: GmresOptions = {},
): Generator<number, void, void> {
  const size = Math.sqrt(dot(right, right));
  if (size === 0) return void solution.fill(0);
  for (;;) {
    const start = solution.slice();
    let next = new Float64Array(right.length);
    if (start.some((value) => value !== 0)) multiply(next, start);
    for (let i = 0; i < next.length; i++) next[i] = right[i] - next[i];
    let length = Math.sqrt(dot(next, next));
    const basis: Float64Array[] = [];
    const directions: Float64Array[] = [];
    // The Hessenberg matrix, made triangular by Givens rotations, and the residual in the rotated basis.
    const columns: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    const residual = [length];
    for (let k = 0; k < restart; k++) {
      if (length === 0) return;
      for (let i = 0; i < next.length; i++) next[i] /= length;
      basis.push(next);
      directions.push(precondition ? new Float64Array(right.length) : next);
      precondition?.(directions[k], next);
      next = new Float64Array(right.length);
      multiply(next, directions[k]);
      const column: number[] = [];
      for (let i = 0; i <= k; i++) {
        column.push(dot(next, basis[i]));
        addScaled(next, -column[i], basis[i]);
      }
      length = Math.sqrt(dot(next, next));
      rotations.forEach(([cos, sin], i) => {
        [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
      });
      const diagonal = Math.hypot(column[k], length);
      if (diagonal === 0) return;
      const [cos, sin] = [column[k] / diagonal, length / diagonal];
      rotations.push([cos, sin]);
      column[k] = diagonal;
      columns.push(column);
      residual.push(-sin * residual[k]);
      residual[k] *= cos;
      solution.set(start);
      backSubstitute(columns, residual).forEach((weight, i) => addScaled(solution, weight, directions[i]));
      yield Math.abs(residual[k + 1]) / size;
    }
  }
}
