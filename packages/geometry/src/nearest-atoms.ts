import { InputError } from '@solvkit/core';
import type { Balls } from '@solvkit/core';
import { BallIndex } from './ball-index';

/** For each point, the ball whose sphere is nearest. */
export function nearestAtoms(balls: Balls, points: Float64Array): Int32Array {
  const index = new BallIndex(balls);
  if (index.order.length === 0) throw new InputError('no atom has a radius');
  if (!points.every(Number.isFinite)) throw new InputError('every point must be finite');
  return new Int32Array(points.length / 3).map((_, i) => {
    for (let reach = 1; ; reach *= 2) {
      const { count, balls: found, offsets } = index.search(points[3 * i], points[3 * i + 1], points[3 * i + 2], reach);
      const gap = (hit: number) =>
        Math.hypot(offsets[4 * hit], offsets[4 * hit + 1], offsets[4 * hit + 2]) - offsets[4 * hit + 3];
      let nearest = 0;
      for (let hit = 1; hit < count; hit++) if (gap(hit) < gap(nearest)) nearest = hit;
      if (count > 0) return found[nearest];
    }
  });
}
