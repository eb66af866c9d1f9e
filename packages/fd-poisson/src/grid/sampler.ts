import type { Grid, Point } from '@solvkit/geometry';
import { firstOf, lagrangeWeights, trilinear } from './stencils';

const TERMS = 10;

/** Holds a fit's slopes and curvatures near zero where too few nodes fix them. */
const RIDGE = [0, 1e-6, 1e-6, 1e-6, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4];

/** Solves a small positive definite system in place. Each row of `rows` ends with its right-hand side. */
export function solveSmall(rows: Float64Array, size: number): void {
  const width = size + 1;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = 0; row < size; row++) {
      const factor = rows[row * width + pivot] / rows[pivot * width + pivot];
      if (row !== pivot) for (let k = pivot; k < width; k++) rows[row * width + k] -= factor * rows[pivot * width + k];
    }
  }
  for (let row = 0; row < size; row++) rows[row * width + size] /= rows[row * width + row];
}

/**
 * Reads a value and its gradient between nodes, from the 4 × 4 × 4 round the point. A potential has a kink at a
 * dielectric boundary, so near one only the nodes on the point's own side are used, in a weighted quadratic fit.
 */
export class Sampler {
  readonly #grid: Grid;
  readonly #labels: Uint8Array;
  readonly #first = new Int32Array(3);
  /** For each axis, the weights of the value and of the slope. */
  readonly #weights = Array.from({ length: 6 }, () => new Float64Array(4));
  readonly #normal = new Float64Array(TERMS * (TERMS + 1));
  readonly #basis = new Float64Array(TERMS + 1);

  constructor(grid: Grid, labels: Uint8Array) {
    this.#grid = grid;
    this.#labels = labels;
  }

  #row(j: number, k: number): number {
    const first = this.#first;
    return ((first[2] + k) * this.#grid[1].length + first[1] + j) * this.#grid[0].length + first[0];
  }

  /** Writes the value and its gradient to `out`. False, with a rough value, if no node near is in `region`. */
  read(values: Float32Array, region: number, point: Point, out: Float64Array): boolean {
    for (let axis = 0; axis < 3; axis++) this.#first[axis] = firstOf(this.#grid[axis], point[axis], 4);
    let own = 0;
    for (let row = 0; row < 16; row++)
      for (let i = 0, node = this.#row(row & 3, row >> 2); i < 4; i++) own += Number(this.#labels[node + i] === region);
    if (own === 64) this.#interpolate(values, point, out);
    else if (own > 0) this.#fit(values, region, point, out);
    else out.fill(0)[0] = trilinear(this.#grid, values, point);
    return own > 0;
  }

  #interpolate(values: Float32Array, point: Point, out: Float64Array): void {
    const weights = this.#weights;
    for (let at = 0; at < 6; at++)
      lagrangeWeights(this.#grid[at >> 1], this.#first[at >> 1], point[at >> 1], at & 1, weights[at]);
    out.fill(0);
    for (let row = 0; row < 16; row++) {
      const j = row & 3;
      const k = row >> 2;
      let value = 0;
      let slope = 0;
      for (let i = 0, node = this.#row(j, k); i < 4; i++) {
        value += weights[0][i] * values[node + i];
        slope += weights[1][i] * values[node + i];
      }
      out[0] += value * weights[2][j] * weights[4][k];
      out[1] += slope * weights[2][j] * weights[4][k];
      out[2] += value * weights[3][j] * weights[4][k];
      out[3] += value * weights[2][j] * weights[5][k];
    }
  }

  #fit(values: Float32Array, region: number, point: Point, out: Float64Array): void {
    const [xs, ys, zs] = this.#grid;
    const [first, normal, basis] = [this.#first, this.#normal.fill(0), this.#basis];
    const step = xs[first[0] + 2] - xs[first[0] + 1];
    for (let at = 0; at < 64; at++) {
      const node = this.#row((at >> 2) & 3, at >> 4) + (at & 3);
      if (this.#labels[node] !== region) continue;
      const x = (basis[1] = (xs[first[0] + (at & 3)] - point[0]) / step);
      const y = (basis[2] = (ys[first[1] + ((at >> 2) & 3)] - point[1]) / step);
      const z = (basis[3] = (zs[first[2] + (at >> 4)] - point[2]) / step);
      basis[0] = 1;
      for (let a = 1, term = 4; a <= 3; a++) for (let b = a; b <= 3; b++) basis[term++] = basis[a] * basis[b];
      basis[TERMS] = values[node];
      const weight = 1 / (0.5 + x * x + y * y + z * z) ** 3;
      for (let a = 0; a < TERMS; a++)
        for (let b = a; b <= TERMS; b++) normal[a * (TERMS + 1) + b] += weight * basis[a] * basis[b];
    }
    for (let a = 0; a < TERMS; a++) {
      normal[a * (TERMS + 2)] += RIDGE[a] * normal[0];
      for (let b = 0; b < a; b++) normal[a * (TERMS + 1) + b] = normal[b * (TERMS + 1) + a];
    }
    solveSmall(normal, TERMS);
    for (let k = 0; k < 4; k++) out[k] = normal[k * (TERMS + 1) + TERMS] / (k ? step : 1);
  }
}
