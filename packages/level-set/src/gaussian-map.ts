import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallIndex, createFlags, grow, markBalls, nodePosition } from '@solvkit/geometry';
import { gridOf } from './field';
import type { Field } from './field';

/** The most spheres that are taken to meet in a point: k of section 5.1. */
const MEETING = 4;
/** Terms below e to the minus this are left out: eq. 17. */
const FAINTEST = 12;
/** The sum's logarithm is capped here, where the surface never comes, so that its square cannot overflow. */
const DEEPEST = 30;

/** g = 1 − Σ exp(−C(|x − xᵢ|² − rᵢ²)), which is zero near the balls' surface: Bajaj, Xu & Zhang (2008), section 5. */
export class GaussianMap {
  /** C, in Å⁻². */
  readonly sharpness: number;
  readonly #balls: Balls;
  readonly #index: BallIndex;
  readonly #reach: number;
  /** The mean of x − xᵢ, weighted by the terms. */
  readonly #away = new Float64Array(3);

  /** @param deviation how far the zero level may lie outside the balls, in Å */
  constructor(balls: Balls, deviation: number) {
    const smallest = balls.radii.reduce((least, radius) => (radius > 0 ? Math.min(least, radius) : least), Infinity);
    this.sharpness = Math.log(MEETING) / (2 * smallest * deviation);
    this.#balls = balls;
    this.#index = new BallIndex(balls);
    this.#reach = FAINTEST / (2 * this.sharpness * smallest);
  }

  /** The logarithm of the sum, over the balls within `reach`. */
  #logSum(point: Float64Array, reach: number): number {
    const { count, offsets } = this.#index.search(point[0], point[1], point[2], reach);
    const away = this.#away;
    let largest = -Infinity;
    let sum = 0;
    away[0] = away[1] = away[2] = 0;
    for (let at = 0; at < 4 * count; at += 4) {
      const exponent =
        this.sharpness * (offsets[at + 3] ** 2 - offsets[at] ** 2 - offsets[at + 1] ** 2 - offsets[at + 2] ** 2);
      if (exponent < largest - FAINTEST) continue;
      const ratio = Math.exp(-Math.abs(exponent - largest));
      const old = exponent > largest ? ratio : 1;
      const term = exponent > largest ? 1 : ratio;
      largest = Math.max(largest, exponent);
      sum = old * sum + term;
      for (let k = 0; k < 3; k++) away[k] = old * away[k] - term * offsets[at + k];
    }
    for (let k = 0; k < 3; k++) away[k] /= sum || 1;
    return largest + Math.log(sum);
  }

  /** g², as a `SurfaceFunctional` wants it. */
  readonly squared = (point: Float64Array, out: Float64Array): number => {
    const sum = Math.exp(Math.min(DEEPEST, this.#logSum(point, this.#reach)));
    const away = this.#away;
    const rate = 2 * this.sharpness;
    for (let k = 0; k < 3; k++) out[k] = 2 * (1 - sum) * sum * rate * away[k];
    out[3] = 2 * sum * Math.max(1, sum) * rate * rate * (away[0] ** 2 + away[1] ** 2 + away[2] ** 2);
    return (1 - sum) ** 2;
  };

  /**
   * Fills a field with a function that has g's zeros and nearly unit slope: the distance to the one sphere whose
   * Gaussian has the sum's value and gradient. g itself is too steep for any grid.
   */
  *sample(field: Field): Steps<void> {
    const grid = gridOf(field);
    const flags = createFlags(grid);
    const shell = 2 * field.spacing;
    const [outer, inner] = [grow(this.#balls, shell + this.#reach), grow(this.#balls, -shell)];
    yield* inChunks('blurring the atoms', outer.radii.length, 256, (begin, end) => {
      markBalls(grid, flags, 1, outer, begin, end);
      markBalls(grid, flags, 2, inner, begin, end);
    });
    const { data } = field.values;
    const point = new Float64Array(3);
    yield* inChunks('blurring the atoms', data.length, 1e5, (begin, end) => {
      for (let node = begin; node < end; node++) {
        data[node] = flags.data[node] === 0 ? Infinity : -Infinity;
        if (flags.data[node] !== 1) continue;
        const power = this.#logSum(nodePosition(grid, node, point), shell + 2 * this.#reach) / this.sharpness;
        const distance2 = this.#away[0] ** 2 + this.#away[1] ** 2 + this.#away[2] ** 2;
        data[node] = -power / (Math.sqrt(distance2) + Math.sqrt(Math.max(0, distance2 + power)));
      }
    });
  }
}
