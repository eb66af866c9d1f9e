import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Grid, NodeFlags, Solid } from '@solvkit/geometry';

/** The grid's edges that have one end in the solute and one in the solvent. */
export interface CutEdges {
  readonly count: number;
  /** i, j and k of each edge's inner node. */
  readonly inner: Int32Array;
  readonly axes: Uint8Array;
  /** +1 if the outer node is the next along the axis, −1 if it is the one before. */
  readonly senses: Int8Array;
  /** The share of the edge that is in the solute. */
  readonly fractions: Float64Array;
}

const EDGES_PER_STEP = 2000;

/** Appends i, j, k, axis and sense of the cut edges that start from inner nodes in one plane. */
function scanPlane({ data, shape, stride }: NodeFlags, k: number, found: number[]): void {
  const [, row, plane] = stride;
  for (let j = 1; j < shape[1] - 1; j++) {
    for (let i = 1, node = k * plane + j * row + 1; i < shape[0] - 1; i++, node++) {
      if (!data[node]) continue;
      if (
        data[node - 1] &
        data[node + 1] &
        data[node - row] &
        data[node + row] &
        data[node - plane] &
        data[node + plane]
      )
        continue;
      for (let axis = 0; axis < 3; axis++) {
        for (let sense = -1; sense <= 1; sense += 2)
          if (!data[node + sense * stride[axis]]) found.push(i, j, k, axis, sense);
      }
    }
  }
}

/** Finds the cut edges, and exactly where the surface crosses each. The solute must clear the grid's faces. */
export function* findCutEdges(grid: Grid, inside: NodeFlags, solute: Solid): Steps<CutEdges> {
  const stage = 'cutting grid edges';
  const found: number[] = [];
  for (let k = 1; k < grid[2].length - 1; k++) {
    scanPlane(inside, k, found);
    yield { stage, fraction: 0 };
  }
  const count = found.length / 5;
  const edges = {
    count,
    inner: new Int32Array(3 * count),
    axes: new Uint8Array(count),
    senses: new Int8Array(count),
    fractions: new Float64Array(count),
  };
  const [a, b] = [new Float64Array(3), new Float64Array(3)];
  yield* inChunks(stage, count, EDGES_PER_STEP, (begin, end) => {
    for (let edge = begin; edge < end; edge++) {
      for (let k = 0; k < 3; k++) a[k] = b[k] = grid[k][(edges.inner[3 * edge + k] = found[5 * edge + k])];
      const axis = (edges.axes[edge] = found[5 * edge + 3]);
      const sense = (edges.senses[edge] = found[5 * edge + 4]);
      b[axis] = grid[axis][found[5 * edge + axis] + sense];
      edges.fractions[edge] = solute.crossing(a, b);
    }
  });
  return edges;
}
