// Solutes as the paper's rule sees them: an electrostatic size A, and each point's signed distance p to the surface.
// A + p then stands for the distance from a sphere's centre (Fenley, Gordon & Onufriev 2008, figure 5).
import type { Balls, Steps } from '@solvkit/core';
import { ellipsoidSize, moleculeSize } from './size';

export interface Shape {
  readonly size: number;
  readonly isSphere: boolean;
  /** Negative inside. */
  height(point: Float64Array): number;
}

/** The signed distance to an ellipsoid, and the outward normal where it is nearest: the distance's gradient. */
export function ellipsoidHeight(
  semiAxes: readonly number[],
  point: ArrayLike<number>,
): { height: number; normal: number[] } {
  // The nearest point is pₖaₖ²/(aₖ² + t), at the t > −a² of the shortest axis that puts it on the surface. A point
  // in the plane across that axis is nudged off it, so that there always is such a t. Here s is t + a².
  const least = Math.min(...semiAxes);
  const nudged = semiAxes.map((length, k) => (length === least && Math.abs(point[k]) < 1e-100 ? 1e-100 : point[k]));
  const slopes = (s: number) => semiAxes.map((length, k) => nudged[k] / (s + (length - least) * (length + least)));
  let [low, high] = [1e-101 * least, 2 * Math.max(...semiAxes) * Math.hypot(...nudged)];
  for (let halving = 0; halving < 64; halving++) {
    const middle = Math.sqrt(low * high);
    if (Math.hypot(...slopes(middle).map((slope, k) => slope * semiAxes[k])) > 1) low = middle;
    else high = middle;
  }
  const direction = slopes(high);
  const length = Math.hypot(...direction);
  return { height: (high - least * least) * length, normal: direction.map((x) => x / length) };
}

export function cavityShape(semiAxes: readonly number[]): Shape {
  const isSphere = new Set(semiAxes).size === 1;
  const height = (point: Float64Array) =>
    isSphere ? Math.hypot(point[0], point[1], point[2]) - semiAxes[0] : ellipsoidHeight(semiAxes, point).height;
  return { size: isSphere ? semiAxes[0] : ellipsoidSize(semiAxes), isSphere, height };
}

/** @param surfaceSteps `excludedSurfaceSteps`, which is loaded only for a molecule */
export function* moleculeShape(
  balls: Balls,
  probe: number,
  surfaceSteps: typeof import('@solvkit/surface').excludedSurfaceSteps,
): Steps<Shape> {
  const surface = yield* surfaceSteps(balls, { probe });
  return { size: moleculeSize(balls).size, isSphere: false, height: (point) => surface.nearest(point).distance };
}
