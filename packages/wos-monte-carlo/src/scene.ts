// The spatial index that walks use: a grid whose cells list the balls near them. assembly/scene.ts reads it.
import { COULOMB, inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { boundsOf } from '@solvkit/geometry';
import type { Layout } from '@solvkit/parallel';
import { bytesFor, chargeItem, neighboursOf, writeItems } from './ball-lists';
import type { Item } from './ball-lists';
import type { ChargedBalls } from './solute';

/** The bytes that a ball takes. */
export const BALL = 64;

/** The longest step near the solute, and a cell's width, over the balls' mean radius. */
const REACH = 0.65;
const CELL = 0.6;
const CELLS_PER_BALL = 400;

export interface Scene {
  readonly header: number;
  /** The address of the first ball. */
  readonly balls: number;
  write(buffer: ArrayBufferLike): void;
}

interface Cells {
  readonly width: number;
  readonly counts: readonly number[];
  readonly reach: number;
}

function chooseCells(solute: ChargedBalls): Cells {
  const sized = solute.radii.filter((radius) => radius > 0);
  const mean = sized.reduce((a, b) => a + b, 0) / sized.length;
  const { max } = boundsOf(solute);
  const reach = REACH * mean;
  for (let width = CELL * mean; ; width *= 1.1) {
    const counts = max.map((half) => Math.ceil((2 * (half + reach)) / width));
    if (counts[0] * counts[1] * counts[2] <= 1e5 + CELLS_PER_BALL * sized.length) return { width, counts, reach };
  }
}

/** Calls `visit` with each cell within reach of a ball, and whether the ball touches it. */
function forCellsNear(
  { positions, radii }: ChargedBalls,
  ball: number,
  { width, counts, reach }: Cells,
  visit: (cell: number, touches: boolean) => void,
): void {
  const [radius, range] = [radii[ball] / width, (radii[ball] + reach) / width];
  const [x, y, z] = counts.map((count, axis) => positions[3 * ball + axis] / width + count / 2);
  const gap = (at: number, cell: number) => Math.max(0, cell - at, at - cell - 1) ** 2;
  const first = (at: number) => Math.max(0, Math.floor(at - range));
  for (let k = first(z); k < Math.min(counts[2], z + range); k++) {
    for (let j = first(y); j < Math.min(counts[1], y + range); j++) {
      for (let i = first(x), across = gap(y, j) + gap(z, k); i < Math.min(counts[0], x + range); i++) {
        const distance2 = across + gap(x, i);
        if (distance2 <= range * range) visit((k * counts[1] + j) * counts[0] + i, distance2 < radius * radius);
      }
    }
  }
}

/** For each cell, the reach plus the width of the shells of empty cells round it, by a sweep along each axis. */
function clearancesOf(isEmpty: (cell: number) => boolean, { width, counts, reach }: Cells): Float32Array {
  const [total, strides] = [counts[0] * counts[1] * counts[2], [1, counts[0], counts[0] * counts[1]]];
  const MOST_SHELLS = 8;
  let shells = Uint8Array.from({ length: total }, (_, cell) => (isEmpty(cell) ? MOST_SHELLS : 0));
  for (const [axis, stride] of strides.entries()) {
    const before = shells;
    shells = before.map((least, cell) => {
      const place = Math.floor(cell / stride) % counts[axis];
      for (let away = 1; away < least; away++) {
        if (place >= away) least = Math.min(least, Math.max(away, before[cell - away * stride]));
        if (place + away < counts[axis]) least = Math.min(least, Math.max(away, before[cell + away * stride]));
      }
      return least;
    });
  }
  return Float32Array.from(shells, (count) => 0.999 * reach + Math.max(0, count - 1) * width);
}

export function* buildScene(solute: ChargedBalls, soluteDielectric: number, layout: Layout): Steps<Scene> {
  const { positions, radii, charges } = solute;
  const grid = chooseCells(solute);
  const total = grid.counts[0] * grid.counts[1] * grid.counts[2];
  const eachBall = (work: (ball: number) => void) =>
    inChunks('indexing the atoms', radii.length, 500, (begin, end) => {
      for (let ball = begin; ball < end; ball++) if (radii[ball] > 0 || charges[ball] !== 0) work(ball);
    });

  const sizes = new Uint32Array(total);
  const balls = layout.reserve(BALL * radii.length);
  const held = Array.from(radii, (): Item[] => []);
  const around = Array.from(radii, () => ({ items: [] as Item[], doubt: 0 }));
  yield* eachBall((ball) => {
    forCellsNear(solute, ball, grid, (cell) => sizes[cell]++);
    if (radii[ball] > 0) around[ball] = neighboursOf(solute, ball, (other) => balls + BALL * other);
    if (charges[ball] === 0) return;
    for (const host of solute.holding(positions.subarray(3 * ball)))
      held[host.ball].push(chargeItem(host.offset, radii[host.ball], (COULOMB * charges[ball]) / soluteDielectric));
  });
  const lists = new Uint32Array(sizes.reduce((a, b) => a + b, 3));
  const [header, ballLists, cells, clearances, listed] = [
    64,
    held.reduce((bytes, items, ball) => bytes + bytesFor(items) + 16 + bytesFor(around[ball].items), 0),
    12 * total,
    4 * total,
    4 * lists.length,
  ].map((bytes) => layout.reserve(bytes));

  // The kernel reads up to three entries past a list's end.
  lists.fill(balls + BALL * radii.findIndex((radius) => radius > 0));
  // A list fills from both ends: from the front with the balls that touch its cell, and from the back with the rest.
  const ranges = new Uint32Array(3 * total);
  for (let cell = 0, at = listed; cell < total; at += 4 * sizes[cell++])
    ranges.set([at, at, at + 4 * sizes[cell]], 3 * cell);
  yield* eachBall((ball) =>
    forCellsNear(solute, ball, grid, (cell, touches) => {
      const at = touches ? (ranges[3 * cell + 1] += 4) - 4 : ranges[3 * cell] + 4 * --sizes[cell];
      lists[(at - listed) / 4] = balls + BALL * ball;
    }),
  );
  const farthest = radii.reduce(
    (most, radius, i) => Math.max(most, radius + Math.hypot(...positions.subarray(3 * i, 3 * i + 3))),
    0,
  );
  return {
    header,
    balls,
    write(buffer) {
      const [doubles, singles, words] = [new Float64Array(buffer), new Float32Array(buffer), new Uint32Array(buffer)];
      doubles.set([cells, clearances, grid.reach, farthest + 0.1 * grid.reach, grid.width, ...grid.counts], header / 8);
      for (let i = 0, at = balls, list = ballLists; i < radii.length; i++, at += BALL) {
        const centre = positions.subarray(3 * i, 3 * i + 3);
        doubles.set([...centre, radii[i]], at / 8);
        singles.set([...centre, radii[i] ** 2], at / 4 + 8);
        const neighbours = writeItems(singles, singles, list, held[i], [0, 0, 0, 0, 0]);
        singles[neighbours / 4] = around[i].doubt;
        const end = writeItems(singles, words, neighbours + 16, around[i].items, [0, 0, 0, Infinity, 0]);
        words.set([list, neighbours, neighbours, end], at / 4 + 12);
        list = end;
      }
      words.set(ranges, cells / 4);
      words.set(lists, listed / 4);
      singles.set(
        clearancesOf((cell) => ranges[3 * cell] === ranges[3 * cell + 2], grid),
        clearances / 4,
      );
    },
  };
}
