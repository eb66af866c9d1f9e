// Every ball, patch and arc visits its own rows of nodes, within a range of planes.
import { RECORD } from './edges';
import { enterArc, enterPatch } from './entries';
import { ARC, arcs, BALL, COS, inFrame, isExposed, isTouched, nodeAt } from './tables';
import { nx, ny, nz, RADIUS, rowEdges, SIN, xs, ys, zs } from './tables';

/** What a visit does: fill with a flag, clear under a patch or along an arc, or find where edges enter those. */
export const FILL_SHELL = 1;
export const FILL_CORE = 3;
export const CLEAR_PATCH = 4;
export const CLEAR_ARC = 5;
export const ENTER_PATCH = 6;
export const ENTER_ARC = 7;

let firstPlane: i32 = 0;
let endPlane: i32 = 0;
let flags: usize = 0;
let probe: f64 = 0;
let records: usize = 0;
let space: usize = 0;

export function usePlanes(from: i32, to: i32, nodes: usize, probeRadius: f64): void {
  firstPlane = from;
  endPlane = to;
  flags = nodes;
  probe = probeRadius;
}

/** @param first where the record of the grid's first cut edge would be */
export function useRecords(first: usize, workSpace: usize): void {
  records = first;
  space = workSpace;
}

function nodesBelow(nodes: usize, count: i32, coordinate: f64): i32 {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (nodeAt(nodes, middle) < coordinate) low = middle + 1;
    else high = middle;
  }
  return low;
}

// @inline
function fill(at: usize, end: usize, flag: i32): void {
  const many = i8x16.splat(i8(flag));
  if (end - at >= 16) {
    for (; at < end - 16; at += 16) v128.store(at, many);
    v128.store(end - 16, many);
  } else if (end - at >= 8) {
    v128.store64_lane(at, many, 0);
    v128.store64_lane(end - 8, many, 0);
  } else if (end - at >= 4) {
    v128.store32_lane(at, many, 0);
    v128.store32_lane(end - 4, many, 0);
  } else {
    store<u8>(at, flag);
    store<u8>(at + ((end - at) >> 1), flag);
    store<u8>(end - 1, flag);
  }
}

/** Whether a point, given from an arc's centre, is in one of its probes. */
// @inline
function isSwept(arc: usize, fromX: f64, fromY: f64, fromZ: f64): bool {
  const x = inFrame(arc, 0, fromX, fromY, fromZ);
  const y = abs(inFrame(arc, 1, fromX, fromY, fromZ));
  const z = inFrame(arc, 2, fromX, fromY, fromZ);
  const radius = load<f64>(arc, RADIUS);
  const span = sqrt(x * x + y * y);
  const dx = x - radius * load<f64>(arc, COS);
  const dy = y - radius * load<f64>(arc, SIN);
  const inPlane = select<f64>((span - radius) * (span - radius), dx * dx + dy * dy, x > span * load<f64>(arc, COS));
  return inPlane + z * z <= probe * probe;
}

/** The nodes of a row from `from` up to `to`. Its y and z are from the centre of the atom or the arc. */
// @inline
function visitRow(job: i32, item: i32, centre: usize, row: i32, from: i32, to: i32, y: f64, z: f64): void {
  const nodes = flags + usize(row) * nx;
  if (job <= FILL_CORE) {
    fill(nodes + from, nodes + to, job);
  } else if (job <= CLEAR_ARC) {
    for (let block = from; block < to; block += 16) {
      const shell = i8x16.bitmask(i8x16.eq(v128.load(nodes + block), i8x16.splat(i8(FILL_SHELL))));
      for (let lanes = shell & ((1 << min(16, to - block)) - 1); lanes !== 0; lanes &= lanes - 1) {
        const i = block + ctz(lanes);
        const x = nodeAt(xs, i) - load<f64>(centre);
        store<u8>(nodes + i, !(job === CLEAR_ARC ? isSwept(centre, x, y, z) : isExposed(item, x, y, z)));
      }
    }
  } else {
    const end = records + RECORD * load<u32>(rowEdges + 4 * row, 4);
    for (let at = records + RECORD * load<u32>(rowEdges + 4 * row); at !== end && load<i32>(at) < to; at += RECORD) {
      if (load<i32>(at) < from) continue;
      const x = nodeAt(xs, load<i32>(at)) - load<f64>(centre);
      const axis = load<i32>(at, 4) >> 1;
      const dx = select<f64>(load<f64>(at, 8), 0, axis === 0);
      const dy = select<f64>(load<f64>(at, 8), 0, axis === 1);
      const dz = select<f64>(load<f64>(at, 8), 0, axis === 2);
      const best = load<f64>(at, 16);
      store<f64>(
        at,
        job === ENTER_ARC
          ? enterArc(centre, probe, space, x, y, z, dx, dy, dz, best)
          : enterPatch(item, x, y, z, dx, dy, dz, best),
        16,
      );
    }
  }
}

/** Does a job for each of some balls, grown by `margin`. */
export function visitBalls(job: i32, balls: usize, count: i32, margin: f64): void {
  for (let item = 0; item < count; item++) {
    const ball = balls + BALL * item;
    const z = load<f64>(ball, 16);
    const radius = load<f64>(ball, 24) + margin;
    if (z + radius <= nodeAt(zs, firstPlane) || z - radius >= nodeAt(zs, endPlane - 1)) continue;
    if ((job === CLEAR_PATCH || job === ENTER_PATCH) && !isTouched(item)) continue;
    const centre = job === CLEAR_ARC || job === ENTER_ARC ? arcs + ARC * item : ball;
    const x = load<f64>(ball);
    const y = load<f64>(ball, 8);
    const firstJ = nodesBelow(ys, ny, y - radius);
    const middle = max(1, min(nx - 1, nodesBelow(xs, nx, x)));
    const perStep = 1 / (nodeAt(xs, middle) - nodeAt(xs, middle - 1));
    const place = middle + 1 + (x - nodeAt(xs, middle)) * perStep;
    for (let k = max(firstPlane, nodesBelow(zs, nz, z - radius)); k < endPlane && nodeAt(zs, k) < z + radius; k++) {
      const disc = radius * radius - (nodeAt(zs, k) - z) * (nodeAt(zs, k) - z);
      for (let j = firstJ; j < ny && nodeAt(ys, j) < y + radius; j++) {
        const square = disc - (nodeAt(ys, j) - y) * (nodeAt(ys, j) - y);
        if (square <= 0) continue;
        const half = sqrt(square);
        // Where the grid is even, these guesses are right.
        let from = max(0, min(nx, i32(place - half * perStep)));
        let to = max(0, min(nx, i32(place + half * perStep)));
        while (from > 0 && nodeAt(xs, from - 1) > x - half) from--;
        while (from < nx && nodeAt(xs, from) <= x - half) from++;
        while (to > 0 && nodeAt(xs, to - 1) >= x + half) to--;
        while (to < nx && nodeAt(xs, to) < x + half) to++;
        if (from >= to) continue;
        const dy = nodeAt(ys, j) - load<f64>(centre, 8);
        visitRow(job, item, centre, k * ny + j, from, to, dy, nodeAt(zs, k) - load<f64>(centre, 16));
      }
    }
  }
}
