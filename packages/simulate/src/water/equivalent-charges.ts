import { factorise, solveFactorised } from '../cholesky';
import type { PairSums } from './pair-sums';

/** Charges at fixed places round a region that give, by least squares, a wanted potential at points on its surface. */
export class EquivalentCharges {
  readonly #points: Float64Array;
  readonly #places: Float64Array;
  /** Row k: the potentials of a unit charge at place k. */
  readonly #rows: Float64Array;
  readonly #factor: Float64Array;

  constructor(points: Float64Array, places: Float64Array) {
    const [M, K] = [points.length / 3, places.length / 3];
    const rows = new Float64Array(K * M).map((_, at) => {
      const [k, m] = [3 * Math.floor(at / M), 3 * (at % M)];
      return 1 / Math.hypot(places[k] - points[m], places[k + 1] - points[m + 1], places[k + 2] - points[m + 2]);
    });
    const normal = new Float64Array(K * K);
    for (let i = 0; i < K; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let m = 0; m < M; m++) sum += rows[i * M + m] * rows[j * M + m];
        normal[i * K + j] = i === j ? sum * (1 + 1e-10) : sum;
      }
    }
    factorise(normal, K);
    this.#points = points;
    this.#places = places;
    this.#rows = rows;
    this.#factor = normal;
  }

  /**
   * The charges that stand, within the region, for the present sources of `sums`.
   *
   * @param signs of x, y and z, for a mirror image of the region
   */
  standingFor(
    sums: PairSums,
    signs: readonly number[] = [1, 1, 1],
  ): { positions: Float64Array; charges: Float64Array } {
    const mirrored = (rows: Float64Array) => rows.map((x, at) => x * signs[at % 3]);
    const rows = this.#rows;
    const [potentials, charges] = [this.#points, this.#places].map(({ length }) => new Float64Array(length / 3));
    sums.sum('potentials', mirrored(this.#points), potentials);
    for (let k = 0; k < charges.length; k++) {
      let sum = 0;
      for (let m = 0; m < potentials.length; m++) sum += rows[k * potentials.length + m] * potentials[m];
      charges[k] = sum;
    }
    solveFactorised(this.#factor, charges);
    return { positions: mirrored(this.#places), charges };
  }
}
