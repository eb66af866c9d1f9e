// Most of the charges are well outside the box, where they can only make a smooth harmonic field in it. A few
// hundred fixed charges round the box make the same field, once they give the same potential on its surface. This
// takes the place of the local expansion of Deng et al. (2013), section 3.6, whose sphere suits a long box badly.
import { factorise, solveFactorised } from '../cholesky';
import type { Box } from './box';
import type { PairSums } from './pair-sums';
import type { Sources } from './sources';

/** How many points the potential is matched at, by least squares, and with how many charges. */
export const FIT = { points: 400, charges: 300 } as const;

/** In spacings of those charges: how far outside the box they are, and a source must be to count as far. */
const DISTANCE = { charges: 3, far: 2.3 };

/** The points are this far outside the box, in Å, since hydrogens stick out of it. */
const MARGIN = 0.5;

/** `count` points spread over a box that has been grown by `margin` Å. */
function surfacePoints(box: Box, count: number, margin: number): Float64Array {
  const points = new Float64Array(3 * count);
  const grown = [box.width, box.width, box.height].map((edge) => 1 + (4 * margin) / (Math.sqrt(3) * edge));
  for (let i = 0; i < count; i++) {
    const [z, angle] = [(2 * i + 1) / count - 1, i * Math.PI * (3 - Math.sqrt(5))];
    const across = box.width * Math.sqrt(1 - z * z);
    const point = [across * Math.cos(angle), across * Math.sin(angle), box.height * z] as const;
    points.set(
      point.map((x, k) => (x * grown[k]) / box.gauge(...point)),
      3 * i,
    );
  }
  return points;
}

export class FarField {
  readonly #gap: number;
  readonly #checks: Float64Array;
  readonly #places: Float64Array;
  /** Row k: the potentials of a unit charge at place k. */
  readonly #rows: Float64Array;
  readonly #factor: Float64Array;
  readonly #potentials = new Float64Array(FIT.points);
  readonly #charges = new Float64Array(FIT.charges);

  constructor(box: Box) {
    const [M, K] = [FIT.points, FIT.charges];
    // The box's area is near 5.4·V^⅔.
    const spacing = Math.sqrt((5.4 * box.volume ** (2 / 3)) / K);
    const [checks, places] = [surfacePoints(box, M, MARGIN), surfacePoints(box, K, DISTANCE.charges * spacing)];
    const rows = new Float64Array(K * M).map((_, at) => {
      const [k, m] = [3 * Math.floor(at / M), 3 * (at % M)];
      return 1 / Math.hypot(places[k] - checks[m], places[k + 1] - checks[m + 1], places[k + 2] - checks[m + 2]);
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
    this.#gap = DISTANCE.far * spacing;
    this.#checks = checks;
    this.#places = places;
    this.#rows = rows;
    this.#factor = normal;
  }

  /** Makes the near sources and the equivalent charges the sources of `sums`. */
  load({ positions, charges, distances, count }: Sources, sums: PairSums): void {
    const [rows, potentials, equivalent] = [this.#rows, this.#potentials, this.#charges];
    const isFar = (i: number) => distances[i] > this.#gap;
    sums.clear();
    sums.add(positions, charges, 0, count, isFar);
    sums.sum('potentials', this.#checks, potentials);
    for (let k = 0; k < equivalent.length; k++) {
      let sum = 0;
      for (let m = 0; m < potentials.length; m++) sum += rows[k * potentials.length + m] * potentials[m];
      equivalent[k] = sum;
    }
    solveFactorised(this.#factor, equivalent);
    sums.clear();
    sums.add(this.#places, equivalent, 0, equivalent.length);
    sums.add(positions, charges, 0, count, (i) => !isFar(i));
  }
}
