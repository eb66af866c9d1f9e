import type { Box, Grid } from '@solvkit/geometry';

/** Just beyond the core, the spacing doubles over this share of the solute's largest half-width. */
const STRETCH = 0.1;

/** The far boundary is at least this many of those half-widths beyond the core. */
const FAR = 15;

const halfWidths = ({ min, max }: Box): number[] => min.map((low, axis) => (max[axis] - low) / 2);

/**
 * Distances of the stretched nodes from the core's last. Steps grow faster the farther out they are, where the field
 * holds less energy, and their growth tends to none as the spacing shrinks, so that the whole grid converges.
 */
function margin(box: Box, spacing: number, ionRadius: number): number[] {
  const size = Math.max(...halfWidths(box));
  const distances = [];
  for (let step = spacing, distance = 0; distance < Math.max(FAR * size, 2 * ionRadius);) {
    step *= 1 + Math.min(1, (spacing / (STRETCH * size)) * (1 + distance / size));
    distances.push((distance += step));
  }
  return distances;
}

/** Nodes along each axis of the core, which clears the box by at least one step. */
const coreCounts = (box: Box, spacing: number) => halfWidths(box).map((half) => Math.ceil((2 * half) / spacing) + 3);

/** How many nodes `stretchedGrid` would have. */
export function nodeCount(box: Box, spacing: number, ionRadius: number): number {
  const layers = margin(box, spacing, ionRadius).length;
  return coreCounts(box, spacing).reduce((nodes, core) => nodes * (core + 2 * layers), 1);
}

/**
 * A grid that is uniform over the box and stretches geometrically beyond it, which reaches far into the solvent at
 * little cost and needs no focusing.
 */
export function stretchedGrid(box: Box, spacing: number, ionRadius: number): Grid {
  const distances = margin(box, spacing, ionRadius);
  const centre = box.min.map((low, axis) => (low + box.max[axis]) / 2);
  const [x, y, z] = coreCounts(box, spacing).map((count, axis) => {
    const core = Array.from({ length: count }, (_, i) => centre[axis] + (i - (count - 1) / 2) * spacing);
    return Float64Array.from([
      ...distances.map((d) => core[0] - d).reverse(),
      ...core,
      ...distances.map((d) => core[count - 1] + d),
    ]);
  });
  return [x, y, z];
}
