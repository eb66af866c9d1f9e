// The smoothed numerical surface of Rocchia et al. (2002). Distances are to the exact arcs, where the paper has dots.
import { checkAtoms, finish, inChunks, InputError, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { createFlags, marchingCubes, markBalls, nodePosition } from '@solvkit/geometry';
import type { Grid, NodeFlags } from '@solvkit/geometry';
import { traceRegion } from './accessible';
import type { AccessibleRegion } from './accessible';
import { latticeRound } from './lattice';
import { labelMesh } from './mesh';
import type { SurfaceMesh } from './mesh';
import { EXCLUDED_OPTIONS } from './options';
import { Projector } from './projector';

export interface SnsOptions {
  /** In Å; 1.4 if unset. */
  readonly probe?: number;
  /** Of the grid, in Å; 0.4 if unset. */
  readonly spacing?: number;
}

export interface SmoothedNumericalSurface {
  readonly grid: Grid;
  /** Bit k of a node is set if the midpoint of the edge from it along axis k is in the solute. */
  readonly midpoints: NodeFlags;
  /** The nodes with midpoints on both sides among their six, as indices into `midpoints.data`. */
  readonly boundaryNodes: Int32Array;
  /** x, y, z of each one's projection onto the true surface, in Å. */
  readonly boundaryPoints: Float64Array;
  /** How many cycles the surface took to grow. */
  readonly cycles: number;
  readonly mesh: SurfaceMesh;
}

/** A midpoint's bit, shifted by this, says that its distance has been measured. */
const MEASURED = 3;
const QUEUED = 64;
const PER_STEP = 4096;
const STAGE = 'growing the surface';

/** The midpoints of a grid's edges, which start as the van der Waals surface has them. */
class Midpoints {
  readonly flags: NodeFlags;
  readonly #grid: Grid;
  readonly #strides: number[];

  constructor(grid: Grid) {
    this.#grid = grid;
    this.flags = createFlags(grid);
    this.#strides = this.flags.stride;
  }

  *markAtoms(atoms: Balls, spacing: number): Steps<void> {
    for (let axis = 0; axis < 3; axis++) {
      const [x, y, z] = this.#grid.map((nodes, k) => (k === axis ? nodes.map((at) => at + spacing / 2) : nodes));
      yield* inChunks(STAGE, atoms.radii.length, PER_STEP * spacing ** 3, (begin, end) =>
        markBalls([x, y, z], this.flags, 1 << axis, atoms, begin, end),
      );
    }
  }

  /** How many of a node's six midpoints are in the solute. */
  inside(node: number): number {
    const { data } = this.flags;
    let count = 0;
    for (let axis = 0; axis < 3; axis++) {
      const before = node - this.#strides[axis];
      count += ((data[node] >> axis) & 1) + (before < 0 ? 0 : (data[before] >> axis) & 1);
    }
    return count;
  }

  *boundary(): Steps<number[]> {
    const nodes: number[] = [];
    yield* inChunks(STAGE, this.flags.size, 256 * PER_STEP, (begin, end) => {
      for (let node = begin; node < end; node++) if (this.inside(node) % 6 !== 0) nodes.push(node);
    });
    return nodes;
  }

  /** Turns in the midpoints round boundary nodes that no probe covers, until no new boundary node appears. */
  *grow(region: AccessibleRegion, spacing: number): Steps<number> {
    const { data } = this.flags;
    const [point, centre] = [new Float64Array(3), new Float64Array(3)];
    let added = yield* this.boundary();
    for (const node of added) data[node] |= QUEUED;
    const measure = (owner: number, axis: number, neighbour: number) => {
      if (data[owner] & ((1 | (1 << MEASURED)) << axis)) return;
      data[owner] |= 1 << (axis + MEASURED);
      nodePosition(this.#grid, owner, point)[axis] += spacing / 2;
      if (region.distance(point, region.probe, centre) <= region.probe) return;
      data[owner] |= 1 << axis;
      if (!(data[neighbour] & QUEUED)) added.push(neighbour);
      data[neighbour] |= QUEUED;
    };
    let cycles = 0;
    for (; added.length > 0; cycles++) {
      const nodes = added;
      added = [];
      yield* inChunks(STAGE, nodes.length, PER_STEP, (begin, end) => {
        for (const node of nodes.slice(begin, end)) {
          for (let axis = 0; axis < 3; axis++) {
            measure(node, axis, node + this.#strides[axis]);
            measure(node - this.#strides[axis], axis, node - this.#strides[axis]);
          }
        }
      });
    }
    for (let node = 0; node < data.length; node++) data[node] &= 7;
    return cycles;
  }
}

/** x, y, z of the foot and of the normal for each of `count` points, which `load` writes. */
function* projectAll(projector: Projector, count: number, load: (index: number, point: Float64Array) => void) {
  const [positions, normals] = [new Float64Array(3 * count), new Float64Array(3 * count)];
  const [point, normal] = [new Float64Array(3), new Float64Array(3)];
  yield* inChunks('projecting onto the surface', count, PER_STEP, (begin, end) => {
    for (let index = begin; index < end; index++) {
      load(index, point);
      projector.project(point, normal);
      positions.set(point, 3 * index);
      normals.set(normal, 3 * index);
    }
  });
  return { positions, normals };
}

/** `smoothedNumericalSurface`, in steps that can be watched and cancelled. */
export function* smoothedNumericalSurfaceSteps(
  atoms: Balls,
  options: SnsOptions = {},
): Steps<SmoothedNumericalSurface> {
  const specs = { probe: SOLUTE_FIELDS.probe, spacing: { ...EXCLUDED_OPTIONS.spacing, max: 4 } };
  const { probe, spacing } = resolveOptions(specs, { ...options }, 'options');
  checkAtoms(atoms);
  const grid = latticeRound(atoms, probe, spacing);
  const region = yield* traceRegion(atoms, probe);
  const midpoints = new Midpoints(grid);
  yield* midpoints.markAtoms(atoms, spacing);
  const cycles = yield* midpoints.grow(region, spacing);
  const boundaryNodes = new Int32Array(yield* midpoints.boundary());
  const projector = new Projector(region);
  const feet = yield* projectAll(projector, boundaryNodes.length, (i, point) =>
    nodePosition(grid, boundaryNodes[i], point),
  );

  // A boundary node is inside if it went outwards to the surface.
  const inside = midpoints.flags.data.map((bits) => Number(bits === 7));
  const other = new Float64Array(3);
  boundaryNodes.forEach((node, i) => {
    const way = nodePosition(grid, node, other).reduce(
      (sum, x, k) => sum + (feet.positions[3 * i + k] - x) * feet.normals[3 * i + k],
      0,
    );
    inside[node] = Number(way > 0);
  });
  const { edges, triangles } = yield* marchingCubes(grid, inside);
  if (triangles.length === 0) throw new InputError(`the atoms are too small to show on a grid of ${spacing} Å`);
  const vertices = yield* projectAll(projector, edges.length / 2, (vertex, point) => {
    nodePosition(grid, edges[2 * vertex], point);
    nodePosition(grid, edges[2 * vertex + 1], other);
    for (let k = 0; k < 3; k++) point[k] = (point[k] + other[k]) / 2;
  });
  const mesh = yield* labelMesh({ ...vertices, triangles }, projector);
  return { grid, midpoints: midpoints.flags, boundaryNodes, boundaryPoints: feet.positions, cycles, mesh };
}

/**
 * Grows the solvent-excluded surface on a grid from the van der Waals surface, as DelPhi does: midpoints next to the
 * boundary turn to solute if they are farther than a probe radius from the accessible surface. Boundary nodes are then
 * projected onto the true surface, and marching cubes give a mesh.
 */
export function smoothedNumericalSurface(atoms: Balls, options?: SnsOptions): SmoothedNumericalSurface {
  return finish(smoothedNumericalSurfaceSteps(atoms, options));
}
