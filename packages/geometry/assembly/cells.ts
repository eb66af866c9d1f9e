// AssemblyScript. Sorts a BallWorkspace's balls into cells, as src/ball-index.ts and src/cell-list.ts do.
import {
  ANCHORS,
  BALLS,
  CELLS,
  CELLS_PER_BALL,
  CORNER,
  COUNT,
  GRID_BYTES,
  GRID_COUNT,
  GRIDS,
  LIST_BYTES,
  LISTS,
  MOST_GRIDS,
  POSITIONS,
  RADII,
  ROWS,
  SHUFFLES,
  SKIN,
  SLACK,
  SLOTS,
  SORTS,
  SPARE_CELLS,
  STARTS,
} from '../src/workspace-header';

/** Radii within this factor share a grid, so that one huge ball does not make every cell huge. */
const SIZE_RATIO: f64 = 4;
/** Cells are as wide as the largest ball, and cut into this many along x, where a run of cells is one loop. */
const SLICES: f64 = 6;
/** Lengths in single precision are stretched by this much, which is more than their rounding. */
export const STRETCH: f64 = 1.00001;

/** A ball in its slot. */
@unmanaged
export class Row {
  x: f64;
  y: f64;
  z: f64;
  radius: f64;
}

@unmanaged
export class Axis {
  perLength: f64;
  /** Cells before and after wrapping. */
  extent: i32;
  period: i32;

  /** The cell, before wrapping, at this distance from the lowest corner. */
  @inline cell(coordinate: f64): i32 {
    const cell = <i32>(coordinate * this.perLength);
    return max(0, min(cell, this.extent - 1));
  }

  @inline wrap(cell: i32): i32 {
    return cell < this.period ? cell : cell % this.period;
  }
}

/** Balls of similar size. If they are spread thinly it wraps round, so that memory follows their number. */
@unmanaged
export class Grid {
  largest: f64;
  /** The address of each cell's first slot. */
  starts: usize;

  @inline axis(axis: i32): Axis {
    return changetype<Axis>(changetype<usize>(this) + 16 + 16 * axis);
  }
}

export function field(address: i32): usize {
  return load<u32>(address);
}

export function rowAt(slot: i32): Row {
  return changetype<Row>(field(ROWS) + 32 * slot);
}

export function ballAt(slot: i32): i32 {
  return load<i32>(field(BALLS) + 4 * slot);
}

export function gridAt(index: i32): Grid {
  return changetype<Grid>(field(GRIDS) + GRID_BYTES * index);
}

/** The address of one of the four columns of anchors. */
export function anchors(column: i32): usize {
  return field(ANCHORS) + 4 * column * (load<i32>(COUNT) + 4);
}

function radiusOf(ball: i32): f64 {
  return load<f64>(field(RADII) + 8 * ball);
}

function coordinate(ball: i32, axis: i32): f64 {
  return load<f64>(field(POSITIONS) + 24 * ball + 8 * axis);
}

function fromCorner(ball: i32, axis: i32): f64 {
  return coordinate(ball, axis) - load<f64>(CORNER + 8 * axis);
}

function writeShuffles(): void {
  for (let mask = 0; mask < 16; mask++) {
    let at: usize = SHUFFLES + 16 * mask;
    store<v128>(at, i32x4.splat(0));
    for (let lane = 0; lane < 4; lane++) {
      if (!(mask & (1 << lane))) continue;
      store<i32>(at, 0x03020100 + 0x04040404 * lane);
      at += 4;
    }
  }
}

let spanX: f64 = 0;
let spanY: f64 = 0;
let spanZ: f64 = 0;

/** Sets the corner along an axis, and returns the balls' extent from it. */
function measure(axis: i32): f64 {
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let ball = 0, count = load<i32>(COUNT); ball < count; ball++) {
    const x = coordinate(ball, axis);
    if (x < low) low = x;
    if (x > high) high = x;
  }
  store<f64>(CORNER + 8 * axis, low);
  return max(0, high - low);
}

function shapeAxis(axis: Axis, span: f64, width: f64): void {
  axis.perLength = min(1 / width, 5e8 / (span + 1e-290));
  axis.period = axis.extent = <i32>(span * axis.perLength) + 1;
}

/** Chooses the cells for `members` balls, and returns how many there are. */
function shape(grid: Grid, members: i32): i32 {
  const width = 2 * grid.largest * STRETCH * STRETCH + 2 * load<f64>(SLACK);
  const x = grid.axis(0);
  const y = grid.axis(1);
  const z = grid.axis(2);
  shapeAxis(x, spanX, width / SLICES);
  shapeAxis(y, spanY, width);
  shapeAxis(z, spanZ, width);
  while (<f64>x.period * y.period * z.period > <f64>CELLS_PER_BALL * members + SPARE_CELLS) {
    // Unequal factors keep the periods apart, or a chain along a diagonal would wrap onto itself.
    if (x.period >= max(y.period, z.period)) x.period = <i32>(0.71 * x.period);
    else if (y.period >= z.period) y.period = <i32>(0.77 * y.period);
    else z.period = <i32>(0.83 * z.period);
  }
  return x.period * y.period * z.period;
}

