// Finds the edges that lead from the solute to the solvent, and writes them out once they are cut.
import { SLACK } from './entries';
import { nodeAt, nx, ny, nz, rowEdges, xs, ys, zs } from './tables';

/** A cut edge's record: its inner node's i; its side, from 0 to 5; its signed length; the earliest entry so far. */
export const RECORD: usize = 24;

// @inline
function strideOf(side: i32): i32 {
  return (side < 2 ? 1 : side < 4 ? nx : nx * ny) * (side & 1 ? 1 : -1);
}

/** Returns how many cut edges a row has. Unless `out` is 0, their records go there. */
export function scanRow(flags: usize, j: i32, k: i32, out: usize): i32 {
  if (j === 0 || k === 0 || j === ny - 1 || k === nz - 1) return 0;
  const nodes = flags + usize(k * ny + j) * nx;
  let count = 0;
  for (let block = 1; block < nx - 1; block += 16) {
    const here = nodes + block;
    let enclosed = v128.load(here - 1);
    for (let side = 1; side < 6; side++) enclosed = v128.and(enclosed, v128.load(here + strideOf(side)));
    for (let lanes = i8x16.bitmask(i8x16.gt_u(v128.load(here), enclosed)); lanes !== 0; lanes &= lanes - 1) {
      const i = block + ctz(lanes);
      for (let side = 0; side < 6 && i < nx - 1; side++) {
        if (load<u8>(nodes + i + strideOf(side)) !== 0) continue;
        const at = out + RECORD * count++;
        if (out === 0) continue;
        const own = side < 2 ? xs + 8 * i : side < 4 ? ys + 8 * j : zs + 8 * k;
        store<i32>(at, i);
        store<i32>(at, side, 4);
        store<f64>(at, load<f64>(side & 1 ? own + 8 : own - 8) - load<f64>(own), 8);
        store<f64>(at, 1 + SLACK, 16);
      }
    }
  }
  return count;
}

/**
 * `out` has room for `room` edges, leaving out the grid's first `before`: records, crossings, fractions, inner nodes,
 * outer nodes and axes. This fills the rest from the records. A fraction of 2 means that no entry was found.
 */
export function writeEdges(firstRow: i32, endRow: i32, before: u32, out: usize, room: usize): void {
  for (let row = firstRow; row < endRow; row++) {
    const end = load<u32>(rowEdges + 4 * row, 4) - before;
    for (let edge: usize = load<u32>(rowEdges + 4 * row) - before; edge < end; edge++) {
      const at = out + RECORD * edge;
      const side = load<i32>(at, 4);
      const fraction = min(1, max(0, load<f64>(at, 16)));
      const crossing = out + 24 * room + 24 * edge;
      store<f64>(crossing, nodeAt(xs, load<i32>(at)));
      store<f64>(crossing, nodeAt(ys, row % ny), 8);
      store<f64>(crossing, nodeAt(zs, row / ny), 16);
      const along = crossing + 8 * (side >> 1);
      store<f64>(along, load<f64>(along) + fraction * load<f64>(at, 8));
      store<f64>(out + 48 * room + 8 * edge, load<f64>(at, 16) < 1 + SLACK ? fraction : 2);
      store<i32>(out + 56 * room + 4 * edge, row * nx + load<i32>(at));
      store<i32>(out + 60 * room + 4 * edge, row * nx + load<i32>(at) + strideOf(side));
      store<u8>(out + 64 * room + edge, side >> 1);
    }
  }
}
