// AssemblyScript. What a kernel of a BallWorkspace is built on. Globals belong to one thread.
import {
  CAPACITY,
  GRID_COUNT,
  INPUTS,
  LIST_BYTES,
  LISTS,
  OUTPUTS,
  OVERFLOW,
  SCRATCH,
  SCRATCH_BYTES,
  SHUFFLES,
  SLACK,
} from '../src/workspace-header';
import { anchors, field, gridAt, STRETCH } from './cells';

export { ballAt, place, rowAt } from './cells';

// eslint-disable-next-line prefer-const -- the team sets it from outside
export let thread: i32 = 0;

/** The address of the slots that the last search found. */
export let neighbours: usize = 0;

export function capacity(): i32 {
  return load<i32>(CAPACITY);
}

function listSpace(): usize {
  return field(SCRATCH) + <usize>thread * field(SCRATCH_BYTES);
}

/** The address of this thread's scratch space. */
export function scratch(): usize {
  return listSpace() + 4 * capacity();
}

/** Asks for the run to be repeated with more scratch space. */
export function overflow(): void {
  store<i32>(OVERFLOW, 1);
}

export function overflowed(): bool {
  return load<i32>(OVERFLOW) !== 0;
}

export function input(index: i32): usize {
  return field(INPUTS + 4 * index);
}

/** A ball's entry in an input, or 1 if that input is absent. */
export function weightOf(index: i32, ball: i32): f64 {
  return input(index) ? load<f64>(input(index) + 8 * ball) : 1;
}

export function writeNumber(output: i32, ball: i32, value: f64): void {
  store<f64>(field(OUTPUTS + 4 * output) + 8 * ball, value);
}

export function writeVector(output: i32, ball: i32, x: f64, y: f64, z: f64): void {
  const at = field(OUTPUTS + 4 * output) + 24 * ball;
  store<f64>(at, x);
  store<f64>(at, y, 8);
  store<f64>(at, z, 16);
}

/** For `i8x16.swizzle`: brings the lanes of a four-bit mask to the front. */
export function shuffleFor(mask: i32): v128 {
  return load<v128>(16 * mask, SHUFFLES);
}

/** Tests the balls of the cells within reach, four at a time. Returns how many it listed, or −1 if too many. */
function search(slot: i32, list: usize): i32 {
  const xs = anchors(0);
  const ys = anchors(1);
  const zs = anchors(2);
  const radii = anchors(3);
  const x = load<f32>(xs + 4 * slot);
  const y = load<f32>(ys + 4 * slot);
  const z = load<f32>(zs + 4 * slot);
  const reach = load<f32>(radii + 4 * slot) + STRETCH * load<f64>(SLACK);
  const ownX = f32x4.splat(x);
  const ownY = f32x4.splat(y);
  const ownZ = f32x4.splat(z);
  const ownReach = f32x4.splat(<f32>reach);
  const four = i32x4.splat(4);
  const lanes = i32x4(0, 1, 2, 3);
  const room = capacity() - 8;
  let count = 0;
  for (let index = 0; index < load<i32>(GRID_COUNT); index++) {
    const grid = gridAt(index);
    const range = reach + grid.largest;
    const alongX = grid.axis(0);
    const alongY = grid.axis(1);
    const alongZ = grid.axis(2);
    const nx = alongX.period;
    const i0 = alongX.cell(x - range);
    const j0 = alongY.cell(y - range);
    const k0 = alongZ.cell(z - range);
    const j1 = min(alongY.cell(y + range), j0 + alongY.period - 1);
    const k1 = min(alongZ.cell(z + range), k0 + alongZ.period - 1);
    const first = alongX.wrap(i0);
    const last = first + min(alongX.cell(x + range) - i0 + 1, nx);
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        const row = grid.starts + 4 * nx * (alongZ.wrap(k) * alongY.period + alongY.wrap(j));
        // A run of cells that wraps round is scanned in two parts.
        for (let from = first, to = last; to > 0; from = 0, to -= nx) {
          const begin = load<i32>(row + 4 * from);
          const end = load<i32>(row + 4 * min(to, nx));
          if (count + end - begin > room) return -1;
          const ends = i32x4.splat(end);
          let slots = i32x4.add(i32x4.splat(begin), lanes);
          for (let at = 4 * begin; at < 4 * end; at += 16) {
            const dx = f32x4.sub(load<v128>(xs + at), ownX);
            const dy = f32x4.sub(load<v128>(ys + at), ownY);
            const dz = f32x4.sub(load<v128>(zs + at), ownZ);
            const touch = f32x4.add(load<v128>(radii + at), ownReach);
            const distance2 = f32x4.add(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), f32x4.mul(dz, dz));
            const hits = i32x4.bitmask(v128.and(f32x4.le(distance2, f32x4.mul(touch, touch)), i32x4.gt_s(ends, slots)));
            store<v128>(list + 4 * count, i8x16.swizzle(slots, shuffleFor(hits)));
            count += popcnt(hits);
            slots = i32x4.add(slots, four);
          }
        }
      }
    }
  }
  return count;
}

/**
 * Points `neighbours` at the slots of every ball that overlaps this slot's, of itself, and perhaps of some more.
 * The list is padded with its own slot to a multiple of four. Returns its length, which is 0 after an overflow.
 */
export function findNeighbours(slot: i32): i32 {
  const stored = field(LISTS) ? field(LISTS) + LIST_BYTES * slot : 0;
  if (stored !== 0 && load<i32>(stored) >= 0) {
    neighbours = stored + 4;
    return load<i32>(stored);
  }
  neighbours = listSpace();
  const count = search(slot, neighbours);
  if (count < 0) {
    overflow();
    return 0;
  }
  store<v128>(neighbours + 4 * count, i32x4.splat(slot));
  if (stored !== 0 && 4 * (count + 5) <= LIST_BYTES) {
    store<i32>(stored, count);
    for (let at = 0; at < 4 * count; at += 16) store<v128>(stored + at, load<v128>(neighbours + at), 4);
  }
  return count;
}
