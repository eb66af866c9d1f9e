// Meshes that do not come from atoms: those of cavities, and users' own.
import { InputError } from '@solvkit/core';
import { measureMesh, meshFault, triangleArea } from '@solvkit/geometry';
import type { OrientedMesh, Projection, TriangleMesh } from '@solvkit/geometry';
import { curvedMiddle, QUARTERS, rowsAt } from './nodes';

/** A closed mesh of the dielectric boundary. Without normals, they are estimated from the triangles. */
export interface GivenMesh extends TriangleMesh {
  readonly normals?: Float64Array;
}

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const CORNERS = [-1, 1].flatMap((a) =>
  [-GOLDEN, GOLDEN].flatMap((b) => [
    [0, a, b],
    [a, b, 0],
    [b, 0, a],
  ]),
);

/** An icosahedron's faces: the triples of corners that are all 2 apart, anticlockwise from outside. */
function icosahedron(): number[][] {
  const adjacent = (a: number, b: number) => Math.hypot(...CORNERS[a].map((x, k) => x - CORNERS[b][k])) < 2.1;
  const faces: number[][] = [];
  for (let a = 0; a < 12; a++)
    for (let b = a + 1; b < 12; b++)
      for (let c = b + 1; c < 12; c++) {
        if (!(adjacent(a, b) && adjacent(b, c) && adjacent(a, c))) continue;
        const [p, q, r] = [CORNERS[a], CORNERS[b], CORNERS[c]];
        const turn = p.reduce(
          (sum, x, k) => sum + x * (q[(k + 1) % 3] * r[(k + 2) % 3] - q[(k + 2) % 3] * r[(k + 1) % 3]),
          0,
        );
        faces.push(turn > 0 ? [a, b, c] : [a, c, b]);
      }
  return faces;
}

/** The unit sphere, with each side of an icosahedron cut into `parts` equal arcs. */
function unitSphere(parts: number): TriangleMesh {
  const positions: number[] = [];
  const triangles: number[] = [];
  const numbers = new Map<number, number>();
  const arc = Math.atan(2) / parts;
  icosahedron().forEach((face, faceNumber) => {
    const vertex = (i: number, j: number) => {
      const shares = [parts - i - j, i, j];
      // A point of a side is named by its corners alone, so that both faces find it.
      const used = [0, 1, 2].filter((k) => shares[k] > 0).sort((a, b) => face[a] - face[b]);
      const place = used.length === 3 ? 144 + faceNumber : 12 * face[used[0]] + face[used[used.length - 1]];
      const key = (place * (parts + 1) + shares[used[0]]) * (parts + 1) + (used.length === 3 ? shares[used[1]] : 0);
      if (!numbers.has(key)) {
        const point = [0, 1, 2].map((k) =>
          shares.reduce((sum, share, c) => sum + Math.sin(share * arc) * CORNERS[face[c]][k], 0),
        );
        numbers.set(key, positions.length / 3);
        positions.push(...point.map((x) => x / Math.hypot(...point)));
      }
      return numbers.get(key) as number;
    };
    for (let i = 0; i < parts; i++)
      for (let j = 0; i + j < parts; j++) {
        triangles.push(vertex(i, j), vertex(i + 1, j), vertex(i, j + 1));
        if (i + j + 1 < parts) triangles.push(vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1));
      }
  });
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

/** Into how many arcs an icosahedron's side is cut, for triangles of about this side on an ellipsoid. */
const partsFor = (semiAxes: readonly number[], edgeLength: number): number =>
  Math.max(2, Math.ceil((1.2 * Math.max(...semiAxes)) / edgeLength));

/** An ellipsoid about the origin, or the surface parallel to it at `offset` Å. */
export function ellipsoidMesh(semiAxes: readonly number[], edgeLength: number, offset = 0): OrientedMesh {
  const { positions, triangles } = unitSphere(
    partsFor(
      semiAxes.map((axis) => axis + offset),
      edgeLength,
    ),
  );
  const normals = positions.map((x, at) => x / semiAxes[at % 3]);
  normalise(normals);
  return { positions: positions.map((x, at) => x * semiAxes[at % 3] + offset * normals[at]), normals, triangles };
}

