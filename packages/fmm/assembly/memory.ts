// AssemblyScript. Where things are: the records that src/workspace.ts writes, and each thread's scratch space.

/** The header, at a fixed address. */
const HEADER: usize = 1024;

// Byte offsets in a cell. An expansion's address is 0 where the cell needs none.
export const SIZE: usize = 24;
export const PARENT: usize = 32;
export const FIRST_CHILD: usize = 36;
export const CHILDREN: usize = 40;
export const FIRST_SOURCE: usize = 44;
export const END_SOURCE: usize = 48;
export const MULTIPOLE: usize = 52;
export const LOCAL: usize = 56;
export const ROTATION: usize = 60;
export const SHIFT_UP: usize = 64;
export const SHIFT_DOWN: usize = 68;
export const FIRST_ENTRY: usize = 72;
export const END_ENTRY: usize = 76;

/** A source is x, y, z, charge and dipole. */
export const SOURCE_BYTES: usize = 56;

// eslint-disable-next-line prefer-const -- set from outside
export let thread: i32 = 0;

// @inline
export function word(address: usize): usize {
  return <usize>load<u32>(address);
}

// @inline
export function kappa(): f64 {
  return load<f64>(HEADER);
}

/** The highest degree of a stored expansion. */
// @inline
export function topOrder(): i32 {
  return load<i32>(HEADER + 8);
}

// @inline
export function cellAt(index: usize): usize {
  return word(HEADER + 12) + 80 * index;
}

// @inline
export function sourceAt(index: usize): usize {
  return word(HEADER + 16) + SOURCE_BYTES * index;
}

/** A target's x. Its y, z, potential and field follow at steps of `column()`. */
// @inline
export function targetAt(index: usize): usize {
  return word(HEADER + 20) + 8 * index;
}

// @inline
export function column(): usize {
  return word(HEADER + 24);
}

/** An entry is a kind, then a range of sources, or else (with an order above the kind) a cell and two matrices. */
// @inline
export function entryAt(index: usize): usize {
  return word(HEADER + 28) + 16 * index;
}

/** A block is a leaf and a range of its targets. */
// @inline
export function blockAt(index: usize): usize {
  return word(HEADER + 32) + 12 * index;
}

/** For each term, the factor that normalises its harmonic, and 1/(n² − m²). */
// @inline
export function constants(): usize {
  return word(HEADER + 36);
}

// @inline
export function matrixAt(offset: usize): usize {
  return word(HEADER + 40) + offset;
}

/** One of this thread's five work areas. */
// @inline
export function scratch(area: usize): usize {
  return word(HEADER + 44) + word(HEADER + 48) * (5 * <usize>thread + area);
}

/** Where degree n starts in an expansion, whose terms (n, 0…n) each hold a cosine and a sine coefficient. */
// @inline
export function degreeAt(n: i32): usize {
  return <usize>(8 * n * (n + 1));
}
