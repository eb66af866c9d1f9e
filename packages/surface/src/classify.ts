import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { createFlags, forRowsInBall, markBalls } from '@solvkit/geometry';
import type { Grid, NodeFlags } from '@solvkit/geometry';
import type { AccessibleRegion } from './accessible';

/** Inside a grown atom, and so solute unless a probe turns out to cover it. */
const SHELL = 1;
/** Inside an atom, where no probe can come. */
const CORE = 2;

const STAGE = 'mapping the surface';
const NODES_PER_STEP = 2e5;

/**
 * Which nodes of a grid are in the solute. As in Rocchia et al. (2002), a node between the van der Waals and the
 * accessible surface is solvent if it is within a probe radius of the latter. Here that surface's exact patches and
 * arcs each clear the nodes near them, so no node has to search.
 */
export function* classifyNodes(region: AccessibleRegion, grid: Grid): Steps<NodeFlags> {
  const { atoms, grown, arcs, probe } = region;
  const flags = createFlags(grid);
  const { data } = flags;
  const [xs] = grid;
  const count = atoms.radii.length;
  const finest = xs.reduce((least, x, i) => (i > 0 ? Math.min(least, x - xs[i - 1]) : least), Infinity);
  const perStep = Math.min(1024, NODES_PER_STEP / ((2 * (probe + 2)) / finest) ** 3);
  if (probe === 0) {
    yield* inChunks(STAGE, count, perStep, (begin, end) => markBalls(grid, flags, 1, atoms, begin, end));
    return flags;
  }
  yield* inChunks(STAGE, count, perStep, (begin, end) => {
    markBalls(grid, flags, SHELL, grown, begin, end);
    markBalls(grid, flags, CORE, atoms, begin, end);
  });

  const [point, scratch, foot] = [new Float64Array(3), new Float64Array(3), new Float64Array(2)];
  let element = 0;
  let neighbours: readonly number[] = [];
  const clearUnderPatch = (begin: number, end: number, row: number, y: number, z: number) => {
    point[1] = y;
    point[2] = z;
    for (let i = begin; i < end; i++) {
      if (data[row + i] !== SHELL) continue;
      point[0] = xs[i];
      if (region.project(element, neighbours, point, scratch)) data[row + i] = 0;
    }
  };
  const clearAlongArc = (begin: number, end: number, row: number, y: number, z: number) => {
    point[1] = y;
    point[2] = z;
    for (let i = begin; i < end; i++) {
      if (data[row + i] !== SHELL) continue;
      point[0] = xs[i];
      arcs.toFrame(element, point, scratch);
      if (arcs.distance2(element, scratch, foot) <= probe * probe) data[row + i] = 0;
    }
  };
  yield* inChunks(STAGE, arcs.reaches.radii.length, perStep, (begin, end) => {
    for (element = begin; element < end; element++) forRowsInBall(grid, arcs.reaches, element, clearAlongArc);
  });
  const touched = [...region.neighbours];
  yield* inChunks(STAGE, touched.length, perStep, (begin, end) => {
    for ([element, neighbours] of touched.slice(begin, end)) forRowsInBall(grid, grown, element, clearUnderPatch);
  });
  yield* inChunks(STAGE, data.length, 20 * NODES_PER_STEP, (begin, end) => {
    for (let node = begin; node < end; node++) data[node] &= SHELL;
  });
  return flags;
}
