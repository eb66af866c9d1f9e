import { BallIndex } from '@solvkit/geometry';
import { sideOf } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';

/** Nodes nearer than this many of their sides are close. Neighbours in an even mesh are 1.07 apart. */
const CLOSE = 0.6;

export const closeReach = (first: number, second: number): number => (CLOSE * (sideOf(first) + sideOf(second))) / 2;

/** The potential of a unit charge spread through a ball of radius `reach`. */
export const softInverse = (r: number, reach: number): number =>
  r < reach ? (3 - (r / reach) ** 2) / (2 * reach) : 1 / r;

/** What to add to the sums over points, for one ordered pair of nodes. */
export interface ClosePair {
  readonly target: number;
  readonly source: number;
  /** To 1/r. */
  readonly single: number;
  /** To minus its derivative along the source's normal. */
  readonly double: number;
}

/**
 * The two sides of a thin fin, or the ends of a sliver, can be far closer than their nodes are wide. As points they
 * would feel each other without bound, so here each sees the other as a small ball.
 */
export function closePairs({ positions: p, normals: n, weights }: Nodes): ClosePair[] {
  const radii = weights.map((weight) => closeReach(weight, 0));
  const index = new BallIndex({ positions: p, radii });
  const pairs: ClosePair[] = [];
  for (const target of index.order) {
    const { count, balls, offsets } = index.search(p[3 * target], p[3 * target + 1], p[3 * target + 2], radii[target]);
    for (let hit = 0; hit < count; hit++) {
      const source = balls[hit];
      if (source === target) continue;
      const [x, y, z] = offsets.subarray(4 * hit, 4 * hit + 3);
      const [r, reach] = [Math.hypot(x, y, z), radii[source] + radii[target]];
      const inverse = r > 0 ? 1 / r : 0;
      const height = x * n[3 * source] + y * n[3 * source + 1] + z * n[3 * source + 2];
      pairs.push({
        target,
        source,
        single: softInverse(r, reach) - inverse,
        double: height * (reach ** -3 - inverse ** 3),
      });
    }
  }
  return pairs;
}
