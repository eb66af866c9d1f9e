import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Grid, NodeFlags } from '@solvkit/geometry';
import type { CutEdges } from '@solvkit/surface';
import { SOLUTE, SOLVENT } from '../solute/regions';
import type { Regions } from '../solute/regions';
import { locateNode } from './stretched-grid';

const EDGES_PER_STEP = 2000;

/** +1 if the outer node is the next along the axis, −1 if it is the one before. */
export const senseOf = ({ inner, outer }: CutEdges, edge: number): number => (outer[edge] > inner[edge] ? 1 : -1);

/** Appends inner node, outer node and axis of the cut edges that start in one plane. */
function scanPlane({ data, stride }: NodeFlags, k: number, found: number[]): void {
  const [, row, plane] = stride;
  for (let node = k * plane; node < (k + 1) * plane; node++) {
    const own = data[node];
    if (own === SOLVENT) continue;
    const alongX = (own ^ data[node - 1]) | (own ^ data[node + 1]);
    const alongY = (own ^ data[node - row]) | (own ^ data[node + row]);
    if (!(alongX | alongY | (own ^ data[node - plane]) | (own ^ data[node + plane]))) continue;
    for (let side = 0; side < 6; side++) {
      const other = node + (side & 1 ? 1 : -1) * stride[side >> 1];
      if (data[other] === SOLVENT || data[other] > own) found.push(node, other, side >> 1);
    }
  }
}

/**
 * Finds the edges that join two regions, and exactly where each leaves the inner one. That is the solute if either is,
 * and never the solvent. The grid's faces must be in the solvent.
 *
 * @param midpoints give each edge wholly to the region that holds its middle
 */
export function* findCutEdges(grid: Grid, labels: NodeFlags, regions: Regions, midpoints: boolean): Steps<CutEdges> {
  const stage = 'cutting grid edges';
  const found: number[] = [];
  yield* inChunks(stage, grid[2].length - 2, 1, (k) => scanPlane(labels, k + 1, found));
  const count = found.length / 3;
  const edges = {
    count,
    inner: new Int32Array(count),
    outer: new Int32Array(count),
    axes: new Uint8Array(count),
    fractions: new Float64Array(count),
    crossings: new Float64Array(3 * count),
  };
  const [a, b] = [new Float64Array(3), new Float64Array(3)];
  yield* inChunks(stage, count, EDGES_PER_STEP, (begin, end) => {
    for (let edge = begin; edge < end; edge++) {
      locateNode(grid, (edges.inner[edge] = found[3 * edge]), a);
      locateNode(grid, (edges.outer[edge] = found[3 * edge + 1]), b);
      edges.axes[edge] = found[3 * edge + 2];
      const exact = regions.crossing(a, b, labels.data[edges.inner[edge]]);
      const fraction = (edges.fractions[edge] = midpoints ? Math.round(exact) : exact);
      for (let k = 0; k < 3; k++) edges.crossings[3 * edge + k] = a[k] + fraction * (b[k] - a[k]);
    }
  });
  return edges;
}

/** The cut edges that bound the region of the solute's own dielectric. */
export function soluteEdges({ count, inner }: CutEdges, labels: NodeFlags): Int32Array {
  const chosen = new Int32Array(count);
  let filled = 0;
  for (let edge = 0; edge < count; edge++) if (labels.data[inner[edge]] === SOLUTE) chosen[filled++] = edge;
  return chosen.subarray(0, filled);
}
