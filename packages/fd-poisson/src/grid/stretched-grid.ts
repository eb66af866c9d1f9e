import type { Box, Grid } from '@solvkit/geometry';

/** Where a grid's nodes go. The number along x is always a multiple of four, which the kernels need. */
export interface GridPlan {
  /** Over this box the grid is uniform. */
  readonly box: Box;
  /** Just beyond it, the spacing doubles over this share of its largest half-width. With none, the grid ends there. */
  readonly stretch?: number;
  /** The grid reaches at least this far beyond the box, in Å. */
  readonly reach: number;
}

/** The far boundary is at least this many of the box's largest half-widths beyond it. */
const FAR = 15;

/** A step exceeds the last by at most this share, over the plan's `stretch`. */
const STEEPEST = 0.1;

const halfWidths = ({ min, max }: Box): number[] => min.map((low, axis) => (max[axis] - low) / 2);

/**
 * Distances of the stretched nodes from the core's last. Steps grow faster the farther out they are, where the field
 * holds less energy, and their growth tends to none as the spacing shrinks, so that the whole grid converges.
 */
function margin({ box, stretch, reach }: GridPlan, spacing: number): number[] {
  const size = Math.max(...halfWidths(box));
  const distances = [];
  for (let step = spacing, distance = 0; stretch && distance < Math.max(FAR * size, reach);) {
    step *= 1 + Math.min(STEEPEST, (spacing / size) * (1 + distance / size)) / stretch;
    distances.push((distance += step));
  }
  return distances;
}

/** Nodes along each axis of the core, which clears the box by at least one step and holds the widest stencil. */
const coreCounts = (box: Box, spacing: number) =>
  halfWidths(box).map((half) => Math.max(8, Math.ceil((2 * half) / spacing) + 3));

/** How many nodes `stretchedGrid` would have, at most. */
export function nodeCount(plan: GridPlan, spacing: number): number {
  const layers = margin(plan, spacing).length;
  return coreCounts(plan.box, spacing).reduce((nodes, core, axis) => nodes * (core + 2 * layers + (axis ? 0 : 3)), 1);
}

/**
 * A grid that is uniform over the box and stretches geometrically beyond it, which reaches far into the solvent at
 * little cost and needs no focusing.
 */
export function stretchedGrid(plan: GridPlan, spacing: number): Grid {
  const { box } = plan;
  const distances = margin(plan, spacing);
  const centre = box.min.map((low, axis) => (low + box.max[axis]) / 2);
  const [x, y, z] = coreCounts(box, spacing).map((count, axis) => {
    const core = Array.from({ length: count }, (_, i) => centre[axis] + (i - (count - 1) / 2) * spacing);
    const nodes = [
      ...distances.map((d) => core[0] - d).reverse(),
      ...core,
      ...distances.map((d) => core[count - 1] + d),
    ];
    while (axis === 0 && nodes.length % 4 !== 0) nodes.push(2 * nodes[nodes.length - 1] - nodes[nodes.length - 2]);
    return Float64Array.from(nodes);
  });
  return [x, y, z];
}

/** How far apart neighbours along x, y and z are in a grid's arrays. */
export const stridesOf = ([x, y]: Grid): number[] => [1, x.length, x.length * y.length];

/** Writes the coordinates of a node, given by its place in the grid's arrays. */
export function locateNode([x, y, z]: Grid, node: number, out: Float64Array): Float64Array {
  const row = Math.floor(node / x.length);
  out[0] = x[node - row * x.length];
  out[1] = y[row % y.length];
  out[2] = z[Math.floor(row / y.length)];
  return out;
}
