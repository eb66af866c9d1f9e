import { BallIndex } from '@solvkit/geometry';
import { sideOf } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';

export type Vector = [number, number, number];

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const rowOf = (rows: Float64Array, row: number): Float64Array => rows.subarray(3 * row, 3 * row + 3);

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The x that solves (Σ v·vᵀ)·x = right. Along a direction that the vectors do not span, the sum is given a trace of stiffness. */
export function solveOuterSum(vectors: readonly ArrayLike<number>[], right: ArrayLike<number>): Vector {
  const trace = 1e-7 * vectors.reduce((sum: number, v) => sum + dot(v, v), 0) || 1;
  const rows = [0, 1, 2].map(
    (i) => [0, 1, 2].map((j) => vectors.reduce((sum: number, v) => sum + v[i] * v[j], i === j ? trace : 0)) as Vector,
  );
  const cofactors = [0, 1, 2].map((i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  return cofactors.map((cofactor) => dot(cofactor, right) / dot(cofactors[0], rows[0])) as Vector;
}

/** A node's neighbours are within this many of its sides, and their normals have at least this cosine to its own. */
export const NEXT = 1.6;
const SAME_SIDE = 0.3;

/** Finds the nodes near a point, and the gradient of a potential at a node. */
export class NodeIndex {
  readonly #nodes: Nodes;
  readonly #index: BallIndex;

  /** @param sides how near, in sides of a node, counts as near */
  constructor(nodes: Nodes, sides: number) {
    this.#nodes = nodes;
    this.#index = new BallIndex({
      positions: nodes.positions,
      radii: nodes.weights.map((weight) => sides * sideOf(weight)),
    });
  }

  /** −1 if no node is near. */
  nearest([x, y, z]: Float64Array): number {
    const { count, balls, offsets } = this.#index.search(x, y, z, 0);
    let [least, nearest] = [Infinity, -1];
    for (let hit = 0; hit < count; hit++) {
      const distance = Math.hypot(offsets[4 * hit], offsets[4 * hit + 1], offsets[4 * hit + 2]);
      if (distance < least) [least, nearest] = [distance, balls[hit]];
    }
    return nearest;
  }

  /** A node and those next to it on the same side of the surface. */
  around(node: number): number[] {
    const { positions, normals, weights } = this.#nodes;
    const [x, y, z] = rowOf(positions, node);
    const { count, balls, offsets } = this.#index.search(x, y, z, 0);
    const isNext = (other: number, hit: number) =>
      Math.hypot(offsets[4 * hit], offsets[4 * hit + 1], offsets[4 * hit + 2]) <= NEXT * sideOf(weights[node]) &&
      dot(rowOf(normals, other), rowOf(normals, node)) >= SAME_SIDE;
    return Array.from(balls.subarray(0, count)).filter(isNext);
  }

  /** Along the normal it is the flux. Along the surface it is fitted to the neighbours on the same side. */
  gradient(node: number, potential: Float64Array | undefined, flux: number): Vector {
    const { positions, normals } = this.#nodes;
    const [normal, here] = [rowOf(normals, node), rowOf(positions, node)];
    const [steps, right]: [ArrayLike<number>[], Vector] = [[normal], [0, 0, 0]];
    if (!potential) return [flux * normal[0], flux * normal[1], flux * normal[2]];
    for (const other of this.around(node)) {
      const offset = rowOf(positions, other).map((x, k) => x - here[k]);
      const [length, height] = [Math.sqrt(dot(offset, offset)), dot(offset, normal)];
      if (length === 0) continue;
      const step = [0, 1, 2].map((k) => (offset[k] - height * normal[k]) / length);
      const slope = (potential[other] - potential[node] - flux * height) / length;
      steps.push(step);
      for (let k = 0; k < 3; k++) right[k] += slope * step[k];
    }
    return solveOuterSum(steps, right).map((along, k) => along + flux * normal[k]) as Vector;
  }
}