function cellOf(grid: Grid, ball: i32): i32 {
  let cell = 0;
  for (let k = 2; k >= 0; k--) {
    const axis = grid.axis(k);
    cell = cell * axis.period + axis.wrap(axis.cell(fromCorner(ball, k)));
  }
  return cell;
}

function anchor(slot: i32, ball: i32): void {
  store<i32>(field(BALLS) + 4 * slot, ball);
  for (let axis = 0; axis < 3; axis++) store<f32>(anchors(axis) + 4 * slot, <f32>fromCorner(ball, axis));
  store<f32>(anchors(3) + 4 * slot, <f32>(STRETCH * radiusOf(ball)));
  if (field(LISTS)) store<i32>(field(LISTS) + LIST_BYTES * slot, -1);
}

/** Gives the next slots to the balls with radii above `floor` and up to the grid's largest. Returns its cells. */
function fill(grid: Grid, floor: f64): i32 {
  const count = load<i32>(COUNT);
  const starts = grid.starts;
  const cellsOfBalls = field(CELLS);
  let members = 0;
  for (let ball = 0; ball < count; ball++) members += <i32>(radiusOf(ball) > floor && radiusOf(ball) <= grid.largest);
  const cells = shape(grid, members);
  memory.fill(starts, 0, 4 * (cells + 1));
  for (let ball = 0; ball < count; ball++) {
    const cell = radiusOf(ball) > floor && radiusOf(ball) <= grid.largest ? cellOf(grid, ball) : -1;
    store<i32>(cellsOfBalls + 4 * ball, cell);
    if (cell >= 0) store<i32>(starts + 4 * cell, load<i32>(starts + 4 * cell) + 1);
  }
  let end = load<i32>(SLOTS);
  for (let cell = 0; cell <= cells; cell++) store<i32>(starts + 4 * cell, (end += load<i32>(starts + 4 * cell)));
  store<i32>(SLOTS, end);
  for (let ball = count - 1; ball >= 0; ball--) {
    const cell = load<i32>(cellsOfBalls + 4 * ball);
    if (cell < 0) continue;
    const slot = load<i32>(starts + 4 * cell) - 1;
    store<i32>(starts + 4 * cell, slot);
    anchor(slot, ball);
  }
  return cells;
}

function sort(): void {
  writeShuffles();
  spanX = measure(0);
  spanY = measure(1);
  spanZ = measure(2);
  store<f64>(SLACK, load<f64>(SKIN) + 3e-7 * (spanX + spanY + spanZ));
  store<i32>(SLOTS, 0);
  let starts = field(STARTS);
  let grids = 0;
  for (let ceiling: f64 = Infinity; ceiling > 0;) {
    let largest: f64 = 0;
    for (let ball = 0, count = load<i32>(COUNT); ball < count; ball++) {
      if (radiusOf(ball) <= ceiling && radiusOf(ball) > largest) largest = radiusOf(ball);
    }
    if (largest === 0) break;
    const grid = gridAt(grids++);
    grid.largest = largest;
    grid.starts = starts;
    ceiling = grids < MOST_GRIDS ? largest / SIZE_RATIO : 0;
    starts += 4 * (fill(grid, ceiling) + 1);
  }
  store<i32>(GRID_COUNT, grids);
  store<i32>(SORTS, load<i32>(SORTS) + 1);
}

/** Whether some ball is more than half the skin from where it was sorted. */
function strayed(): bool {
  const limit = 0.5 * load<f64>(SKIN);
  for (let slot = 0, slots = load<i32>(SLOTS); slot < slots; slot++) {
    let moved2: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const moved = fromCorner(ballAt(slot), axis) - load<f32>(anchors(axis) + 4 * slot);
      moved2 += moved * moved;
    }
    if (moved2 > limit * limit) return true;
  }
  return false;
}

/** Takes in new positions, and sorts the balls again if the neighbour lists no longer hold. */
export function place(): void {
  if (load<i32>(SORTS) === 0 || strayed()) sort();
  for (let slot = 0, slots = load<i32>(SLOTS); slot < slots; slot++) {
    const ball = ballAt(slot);
    const row = rowAt(slot);
    row.x = coordinate(ball, 0);
    row.y = coordinate(ball, 1);
    row.z = coordinate(ball, 2);
    row.radius = radiusOf(ball);
  }
}
