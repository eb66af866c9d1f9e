// The surface on a whole grid at once, by the kernels of assembly/, on threads. classify.ts and crossing.ts are their twins.
import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { createFlags, nodesBelow } from '@solvkit/geometry';
import type { Box, Grid, NodeFlags, Point } from '@solvkit/geometry';
import { createTeamSync, Layout } from '@solvkit/parallel';
import type { Kernel, Team } from '@solvkit/parallel';
import type { AccessibleRegion } from './accessible';
import { binaries } from './generated/wasm';

export interface GridMapOptions {
  readonly threads?: number;
  /** Balls whose nodes are wanted too, such as those that bar ions. */
  readonly others?: Balls;
}

/** The edges of a grid that lead from the solute to the solvent, by inner node. None starts on the grid's faces. */
export interface CutEdges {
  readonly count: number;
  /** The nodes at the two ends. */
  readonly inner: Int32Array;
  readonly outer: Int32Array;
  readonly axes: Uint8Array;
  /** The share of the edge up to the surface, and x, y and z of that point. */
  readonly fractions: Float64Array;
  readonly crossings: Float64Array;
}

export interface GridMap {
  /** 1 at the nodes in the solute, and 0 at the others. */
  readonly inside: NodeFlags;
  readonly inOthers?: NodeFlags;
  readonly edges: CutEdges;
}

type MapTeam = Team<Record<'mark' | 'classify' | 'count' | 'cut', Kernel>>;

const STAGE = 'mapping the surface';
const NODES_PER_STEP = 1e6;
const NODES_PER_THREAD = 2e5;
const EDGES_PER_STEP = 6e4;

/** The bytes that a thread needs for itself, and that `cut` needs for an edge. */
const BYTES = { thread: 256, edge: 65 };

function rowsOf({ positions, radii }: Balls): Float64Array {
  const rows = new Float64Array(4 * radii.length);
  for (let ball = 0; ball < radii.length; ball++) {
    for (let k = 0; k < 3; k++) rows[4 * ball + k] = positions[3 * ball + k];
    rows[4 * ball + 3] = radii[ball];
  }
  return rows;
}

/** The longest edge that reaches into a box. */
function longestEdge(grid: Grid, { min, max }: Box): number {
  const steps = grid.map((nodes, axis) => {
    const within = nodes.subarray(Math.max(0, nodesBelow(nodes, min[axis]) - 1), nodesBelow(nodes, max[axis]) + 1);
    return within.reduce((most, x, i) => (i > 0 ? Math.max(most, x - within[i - 1]) : 0), 0);
  });
  return Math.max(...steps);
}

/** Plans what assembly/tables.ts reads. */
function layOut({ atoms, grown, arcs, neighbours }: AccessibleRegion, grid: Grid, others: Balls | undefined) {
  const [layout, tables] = [new Layout(), new Map<number, Float64Array | Uint32Array>()];
  const place = (table: Float64Array | Uint32Array) => {
    const address = layout.reserve(table.byteLength);
    tables.set(address, table);
    return address;
  };
  const [atomsAt, grownAt] = [atoms, grown].map((balls) => place(rowsOf(balls)));
  const count = atoms.radii.length;
  const lists = new Uint32Array([...neighbours.values()].reduce((length, list) => length + list.length, 2 * count));
  const listsAt = place(lists);
  let filled = 2 * count;
  neighbours.forEach((list, atom) => {
    lists[2 * atom] = listsAt + 4 * filled;
    for (const other of list) lists[filled++] = grownAt + 32 * other;
    lists[2 * atom + 1] = listsAt + 4 * filled;
  });
  const rowEdges = layout.reserve(4 * (grid[1].length * grid[2].length + 1));
  const ofGrid = [...grid.map(place), ...grid.map((nodes) => nodes.length)];
  const ofArcs = [place(rowsOf(arcs.reaches)), arcs.reaches.radii.length, place(arcs.rows)];
  const header = place(Uint32Array.of(...ofGrid, atomsAt, grownAt, count, ...ofArcs, listsAt, rowEdges));
  return { layout, tables, header, rowEdges, atoms: atomsAt, others: others ? place(rowsOf(others)) : 0 };
}

