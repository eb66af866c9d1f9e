// The first kilobyte of a BallWorkspace's memory, by byte address. TypeScript and AssemblyScript both read this file.

// Whole numbers.
export const COUNT = 16;
/** How many balls have a positive radius. Only those get a slot. */
export const SLOTS = 20;
export const GRID_COUNT = 24;
/** How many times the balls have been sorted. */
export const SORTS = 28;
/** How many neighbours a thread's scratch space holds. */
export const CAPACITY = 32;
/** Set by a kernel that ran out of scratch space. */
export const OVERFLOW = 36;
export const SCRATCH_BYTES = 40;

// Addresses of arrays.
export const SCRATCH = 44;
export const POSITIONS = 48;
export const RADII = 52;
/** The ball in each slot. Slots are sorted by cell. */
export const BALLS = 56;
/** x, y, z and radius in each slot. */
export const ROWS = 60;
/** Four columns in single precision: x, y, z at the last sort, from the lowest corner, and the radius. */
export const ANCHORS = 64;
export const CELLS = 68;
export const STARTS = 72;
export const GRIDS = 76;
/** The stored neighbour lists, or 0 if none are kept. */
export const LISTS = 80;
/** Up to four addresses of a kernel's own inputs; 0 for one that is absent. */
export const INPUTS = 96;
/** Up to eight addresses of its outputs. */
export const OUTPUTS = 112;

// Doubles.
/** How much further than they must the neighbour lists reach, in Å. */
export const SKIN = 144;
/** The skin, and the anchors' rounding. */
export const SLACK = 152;
/** x, y, z of the lowest corner. */
export const CORNER = 160;

/** For each mask of four lanes, the byte shuffle that brings the chosen lanes to the front. */
export const SHUFFLES = 256;

export const MOST_GRIDS = 16;
export const GRID_BYTES = 128;
export const CELLS_PER_BALL = 4;
export const SPARE_CELLS = 512;
/** A stored list is its length and then its slots. One that would not fit is found afresh each time. */
export const LIST_BYTES = 768;
