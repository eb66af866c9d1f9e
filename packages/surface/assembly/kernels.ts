// AssemblyScript. The twins of src/classify.ts and, over all of a grid's cut edges, of src/crossing.ts. Each kernel takes
// a range of planes, counted from `first`.
import { RECORD, scanRow, writeEdges } from './edges';
import { arcCount, atomCount, atoms, grown, nx, ny, reaches, readHeader, rowEdges } from './tables';
import { CLEAR_ARC, CLEAR_PATCH, ENTER_ARC, ENTER_PATCH, FILL_CORE, FILL_SHELL } from './visits';
import { usePlanes, useRecords, visitBalls } from './visits';

// eslint-disable-next-line prefer-const -- the host sets it
export let thread: i32 = 0;

/** The work space of one thread. */
const SPACE: usize = 256;

/** Sets the nodes in `count` balls to 1. */
export function mark(from: i32, to: i32, first: i32, header: usize, nodes: usize, balls: usize, count: i32): void {
  readHeader(header);
  usePlanes(first + from, first + to, nodes, 0);
  visitBalls(FILL_SHELL, balls, count, 0);
}

/** Sets the nodes in the solute to 1, for a probe above 0. */
export function classify(from: i32, to: i32, first: i32, header: usize, nodes: usize, probe: f64): void {
  readHeader(header);
  usePlanes(first + from, first + to, nodes, probe);
  visitBalls(FILL_SHELL, grown, atomCount, 0);
  visitBalls(FILL_CORE, atoms, atomCount, 0);
  visitBalls(CLEAR_ARC, reaches, arcCount, 0);
  visitBalls(CLEAR_PATCH, grown, atomCount, 0);
  const end = nodes + usize(first + to) * nx * ny;
  let at = nodes + usize(first + from) * nx * ny;
  for (; at + 16 <= end; at += 16) v128.store(at, v128.and(v128.load(at), i8x16.splat(1)));
  for (; at < end; at++) store<u8>(at, load<u8>(at) & 1);
}

/** Counts each row's cut edges, in the entry of `rowEdges` after its own. */
export function count(from: i32, to: i32, first: i32, header: usize, nodes: usize): void {
  readHeader(header);
  for (let k = first + from; k < first + to; k++)
    for (let j = 0; j < ny; j++) store<i32>(rowEdges + 4 * (k * ny + j), scanRow(nodes, j, k, 0), 4);
}

/** Cuts the edges, none of which is longer than `longest`. `out` and `room` are as in `writeEdges`. */
export function cut(
  from: i32,
  to: i32,
  first: i32,
  header: usize,
  nodes: usize,
  probe: f64,
  longest: f64,
  spaces: usize,
  out: usize,
  room: usize,
): void {
  readHeader(header);
  const before = load<u32>(rowEdges + 4 * first * ny);
  const records = out - RECORD * before;
  usePlanes(first + from, first + to, nodes, probe);
  useRecords(records, spaces + SPACE * thread);
  for (let row = (first + from) * ny; row < (first + to) * ny; row++) {
    const start = load<u32>(rowEdges + 4 * row);
    if (start < load<u32>(rowEdges + 4 * row, 4)) scanRow(nodes, row % ny, row / ny, records + RECORD * start);
  }
  visitBalls(ENTER_PATCH, atoms, atomCount, longest);
  if (probe > 0) visitBalls(ENTER_ARC, reaches, arcCount, longest);
  writeEdges((first + from) * ny, (first + to) * ny, before, out, room);
}
