import { checkAtoms, finish, inChunks, InputError, resolveOptions } from '@solvkit/core';
import type { Balls, MeshArtifact, Steps } from '@solvkit/core';
import { filterMesh, grow, marchingCubes, meshComponents, nodePosition, remesh } from '@solvkit/geometry';
import type { Contour, Grid, MeshComponent, OrientedMesh } from '@solvkit/geometry';
import { measureUnionSteps } from '@solvkit/power-diagram';
import { traceRegion } from './accessible';
import type { AccessibleRegion } from './accessible';
import { classifyNodes } from './classify';
import { CrossingFinder } from './crossing';
import { latticeRound } from './lattice';
import { MESH_OPTIONS } from './options';
import { Projector } from './projector';

export interface MeshOptions {
  /** In Å; 1.4 if unset. */
  readonly probe?: number;
  /** The solvent-excluded (the default), the van der Waals or the accessible surface. */
  readonly surface?: 'ses' | 'vdw' | 'sas';
  /** The triangles' usual side, in Å; 0.7 if unset. It is kept below the radius of a typical atom. */
  readonly edgeLength?: number;
}

/** A closed, manifold, oriented mesh whose vertices and normals are exactly those of the surface. */
export interface SurfaceMesh extends MeshArtifact {
  readonly atoms: Int32Array;
  /** The connected pieces: outer ones first, and the largest first. */
  readonly components: readonly MeshComponent[];
  /** The index in `components` of each vertex. */
  readonly componentOf: Int32Array;
}

const MOST_VERTICES = 1e7;
const PER_STEP = 4096;
/** The longest side of a triangle and of a lattice's cell, over the radius of a typical atom. */
const LONGEST_EDGE = 1;
const COARSEST_LATTICE = 0.65;

/** The mean radius of the atoms that show, weighted by area. */
function typicalRadius({ touched: { radii }, probe }: AccessibleRegion): number {
  const moment = (power: number) => radii.reduce((sum, radius) => sum + radius ** power, 0);
  return moment(3) / moment(2) || probe;
}

function* checkSize(atoms: Balls, probe: number, spacing: number): Steps<void> {
  const vertices = (area: number) => (1.5 * area) / spacing ** 2;
  if (vertices(atoms.radii.reduce((sum, radius) => sum + 4 * Math.PI * (radius + probe) ** 2, 0)) < MOST_VERTICES)
    return;
  const needed = vertices((yield* measureUnionSteps(atoms, { probe })).area);
  if (needed < MOST_VERTICES) return;
  throw new InputError(
    `the mesh would have about ${needed.toExponential(1)} vertices, over the limit of ${MOST_VERTICES.toExponential()}; ask for a longer edge`,
  );
}

/** Puts each vertex of a contour where its edge of the lattice crosses the surface. */
function* placeVertices(
  region: AccessibleRegion,
  projector: Projector,
  grid: Grid,
  { edges, triangles }: Contour,
): Steps<OrientedMesh> {
  const crossings = new CrossingFinder(region);
  const count = edges.length / 2;
  const [positions, normals] = [new Float64Array(3 * count), new Float64Array(3 * count)];
  const [point, outside, normal] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  yield* inChunks('placing vertices', count, PER_STEP, (begin, end) => {
    for (let vertex = begin; vertex < end; vertex++) {
      const share = crossings.find(
        nodePosition(grid, edges[2 * vertex], point),
        nodePosition(grid, edges[2 * vertex + 1], outside),
      );
      // No entry is found when an end only grazes the solvent.
      for (let k = 0; k < 3; k++) point[k] += Math.min(1, share) * (outside[k] - point[k]);
      if (share > 1 || !projector.normalAt(point, normal)) projector.project(point, normal);
      for (let k = 0; k < 3; k++) {
        positions[3 * vertex + k] = point[k];
        normals[3 * vertex + k] = normal[k];
      }
    }
  });
  return { positions, normals, triangles };
}

/** Drops the specks that a lattice makes of a fin or a crevice thinner than its cells. A whole small atom stays. */
function withoutSpecks(mesh: OrientedMesh, { atoms, grownIndex }: AccessibleRegion, spacing: number): OrientedMesh {
  const { components, componentOf } = meshComponents(mesh);
  const kept = components.map(({ volume }) => Math.abs(volume) > spacing ** 3 / 2);
  if (kept.every(Boolean)) return mesh;
  const p = mesh.positions;
  for (let vertex = 0; vertex < componentOf.length; vertex++) {
    if (kept[componentOf[vertex]] || components[componentOf[vertex]].kind === 'void') continue;
    const { count, balls } = grownIndex.search(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2], 1e-6);
    kept[componentOf[vertex]] = count === 1 && atoms.radii[balls[0]] < 2 * spacing;
  }
  return filterMesh(mesh, (vertex) => kept[componentOf[vertex]]);
}

/** Gives a mesh on the surface its atoms and its components. */
export function* labelMesh(mesh: OrientedMesh, projector: Projector): Steps<SurfaceMesh> {
  const atoms = new Int32Array(mesh.positions.length / 3);
  const [point, normal] = [new Float64Array(3), new Float64Array(3)];
  yield* inChunks('naming atoms', atoms.length, 4 * PER_STEP, (begin, end) => {
    for (let vertex = begin; vertex < end; vertex++) {
      for (let k = 0; k < 3; k++) {
        point[k] = mesh.positions[3 * vertex + k];
        normal[k] = mesh.normals[3 * vertex + k];
      }
      atoms[vertex] = projector.atomAt(point, normal);
    }
  });
  return { kind: 'mesh', ...mesh, atoms, ...meshComponents(mesh) };
}

/** `meshSurface`, in steps that can be watched and cancelled. */
export function* meshSurfaceSteps(atoms: Balls, options: MeshOptions = {}): Steps<SurfaceMesh> {
  const { surface, probe, edgeLength } = resolveOptions(MESH_OPTIONS, { ...options }, 'options');
  checkAtoms(atoms);
  const region = yield* traceRegion(surface === 'sas' ? grow(atoms, probe) : atoms, surface === 'ses' ? probe : 0);
  const radius = typicalRadius(region);
  const spacing = Math.min(edgeLength, COARSEST_LATTICE * radius);
  yield* checkSize(region.atoms, region.probe, spacing);
  const grid = latticeRound(region.atoms, region.probe, spacing);
  const contour = yield* marchingCubes(grid, (yield* classifyNodes(region, grid)).data);
  const projector = new Projector(region);
  const rough = withoutSpecks(yield* placeVertices(region, projector, grid, contour), region, spacing);
  if (rough.triangles.length === 0) throw new InputError('the atoms are too small to show at this edge length');
  const even = yield* remesh(rough, Math.min(edgeLength, LONGEST_EDGE * radius), projector.tryProject);
  return yield* labelMesh(even, projector);
}

/**
 * A mesh of the solvent-excluded, van der Waals or accessible surface, voids included. Marching cubes over the exact
 * crossings of a lattice give its topology; its triangles are then evened out on the exact surface. Features thinner
 * than an edge may be lost.
 */
export function meshSurface(atoms: Balls, options?: MeshOptions): SurfaceMesh {
  return finish(meshSurfaceSteps(atoms, options));
}