/** Along the ray from the centre. */
export const ontoEllipsoid =
  (semiAxes: readonly number[]): Projection =>
  (point, normal) => {
    const level = Math.hypot(...semiAxes.map((axis, k) => point[k] / axis));
    semiAxes.forEach((axis, k) => (normal[k] = (point[k] /= level) / axis ** 2));
    normalise(normal);
    return true;
  };

function normalise(vectors: Float64Array): void {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.hypot(vectors[at], vectors[at + 1], vectors[at + 2]) || 1;
    for (let k = 0; k < 3; k++) vectors[at + k] /= length;
  }
}

/** Each triangle's normal counts by its area over the squares of its two sides at the vertex: exact on a sphere. */
function estimatedNormals(mesh: TriangleMesh): Float64Array {
  const { positions: p, triangles } = mesh;
  const normals = new Float64Array(p.length);
  const facing = new Float64Array(3);
  const side2 = (a: number, b: number) => (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2;
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    if (triangleArea(mesh, triangle, facing) === 0) continue;
    for (let corner = 0; corner < 3; corner++) {
      const [a, b, c] = [0, 1, 2].map((k) => 3 * triangles[3 * triangle + ((corner + k) % 3)]);
      for (let k = 0; k < 3; k++) normals[a + k] += facing[k] / (side2(a, b) * side2(a, c));
    }
  }
  return normals;
}

/** Checks a user's mesh, turns it the right way out, and leaves out the vertices that no triangle has. */
export function checkedMesh(given: GivenMesh, name: string): OrientedMesh {
  const bad = given.positions.findIndex((x) => !Number.isFinite(x));
  if (bad >= 0)
    throw new InputError(`${name}: vertex ${Math.floor(bad / 3)} has a coordinate of ${given.positions[bad]}`);
  const fault = meshFault(given);
  if (fault) throw new InputError(`${name} is not a closed surface: ${fault}`);
  const triangles = measureMesh(given).volume < 0 ? given.triangles.toReversed() : given.triangles;
  const normals = estimatedNormals({ positions: given.positions, triangles });
  for (let at = 0; given.normals && at < normals.length; at += 3) {
    const stated = given.normals.subarray(at, at + 3);
    const along = stated[0] * normals[at] + stated[1] * normals[at + 1] + stated[2] * normals[at + 2];
    if (Math.abs(along) > 0) for (let k = 0; k < 3; k++) normals[at + k] = Math.sign(along) * stated[k];
  }
  normalise(normals);
  const used = [...new Set(triangles)];
  const numbers = new Map(used.map((vertex, index) => [vertex, index]));
  return {
    positions: rowsAt(given.positions, used),
    normals: rowsAt(normals, used),
    triangles: triangles.map((vertex) => numbers.get(vertex) as number),
  };
}

/** Cuts each triangle of a closed mesh into four, along the curved surface that its normals describe. */
export function subdivided(mesh: OrientedMesh): OrientedMesh {
  const count = mesh.positions.length / 3;
  const positions = new Float64Array(3 * (count + mesh.triangles.length / 2));
  const normals = new Float64Array(positions.length);
  const triangles = new Uint32Array(4 * mesh.triangles.length);
  positions.set(mesh.positions);
  normals.set(mesh.normals);
  const middles = new Map<number, number>();
  const middle = (a: number, b: number) => {
    const key = Math.min(a, b) * count + Math.max(a, b);
    if (!middles.has(key)) {
      const vertex = count + middles.size;
      curvedMiddle(mesh, a, b, positions, 3 * vertex);
      for (let k = 0; k < 3; k++) normals[3 * vertex + k] = normals[3 * a + k] + normals[3 * b + k];
      middles.set(key, vertex);
    }
    return middles.get(key) as number;
  };
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const [a, b, c] = mesh.triangles.subarray(at, at + 3);
    const six = [a, b, c, middle(a, b), middle(b, c), middle(c, a)];
    QUARTERS.forEach((index, k) => (triangles[4 * at + k] = six[index]));
  }
  normalise(normals);
  return { positions, normals, triangles };
}
