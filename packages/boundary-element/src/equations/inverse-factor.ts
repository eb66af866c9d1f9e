// A sparse approximate inverse of the single layer, as a preconditioner.
//
// With the nodes in random order, each is regressed on the nearest of those before it. The early nodes are far apart,
// so they carry the long range. The regressions are the rows of L in (1/r)⁻¹ ≈ LᵀL.
import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import type { Found } from '@solvkit/geometry';
import { Random } from '@solvkit/numerics';
import { sideOf, spacingOf } from '../surface/nodes';
import type { Green } from './green';
import { closeReach, softInverse } from './close-pairs';

/** Entries in a row of L, the node's own among them. */
const WIDTH = 14;

function shuffled(count: number): Int32Array {
  const random = new Random(1);
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = Math.floor(random.uniform() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/** Writes the nearest hits below `rank` to `ranks`, and returns how many there are. */
function nearestBefore(
  { count, balls, offsets }: Found,
  rank: number,
  ranks: Int32Array,
  squares: Float64Array,
): number {
  let kept = 0;
  for (let hit = 0; hit < count; hit++) {
    if (balls[hit] >= rank) continue;
    const square = offsets[4 * hit] ** 2 + offsets[4 * hit + 1] ** 2 + offsets[4 * hit + 2] ** 2;
    let at = kept;
    for (; at > 0 && squares[at - 1] > square; at--) {
      squares[at] = squares[at - 1];
      ranks[at] = ranks[at - 1];
    }
    squares[at] = square;
    ranks[at] = balls[hit];
    kept = Math.min(kept + 1, WIDTH - 1);
  }
  return kept;
}

/** The last row of the inverse of the Cholesky factor of the kernel among `members`, written to `row`. */
function regress(
  green: Green,
  reaches: Float64Array,
  members: Int32Array,
  size: number,
  factor: Float64Array,
  row: Float64Array,
): void {
  const { positions: p, weights } = green.nodes;
  for (let i = 0; i < size; i++) {
    const a = members[i];
    const own = green.self.singles[a] / weights[a];
    let pivot = own;
    for (let j = 0; j < i; j++) {
      const b = members[j];
      const r = Math.sqrt(
        (p[3 * a] - p[3 * b]) ** 2 + (p[3 * a + 1] - p[3 * b + 1]) ** 2 + (p[3 * a + 2] - p[3 * b + 2]) ** 2,
      );
      let entry = softInverse(r, reaches[a] + reaches[b]);
      for (let k = 0; k < j; k++) entry -= factor[WIDTH * i + k] * factor[WIDTH * j + k];
      pivot -= (factor[WIDTH * i + j] = entry / factor[WIDTH * j + j]) ** 2;
    }
    factor[WIDTH * i + i] = Math.sqrt(Math.max(pivot, 0.1 * own));
  }
  for (let i = size - 1; i >= 0; i--) {
    let entry = Number(i === size - 1);
    for (let j = i + 1; j < size; j++) entry -= factor[WIDTH * j + i] * row[j];
    row[i] = entry / factor[WIDTH * i + i];
  }
}

/** A symmetric map from potentials at the nodes to about the point charges there that make them. */
export function* inverseSingleLayer(green: Green): Steps<(potentials: Float64Array) => Float64Array> {
  const { positions, weights } = green.nodes;
  const count = weights.length;
  const order = shuffled(count);
  const sorted = new Float64Array(3 * count).map((_, at) => positions[3 * order[Math.floor(at / 3)] + (at % 3)]);
  const reaches = weights.map((weight) => closeReach(weight, 0));
  const [columns, entries] = [new Int32Array(WIDTH * count), new Float64Array(WIDTH * count)];
  const [members, squares] = [new Int32Array(WIDTH), new Float64Array(WIDTH)];
  const [factor, row] = [new Float64Array(WIDTH * WIDTH), new Float64Array(WIDTH)];
  const spacing = spacingOf(green.nodes);
  for (let first = 0, last = 1; first < count; first = last, last = Math.min(count, 2 * last)) {
    const index = new BallIndex({
      positions: sorted.subarray(0, 3 * last),
      radii: new Float64Array(last).fill(spacing * Math.sqrt(count / last)),
    });
    yield* inChunks('preconditioning', last - first, 4096, (begin, end) => {
      for (let rank = first + begin; rank < first + end; rank++) {
        const node = order[rank];
        const reach = 1.5 * Math.max(spacing, sideOf(weights[node])) * Math.sqrt(count / (rank + 1));
        const size = nearestBefore(
          index.search(sorted[3 * rank], sorted[3 * rank + 1], sorted[3 * rank + 2], reach),
          rank,
          members,
          squares,
        );
        for (let k = 0; k < size; k++) members[k] = order[members[k]];
        members[size] = node;
        regress(green, reaches, members, size + 1, factor, row);
        for (let k = 0; k <= size; k++) {
          columns[WIDTH * node + k] = members[k];
          entries[WIDTH * node + k] = row[k];
        }
      }
    });
  }
  return (potentials) => {
    const charges = new Float64Array(count);
    for (let start = 0; start < entries.length; start += WIDTH) {
      let sum = 0;
      for (let at = start; at < start + WIDTH; at++) sum += entries[at] * potentials[columns[at]];
      for (let at = start; at < start + WIDTH; at++) charges[columns[at]] += entries[at] * sum;
    }
    return charges;
  };
}
