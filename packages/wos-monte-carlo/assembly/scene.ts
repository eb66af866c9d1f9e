// The solute as src/scene.ts lays it out.

/** A ball is x, y, z and radius; x, y, z and radius² in single precision; and where its two lists begin and end. */
export const SINGLES: usize = 32;
export const CHARGES: usize = 48;
export const NEIGHBOURS: usize = 56;

/** The lists come in blocks of four items with five fields each, which src/ball-lists.ts describes. */
export const BLOCK: usize = 80;

/** For each cell, three addresses: its list of balls, the end of those that touch it, and the end of all. */
export let cells: usize = 0;
/** For each cell with an empty list, a lower bound on the distance to the solute. */
export let clearances: usize = 0;
/** Every ball that comes this near to a cell is in its list. */
export let reach: f64 = 0;
/** The grid is centred on the origin, and so is a sphere of this radius that holds the solute with room to spare. */
export let enclosing: f64 = 0;
let perCell: f64 = 0;
let countX: f64 = 0;
let countY: f64 = 0;
let countZ: f64 = 0;

export function readScene(header: usize): void {
  cells = usize(load<f64>(header, 0));
  clearances = usize(load<f64>(header, 8));
  reach = load<f64>(header, 16);
  enclosing = load<f64>(header, 24);
  perCell = 1 / load<f64>(header, 32);
  countX = load<f64>(header, 40);
  countY = load<f64>(header, 48);
  countZ = load<f64>(header, 56);
}

/** The index of a point's cell, or −1 beyond the grid. */
// @inline
export function cellAt(x: f64, y: f64, z: f64): i32 {
  const i = x * perCell + 0.5 * countX;
  const j = y * perCell + 0.5 * countY;
  const k = z * perCell + 0.5 * countZ;
  const within = i >= 0 && j >= 0 && k >= 0 && i < countX && j < countY && k < countZ;
  return within ? (i32(k) * i32(countY) + i32(j)) * i32(countX) + i32(i) : -1;
}

/** For a point beyond the grid, a lower bound on the distance to the solute. */
export function clearanceBeyond(x: f64, y: f64, z: f64): f64 {
  const dx = max(0, abs(x) - (0.5 * countX) / perCell);
  const dy = max(0, abs(y) - (0.5 * countY) / perCell);
  const dz = max(0, abs(z) - (0.5 * countZ) / perCell);
  return max(reach + sqrt(dx * dx + dy * dy + dz * dz), sqrt(x * x + y * y + z * z) - enclosing);
}