/** Cuts as many planes at a time as have `EDGES_PER_STEP` edges, or one. `starts` gives the edges before each. */
function* gatherEdges(
  team: MapTeam,
  starts: readonly number[],
  out: number,
  cut: (first: number, planes: number, room: number) => void,
): Steps<CutEdges> {
  const count = starts[starts.length - 1];
  const [inner, outer, axes] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
  const [fractions, crossings] = [new Float64Array(count), new Float64Array(3 * count)];
  for (let first = 0, end; starts[first] < count; first = end) {
    yield { stage: 'cutting grid edges', fraction: starts[first] / count };
    while (starts[first + 1] === starts[first]) first++;
    for (end = first + 1; starts[end] < count && starts[end + 1] - starts[first] <= EDGES_PER_STEP;) end++;
    const [at, room] = [starts[first], starts[end] - starts[first]];
    cut(first, end - first, room);
    crossings.set(new Float64Array(team.buffer, out + 24 * room, 3 * room), 3 * at);
    fractions.set(new Float64Array(team.buffer, out + 48 * room, room), at);
    inner.set(new Int32Array(team.buffer, out + 56 * room, room), at);
    outer.set(new Int32Array(team.buffer, out + 60 * room, room), at);
    axes.set(new Uint8Array(team.buffer, out + 64 * room, room), at);
  }
  return { count, inner, outer, axes, fractions, crossings };
}

/** The kernels find no entry for an edge whose end only grazes the solvent. Those are asked about one by one. */
function mendGrazing(grid: Grid, edges: CutEdges, crossing: (a: Point, b: Point) => number): void {
  const [nx, ny] = grid.map((nodes) => nodes.length);
  const locate = (node: number) => [
    grid[0][node % nx],
    grid[1][Math.floor(node / nx) % ny],
    grid[2][Math.floor(node / nx / ny)],
  ];
  for (let edge = -1; (edge = edges.fractions.indexOf(2, edge + 1)) >= 0;) {
    const [a, b] = [locate(edges.inner[edge]), locate(edges.outer[edge])];
    const fraction = (edges.fractions[edge] = crossing(a, b));
    edges.crossings.set(
      a.map((x, k) => x + fraction * (b[k] - x)),
      3 * edge,
    );
  }
}

export function* mapGrid(
  region: AccessibleRegion,
  { bounds, crossing }: { readonly bounds: Box; readonly crossing: (a: Point, b: Point) => number },
  grid: Grid,
  { threads = 1, others }: GridMapOptions,
): Steps<GridMap> {
  const [nx, ny, nz] = grid.map((nodes) => nodes.length);
  const { layout, tables, header, ...at } = layOut(region, grid, others);
  // Rows are read sixteen nodes at a time, past their ends.
  const [inside, inOthers] = [true, others].map((wanted) => layout.reserve(wanted ? nx * ny * nz + 16 : 0));
  const used = Math.min(threads, (nx * ny * nz) / NODES_PER_THREAD);
  const spaces = layout.reserve(BYTES.thread * Math.max(1, Math.floor(used)));
  const out = layout.reserve(BYTES.edge * Math.max(EDGES_PER_STEP, 6 * nx * ny));
  const team: MapTeam = createTeamSync(binaries, { bytes: layout.bytes, threads: used });
  const overPlanes = (kernel: 'mark' | 'classify' | 'count', ...args: number[]) =>
    inChunks(STAGE, nz, NODES_PER_STEP / (nx * ny), (begin, end) =>
      team.run(kernel, end - begin, 1, begin, header, ...args),
    );
  const flagsAt = (address: number) => createFlags(grid, new Uint8Array(team.buffer, address, nx * ny * nz));
  try {
    for (const [address, { buffer, byteOffset, byteLength }] of tables)
      new Uint8Array(team.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
    const { probe } = region;
    if (others) yield* overPlanes('mark', inOthers, at.others, others.radii.length);
    if (probe > 0) yield* overPlanes('classify', inside, probe);
    else yield* overPlanes('mark', inside, at.atoms, region.atoms.radii.length);
    yield* overPlanes('count', inside);
    const before = new Uint32Array(team.buffer, at.rowEdges, ny * nz + 1);
    for (let row = 1; row < before.length; row++) before[row] += before[row - 1];
    const starts = Array.from({ length: nz + 1 }, (_, k) => before[k * ny]);
    const longest = (1 + 1e-6) * longestEdge(grid, bounds);
    const edges = yield* gatherEdges(team, starts, out, (first, planes, room) =>
      team.run('cut', planes, 1, first, header, inside, probe, longest, spaces, out, room),
    );
    mendGrazing(grid, edges, crossing);
    return { inside: flagsAt(inside), inOthers: others && flagsAt(inOthers), edges };
  } finally {
    team.close();
  }
}
