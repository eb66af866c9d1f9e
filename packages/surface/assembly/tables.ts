// What src/grid-map.ts lays out. A header holds the addresses of the tables, and the counts, as words in this order.

/** The nodes' coordinates along each axis, and how many they are. */
export let xs: usize = 0;
export let ys: usize = 0;
export let zs: usize = 0;
export let nx: i32 = 0;
export let ny: i32 = 0;
export let nz: i32 = 0;

/** Balls are x, y, z and radius: the atoms, the same grown by the probe, and one round each arc's probes. */
export let atoms: usize = 0;
export let grown: usize = 0;
export let atomCount: i32 = 0;
export let reaches: usize = 0;
export let arcCount: i32 = 0;
/** The rows of src/arc-table.ts. */
export let arcs: usize = 0;
/** For each atom, where its neighbours' addresses in `grown` begin and end. They begin at 0 if no probe touches it. */
let lists: usize = 0;
/** For each row of nodes along x, how many cut edges it has and, once they are summed, come before it. */
export let rowEdges: usize = 0;

export const BALL: usize = 32;
export const ARC: usize = 120;
export const RADIUS: usize = 96;
export const COS: usize = 104;
export const SIN: usize = 112;

export function readHeader(header: usize): void {
  xs = load<usize>(header, 0);
  ys = load<usize>(header, 4);
  zs = load<usize>(header, 8);
  nx = load<i32>(header, 12);
  ny = load<i32>(header, 16);
  nz = load<i32>(header, 20);
  atoms = load<usize>(header, 24);
  grown = load<usize>(header, 28);
  atomCount = load<i32>(header, 32);
  reaches = load<usize>(header, 36);
  arcCount = load<i32>(header, 40);
  arcs = load<usize>(header, 44);
  lists = load<usize>(header, 48);
  rowEdges = load<usize>(header, 52);
}

// @inline
export function nodeAt(nodes: usize, index: i32): f64 {
  return load<f64>(nodes + 8 * index);
}

// @inline
export function isTouched(atom: i32): bool {
  return load<usize>(lists + 8 * atom) !== 0;
}

/** A point's coordinate along one axis, from 0 to 2, of an arc's frame. The point is given from the arc's centre. */
// @inline
export function inFrame(arc: usize, axis: usize, x: f64, y: f64, z: f64): f64 {
  const unit = arc + 24 * (axis + 1);
  return x * load<f64>(unit) + y * load<f64>(unit, 8) + z * load<f64>(unit, 16);
}

/** Whether the probe can rest on an atom in the direction of a point, which is given from the atom's centre. */
export function isExposed(atom: i32, x: f64, y: f64, z: f64): bool {
  const own = grown + BALL * atom;
  if (x === 0 && y === 0 && z === 0) x = 1;
  const scale = load<f64>(own, 24) / sqrt(x * x + y * y + z * z);
  for (let at = load<usize>(lists + 8 * atom), end = load<usize>(lists + 8 * atom, 4); at < end; at += 4) {
    const other = load<usize>(at);
    const dx = load<f64>(own) - load<f64>(other) + scale * x;
    const dy = load<f64>(own, 8) - load<f64>(other, 8) + scale * y;
    const dz = load<f64>(own, 16) - load<f64>(other, 16) + scale * z;
    if (dx * dx + dy * dy + dz * dz < load<f64>(other, 24) * load<f64>(other, 24) * (1 - 1e-12)) return false;
  }
  return true;
}
