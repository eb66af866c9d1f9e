// Meshes that are finer where the integrands peak: over shallow charges, and round an interface.
import type { Steps } from '@solvkit/core';
import { remesh } from '@solvkit/geometry';
import type { OrientedMesh, Projection } from '@solvkit/geometry';
import { curvedMiddle, QUARTERS } from './nodes';

/** How long edges should be at a point, as a share of their usual length. */
export type Grading = (x: number, y: number, z: number) => number;

/** An edge is halved if it is this many times too long. An even mesh's edges are 1.1 times their usual length. */
const TOO_LONG = 1.5;
/** The shortest that edges can be made, as a share of their usual length. Each round halves them once. */
export const LEAST_SHARE = 1e-3;
const MOST_ROUNDS = Math.ceil(-Math.log2(LEAST_SHARE)) + 2;

/** A triangle's corners are 0 to 2, and the middles of the sides that leave them 3 to 5. */
const ONE_CUT = [0, 3, 2, 3, 1, 2];
const TWO_CUTS = [3, 1, 4, 0, 3, 4, 0, 4, 2];

function cutTriangle(corners: readonly number[], middles: readonly number[], out: number[]): void {
  const cuts = middles.filter((middle) => middle >= 0).length;
  if (cuts === 0) return void out.push(...corners);
  const first = cuts === 2 ? middles.indexOf(-1) + 1 : middles.findIndex((middle) => middle >= 0);
  for (const k of [ONE_CUT, TWO_CUTS, QUARTERS][cuts - 1]) out.push((k < 3 ? corners : middles)[(first + k) % 3]);
}

/** The mesh with its long edges halved, or nothing if it has none. */
function halveLongEdges(
  mesh: OrientedMesh,
  lengths: Float64Array,
  usual: number,
  project: Projection,
): OrientedMesh | undefined {
  const { positions: p } = mesh;
  const [positions, normals, triangles] = [Array.from(p), Array.from(mesh.normals), [] as number[]];
  const [point, normal] = [new Float64Array(3), new Float64Array(3)];
  const known = new Map<number, number>();
  const middleOf = (a: number, b: number): number => {
    const wanted = (lengths[a] + lengths[b]) / 2;
    if (
      wanted >= usual ||
      Math.hypot(p[3 * a] - p[3 * b], p[3 * a + 1] - p[3 * b + 1], p[3 * a + 2] - p[3 * b + 2]) <= TOO_LONG * wanted
    )
      return -1;
    const key = Math.min(a, b) * lengths.length + Math.max(a, b);
    if (!known.has(key)) {
      curvedMiddle(mesh, a, b, point, 0);
      // Beside a crevice that the mesh has bridged, the nearest point of the surface may face the other way.
      const found =
        project(point, normal) &&
        normal.reduce((sum, along, k) => sum + along * (mesh.normals[3 * a + k] + mesh.normals[3 * b + k]), 0) > 0;
      known.set(key, found ? positions.length / 3 : -1);
      if (found) positions.push(...point);
      if (found) normals.push(...normal);
    }
    return known.get(key) as number;
  };
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const [a, b, c] = [mesh.triangles[at], mesh.triangles[at + 1], mesh.triangles[at + 2]];
    cutTriangle([a, b, c], [middleOf(a, b), middleOf(b, c), middleOf(c, a)], triangles);
  }
  if (positions.length === p.length) return undefined;
  return {
    positions: Float64Array.from(positions),
    normals: Float64Array.from(normals),
    triangles: Uint32Array.from(triangles),
  };
}

/** Halves edges until they follow the grading, with new vertices on the exact surface, and evens out the result. */
export function* graded(
  even: OrientedMesh,
  edgeLength: number,
  gradings: readonly Grading[],
  project: Projection,
): Steps<OrientedMesh> {
  let mesh = even;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    yield { stage: 'refining the mesh', fraction: round / MOST_ROUNDS };
    const finer = halveLongEdges(mesh, lengthsOn(mesh), edgeLength, project);
    if (!finer) break;
    mesh = yield* remesh(finer, lengthsOn(finer), project);
  }
  return mesh;

  function lengthsOn({ positions: p }: OrientedMesh): Float64Array {
    const shareAt = (at: number) =>
      gradings.reduce((least, grading) => Math.min(least, grading(p[at], p[at + 1], p[at + 2])), 1);
    return new Float64Array(p.length / 3).map((_, i) => edgeLength * shareAt(3 * i));
  }
}
