import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { OrientedMesh, Projection } from '@solvkit/geometry';

/** Points on a smooth surface, with their normals and the area that each stands for. */
export interface SurfaceRule {
  readonly positions: Float64Array;
  readonly normals: Float64Array;
  readonly weights: Float64Array;
  /** In Å² and Å³. */
  readonly area: number;
  readonly volume: number;
  /** ∫ H dA, in Å. */
  readonly meanCurvature: number;
}

const PER_STEP = 4096;

/**
 * A fourth-order rule for integrals over the surface that a mesh lies on. Sums over flat triangles are second order;
 * each triangle is also split in four on the surface, and the two sums are extrapolated.
 */
export function* surfaceRule(mesh: OrientedMesh, project: Projection): Steps<SurfaceRule> {
  const { triangles } = mesh;
  let count = mesh.positions.length / 3;
  const weights = new Float64Array(count + triangles.length / 2);
  const [p, n] = [mesh.positions, mesh.normals].map((known) => {
    const all = new Float64Array(3 * weights.length);
    all.set(known);
    return all;
  });
  const [point, normal] = [new Float64Array(3), new Float64Array(3)];
  const waiting = new Map<number, number>();
  const middle = (a: number, b: number): number => {
    const key = Math.min(a, b) * weights.length + Math.max(a, b);
    const known = waiting.get(key);
    if (known !== undefined) return (waiting.delete(key), known);
    for (let k = 0; k < 3; k++) {
      point[k] = p[3 * count + k] = (p[3 * a + k] + p[3 * b + k]) / 2;
      n[3 * count + k] = (n[3 * a + k] + n[3 * b + k]) / 2;
    }
    if (project(point, normal)) {
      p.set(point, 3 * count);
      n.set(normal, 3 * count);
    }
    waiting.set(key, count);
    return count++;
  };

  let meanCurvature = 0;
  const cross = (u: Float64Array, v: Float64Array, a: number, b: number, c: number, k: number) => {
    const [i, j] = [(k + 1) % 3, (k + 2) % 3];
    return (
      (u[3 * b + i] - u[3 * a + i]) * (v[3 * c + j] - v[3 * a + j]) -
      (u[3 * b + j] - u[3 * a + j]) * (v[3 * c + i] - v[3 * a + i])
    );
  };
  // 2H is the rate at which area grows as the surface moves along its normals, which needs no second derivative.
  const addTriangle = (a: number, b: number, c: number, share: number) => {
    let [twice, growth, length2] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const facing = n[3 * a + k] + n[3 * b + k] + n[3 * c + k];
      twice += facing * cross(p, p, a, b, c, k);
      growth += facing * (cross(n, p, a, b, c, k) + cross(p, n, a, b, c, k));
      length2 += facing * facing;
    }
    const scale = share / (Math.sqrt(length2) || 1);
    meanCurvature += (scale * growth) / 4;
    weights[a] += (scale * twice) / 6;
    weights[b] += (scale * twice) / 6;
    weights[c] += (scale * twice) / 6;
  };
  yield* inChunks('integrating', triangles.length / 3, PER_STEP, (begin, end) => {
    for (let at = 3 * begin; at < 3 * end; at += 3) {
      const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      addTriangle(a, b, c, -1 / 3);
      addTriangle(a, ab, ca, 4 / 3);
      addTriangle(b, bc, ab, 4 / 3);
      addTriangle(c, ca, bc, 4 / 3);
      addTriangle(ab, bc, ca, 4 / 3);
    }
  });
  let [area, volume] = [0, 0];
  for (let i = 0; i < count; i++) {
    area += weights[i];
    for (let k = 0; k < 3; k++) volume += (weights[i] * n[3 * i + k] * (p[3 * i + k] - p[k])) / 3;
  }
  return { positions: p, normals: n, weights, area, volume, meanCurvature };
}
