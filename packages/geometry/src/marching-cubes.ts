import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Grid } from './grid';

/** A cube's corner has bit k set if it is at the far end of axis k. An edge is 3 × its near corner + its axis. */
const edgeBetween = (a: number, b: number) => 3 * (a & b) + ((a ^ b) >> 1);

/** The corners of each face, anticlockwise as seen from outside the cube. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const [u, v] = [1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
  return [[0, v, u | v, u], [0, u, u | v, v].map((corner) => corner | (1 << axis))];
});
const FACE_EDGES = FACES.map((corners) => corners.map((corner, k) => edgeBetween(corner, corners[(k + 1) % 4])));

/** Triangles that span a loop with no diagonal in a face of the cube, where the next cube might put one too. */
function span(loop: readonly number[]): number[] | undefined {
  if (loop.length < 3) return [];
  const last = loop.length - 1;
  const isFree = (a: number, b: number) =>
    b === a + 1 || !FACE_EDGES.some((edges) => edges.includes(loop[a]) && edges.includes(loop[b]));
  for (let apex = 1; apex < last; apex++) {
    if (!isFree(0, apex) || !isFree(apex, last)) continue;
    const [before, after] = [span(loop.slice(0, apex + 1)), span(loop.slice(apex))];
    if (before && after) return [...before, ...after, loop[0], loop[apex], loop[last]];
  }
  return undefined;
}

/** The triangles of a cube with these corners inside. Inside corners across a face's diagonal are always joined. */
function trianglesOf(corners: number): number[] {
  const next = new Map<number, number>();
  for (const [face, ring] of FACES.entries()) {
    const isIn = (k: number) => (corners >> ring[k % 4]) & 1;
    for (let leave = 0; leave < 4; leave++) {
      if (!isIn(leave) || isIn(leave + 1)) continue;
      let enter = leave + 1;
      while (!isIn(enter + 1)) enter++;
      next.set(FACE_EDGES[face][enter % 4], FACE_EDGES[face][leave]);
    }
  }
  const triangles: number[] = [];
  for (const first of next.keys()) {
    const loop: number[] = [];
    for (let edge = first; next.has(edge);) {
      loop.push(edge);
      edge = next.get(edge) as number;
      next.delete(loop[loop.length - 1]);
    }
    triangles.push(...(span(loop) as number[]));
  }
  return triangles;
}

const CASES: number[][] = [];
const NODES_PER_STEP = 5e5;

/** A surface that parts a grid's inside nodes from the rest, with a vertex on each edge between the two. */
export interface Contour {
  /** For each vertex, the index of its edge's inside node and then that of its outside node. */
  readonly edges: Int32Array;
  /** Anticlockwise as seen from outside. */
  readonly triangles: Uint32Array;
}

/**
 * Marching cubes. The surface is closed and manifold for any flags, as long as the grid's outermost nodes are outside.
 *
 * @param inside 1 or 0 for each node, x running fastest
 */
export function* marchingCubes(grid: Grid, inside: Uint8Array): Steps<Contour> {
  const [nx, ny, nz] = grid.map((nodes) => nodes.length);
  const layer = nx * ny;
  const strides = [1, nx, layer];
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (corner) => (corner & 1) + ((corner >> 1) & 1) * nx + (corner >> 2) * layer,
  );
  // The vertices on the edges of two layers of nodes. An entry is stale if its vertex is on another edge.
  const recent = new Int32Array(6 * layer).fill(-1);
  const edges: number[] = [];
  const triangles: number[] = [];
  const vertexOn = (node: number, axis: number): number => {
    const slot = 3 * (node % (2 * layer)) + axis;
    const known = recent[slot];
    if (known >= 0 && (edges[2 * known] === node || edges[2 * known + 1] === node)) return known;
    if (inside[node]) edges.push(node, node + strides[axis]);
    else edges.push(node + strides[axis], node);
    return (recent[slot] = edges.length / 2 - 1);
  };
  const marchRow = (row: number) => {
    for (let node = row, state = 0; node < row + nx - 1; node++) {
      const ahead = node + 1;
      state = (state >> 1) & 0x55;
      state |=
        (inside[ahead] << 1) |
        (inside[ahead + nx] << 3) |
        (inside[ahead + layer] << 5) |
        (inside[ahead + layer + nx] << 7);
      if (state === 0 || state === 255) continue;
      for (const edge of (CASES[state] ??= trianglesOf(state)))
        triangles.push(vertexOn(node + corners[(edge / 3) | 0], edge % 3));
    }
  };
  yield* inChunks('marching cubes', nz - 1, NODES_PER_STEP / layer, (begin, end) => {
    for (let k = begin; k < end; k++) for (let j = 0; j < ny - 1; j++) marchRow(k * layer + j * nx);
  });
  return { edges: new Int32Array(edges), triangles: new Uint32Array(triangles) };
}

/** Writes the position of a grid's node to `out`. */
export function nodePosition(grid: Grid, node: number, out: Float64Array): Float64Array {
  const row = (node / grid[0].length) | 0;
  const layer = (row / grid[1].length) | 0;
  out[0] = grid[0][node - row * grid[0].length];
  out[1] = grid[1][row - layer * grid[1].length];
  out[2] = grid[2][layer];
  return out;
}
