// The quadrature rule on a surface: one node at each vertex of its mesh.
import { triangleArea } from '@solvkit/geometry';
import type { OrientedMesh } from '@solvkit/geometry';

export interface Nodes {
  /** x, y, z of each, in Å. */
  readonly positions: Float64Array;
  /** Unit normals, out of the region that the surface encloses. */
  readonly normals: Float64Array;
  /** Each node's share of the curved surface, in Å², over 4π: with it, 1/r is Laplace's Green's function. */
  readonly weights: Float64Array;
}

/** A triangle whose corner's normal has a smaller cosine than this to its own lies over a crease. */
const CREASE = 0.5;

/** Writes the middle of the cubic that joins two vertices at right angles to their normals. */
export function curvedMiddle(
  { positions: p, normals: n }: OrientedMesh,
  a: number,
  b: number,
  out: Float64Array,
  at: number,
): void {
  let alongA = 0;
  let alongB = 0;
  for (let k = 0; k < 3; k++) {
    alongA += (p[3 * b + k] - p[3 * a + k]) * n[3 * a + k];
    alongB += (p[3 * b + k] - p[3 * a + k]) * n[3 * b + k];
  }
  for (let k = 0; k < 3; k++)
    out[at + k] = (p[3 * a + k] + p[3 * b + k]) / 2 + (alongB * n[3 * b + k] - alongA * n[3 * a + k]) / 8;
}

/** Three corners and the middles of the sides that leave them, as four triangles. */
export const QUARTERS = Uint32Array.of(0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5);

/**
 * A third of the curved area round each vertex. Flat triangles fall short by the square of their size, so four
 * quarters and the whole extrapolate to the fourth order. Beside a crease, the flat triangles give weight and normal.
 */
export function nodesOf(mesh: OrientedMesh): Nodes {
  const { positions, triangles } = mesh;
  const normals = mesh.normals.slice();
  const weights = new Float64Array(positions.length / 3);
  const flatSums = new Float64Array(positions.length);
  const creased = new Uint8Array(weights.length);
  const patch = { positions: new Float64Array(18), triangles: QUARTERS };
  const [facing, scratch] = [new Float64Array(3), new Float64Array(3)];
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const flat = triangleArea(mesh, triangle, facing);
    let smooth = true;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = triangles[3 * triangle + corner];
      let along = 0;
      for (let k = 0; k < 3; k++) {
        patch.positions[3 * corner + k] = positions[3 * vertex + k];
        flatSums[3 * vertex + k] += facing[k] / (12 * Math.PI);
        along += facing[k] * normals[3 * vertex + k];
      }
      curvedMiddle(mesh, vertex, triangles[3 * triangle + ((corner + 1) % 3)], patch.positions, 9 + 3 * corner);
      if (along >= CREASE * flat) continue;
      smooth = false;
      creased[vertex] = 1;
    }
    let quartered = 0;
    for (let quarter = 0; quarter < 4; quarter++) quartered += triangleArea(patch, quarter, scratch);
    const area = smooth ? (4 * quartered - flat) / 3 : flat;
    for (let corner = 0; corner < 3; corner++) weights[triangles[3 * triangle + corner]] += area / (12 * Math.PI);
  }
  for (let vertex = 0; vertex < weights.length; vertex++) {
    if (!creased[vertex]) continue;
    const length = Math.hypot(flatSums[3 * vertex], flatSums[3 * vertex + 1], flatSums[3 * vertex + 2]);
    if (length === 0) continue;
    weights[vertex] = length;
    for (let k = 0; k < 3; k++) normals[3 * vertex + k] = flatSums[3 * vertex + k] / length;
  }
  return { positions, normals, weights };
}

export const rowsAt = (rows: Float64Array, indices: readonly number[]): Float64Array =>
  new Float64Array(3 * indices.length).map((_, at) => rows[3 * indices[Math.floor(at / 3)] + (at % 3)]);

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** The boundary of the region between two surfaces, the inner one's nodes first. */
export function between(inner: Nodes, outer: Nodes): Nodes {
  return {
    positions: joined(inner.positions, outer.positions),
    normals: joined(
      inner.normals.map((entry) => -entry),
      outer.normals,
    ),
    weights: joined(inner.weights, outer.weights),
  };
}

/** The side, in Å, of a square with a node's area. */
export const sideOf = (weight: number): number => Math.sqrt(4 * Math.PI * weight);

/** The side, in Å, of a square with the mean area of a node. */
export const spacingOf = ({ weights }: Nodes): number =>
  sideOf(weights.reduce((sum, weight) => sum + weight, 0) / weights.length);

/** The component of each node's vector along its normal. */
export function alongNormals({ normals: n, weights }: Nodes, v: Float64Array): Float64Array {
  const along = new Float64Array(weights.length);
  for (let i = 0, at = 0; i < along.length; i++, at += 3)
    along[i] = n[at] * v[at] + n[at + 1] * v[at + 1] + n[at + 2] * v[at + 2];
  return along;
}
