// Most of the charges are well outside the box, where they can only make a smooth harmonic field in it. A few
// hundred fixed charges round the box make the same field, once they give the same potential on its surface. This
// takes the place of the local expansion of Deng et al. (2013), section 3.6, whose sphere suits a long box badly.
// In a large box the same is done again for each octant.
import type { PointCharges } from '@solvkit/core';
import { pointAt, scaled, sumOf } from '../vectors';
import type { Vector } from '../vectors';
import type { Box } from './box';
import { EquivalentCharges } from './equivalent-charges';
import type { PairSums } from './pair-sums';
import type { Sources } from './sources';

/**
 * How many points the potential is matched at, and how many Å outside, since hydrogens stick out of the box. Then how
 * many charges match it; and in their spacings, how far outside they are, and a source must be to count as far.
 */
export const FIT = { points: 400, margin: 0.5, charges: 300, distance: 3, far: 2.3 } as const;
const OCTANT_FIT = { points: 200, margin: 1.5, charges: 130, distance: 5, far: 2.6 } as const;

/** Octants pay in a box of more than this volume, in Å³. */
const LARGE = 3e4;

const OCTANTS = Array.from({ length: 8 }, (_, octant) => [1, 2, 4].map((bit) => (octant & bit ? -1 : 1)));

/** A truncated octahedron's area is near 5.4·V^⅔. */
const spacingOf = (volume: number, count: number) => Math.sqrt((5.4 * volume ** (2 / 3)) / count);

/** Points, one in each of `count` even directions, which are stretched as the box is. */
function spread({ width, height }: Box, count: number, place: (direction: Vector) => readonly number[]): Float64Array {
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const [z, angle] = [(2 * i + 1) / count - 1, i * Math.PI * (3 - Math.sqrt(5))];
    const across = width * Math.sqrt(1 - z * z);
    points.set(place([across * Math.cos(angle), across * Math.sin(angle), height * z]), 3 * i);
  }
  return points;
}

function roundBox(box: Box, count: number, margin: number): Float64Array {
  const grown = [box.width, box.width, box.height].map((edge) => 1 + (4 * margin) / (Math.sqrt(3) * edge));
  return spread(box, count, (direction) => direction.map((x, k) => (x * grown[k]) / box.gauge(...direction)));
}

/** The squared distance from where x, y and z are all positive. */
const fromPositive2 = (x: number, y: number, z: number) =>
  (x < 0 ? x * x : 0) + (y < 0 ? y * y : 0) + (z < 0 ? z * z : 0);

function roundOctant(box: Box, count: number, margin: number): Float64Array {
  const centre = scaled([box.width, box.width, box.height], 0.2);
  const many = spread(box, 16 * count, (direction) => {
    let point = centre;
    for (let step = 1; step > 1e-3; step /= 2) {
      const next = sumOf(point, scaled(direction, step));
      if (box.beyond(...next) < margin && fromPositive2(...next) < margin * margin) point = next;
    }
    return point;
  });
  // Even directions leave an octant's sharp corners bare. So each point is the one of many farthest from those before.
  const gaps = new Float64Array(16 * count).fill(Infinity);
  const chosen = Array.from({ length: count }, () => {
    const [x, y, z] = pointAt(
      many,
      gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0),
    );
    for (let i = 0; i < gaps.length; i++)
      gaps[i] = Math.min(gaps[i], (many[3 * i] - x) ** 2 + (many[3 * i + 1] - y) ** 2 + (many[3 * i + 2] - z) ** 2);
    return [x, y, z];
  });
  return Float64Array.from(chosen.flat());
}

/** Those that pass a test, and the others. */
function partition(items: Int32Array, test: (item: number) => boolean): Int32Array[] {
  const sorted = new Int32Array(items.length);
  let front = 0;
  for (let i = 0, back = items.length; i < items.length; i++) sorted[test(items[i]) ? front++ : --back] = items[i];
  return [sorted.subarray(0, front), sorted.subarray(front)];
}

export class FarField {
  readonly #box: EquivalentCharges;
  readonly #octant?: EquivalentCharges;
  readonly #gap: number;
  readonly #octantGap: number;

  constructor(box: Box) {
    const [spacing, finer] = [spacingOf(box.volume, FIT.charges), spacingOf(box.volume / 8, OCTANT_FIT.charges)];
    this.#gap = FIT.far * spacing;
    this.#octantGap = OCTANT_FIT.far * finer;
    this.#box = new EquivalentCharges(
      roundBox(box, FIT.points, FIT.margin),
      roundBox(box, FIT.charges, FIT.distance * spacing),
    );
    if (box.volume > LARGE)
      this.#octant = new EquivalentCharges(
        roundOctant(box, OCTANT_FIT.points, OCTANT_FIT.margin),
        roundOctant(box, OCTANT_FIT.charges, OCTANT_FIT.distance * finer),
      );
  }

  /** The field of all the sources at the atoms, which are the first of them. */
  sum({ positions, charges, distances, count }: Sources, sums: PairSums, fields: Float64Array): void {
    const load = (equivalent: PointCharges | undefined, chosen: Int32Array) => {
      sums.clear();
      if (equivalent) sums.add(equivalent.positions, equivalent.charges, 0, equivalent.charges.length);
      sums.addChosen(positions, charges, chosen);
    };
    const [gap, octantGap] = [this.#gap, this.#octantGap];
    const [close, far] = partition(
      new Int32Array(count).map((_, i) => i),
      (i) => distances[i] <= gap,
    );
    load(undefined, far);
    const outer = this.#box.standingFor(sums);
    if (!this.#octant) {
      load(outer, close);
      return sums.sum('fields', positions.subarray(0, fields.length), fields);
    }

    const members = OCTANTS.map((): number[] => []);
    for (let at = 0; at < fields.length; at += 3)
      members[(positions[at] < 0 ? 1 : 0) + (positions[at + 1] < 0 ? 2 : 0) + (positions[at + 2] < 0 ? 4 : 0)].push(
        at,
        at + 1,
        at + 2,
      );
    for (const [octant, [x, y, z]] of OCTANTS.entries()) {
      const isNear = (i: number) =>
        distances[i] <= octantGap &&
        fromPositive2(x * positions[3 * i], y * positions[3 * i + 1], z * positions[3 * i + 2]) <=
          octantGap * octantGap;
      const [near, between] = partition(close, isNear);
      load(outer, between);
      load(this.#octant.standingFor(sums, [x, y, z]), near);
      const own = new Float64Array(members[octant].length);
      sums.sum(
        'fields',
        own.map((_, k) => positions[members[octant][k]]),
        own,
      );
      members[octant].forEach((at, k) => (fields[at] = own[k]));
    }
  }
}
