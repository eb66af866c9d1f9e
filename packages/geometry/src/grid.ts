import type { Balls } from '@solvkit/core';
import ndarray from 'ndarray';
import type { NdArray } from 'ndarray';

/** A rectilinear grid: the increasing coordinates of its nodes along x, y and z, in Å. */
export type Grid = readonly [Float64Array, Float64Array, Float64Array];

/** One byte for each node of a grid, indexed (i, j, k) with i running fastest through `data`. */
export type NodeFlags = NdArray<Uint8Array>;

/** Zeros, or a view of `data`. */
export function createFlags(
  [x, y, z]: Grid,
  data: Uint8Array = new Uint8Array(x.length * y.length * z.length),
): NodeFlags {
  return ndarray(data, [x.length, y.length, z.length], [1, x.length, x.length * y.length]);
}

/** How many of the increasing `nodes` are below `coordinate`. */
export function nodesBelow(nodes: Float64Array, coordinate: number): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >> 1;
    if (nodes[middle] < coordinate) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Calls `visit` for each row of nodes along x that meets a ball, with the range of i inside the ball, the index of
 * the row's first node in `NodeFlags.data`, and the row's y and z.
 */
export function forRowsInBall(
  [xs, ys, zs]: Grid,
  { positions, radii }: Balls,
  ball: number,
  visit: (begin: number, end: number, row: number, y: number, z: number) => void,
): void {
  const x = positions[3 * ball];
  const y = positions[3 * ball + 1];
  const z = positions[3 * ball + 2];
  const radius = radii[ball];
  const firstJ = nodesBelow(ys, y - radius);
  // Rows next to each other begin and end at nearly the same nodes, so the range is nudged and not searched for.
  let begin = nodesBelow(xs, x);
  let end = begin;
  for (let k = nodesBelow(zs, z - radius); k < zs.length && zs[k] < z + radius; k++) {
    for (let j = firstJ; j < ys.length && ys[j] < y + radius; j++) {
      const square = radius * radius - (ys[j] - y) ** 2 - (zs[k] - z) ** 2;
      if (square <= 0) continue;
      const half = Math.sqrt(square);
      while (begin > 0 && xs[begin - 1] > x - half) begin--;
      while (begin < xs.length && xs[begin] <= x - half) begin++;
      while (end > 0 && xs[end - 1] >= x + half) end--;
      while (end < xs.length && xs[end] < x + half) end++;
      if (begin < end) visit(begin, end, (k * ys.length + j) * xs.length, ys[j], zs[k]);
    }
  }
}

/** Sets `bits` at every node inside the balls numbered from `first` up to `last`. */
export function markBalls(
  grid: Grid,
  { data }: NodeFlags,
  bits: number,
  balls: Balls,
  first = 0,
  last = balls.radii.length,
): void {
  const [words, fourTimes] = [new DataView(data.buffer, data.byteOffset), Math.imul(bits, 0x01010101)];
  const mark = (begin: number, end: number, row: number) => {
    let node = row + begin;
    for (; node + 4 <= row + end; node += 4) words.setInt32(node, words.getInt32(node, true) | fourTimes, true);
    for (; node < row + end; node++) data[node] |= bits;
  };
  for (let ball = first; ball < last; ball++) forRowsInBall(grid, balls, ball, mark);
}
