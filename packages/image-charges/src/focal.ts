// Each point in an ellipsoid lies on a smaller one with the same foci. The smallest is the focal set: a disc, a segment
// or, in a sphere, the centre.
import type { Dielectrics } from './lines';

/** A cavity about the origin. */
export interface Ellipsoid extends Dielectrics {
  /** Along x, y and z, in Å. */
  readonly semiAxes: readonly [number, number, number];
}

/** The squared semi-axes of the focal set. */
export function focalSquares(semiAxes: readonly number[]): number[] {
  const shortest = Math.min(...semiAxes);
  return semiAxes.map((length) => (length - shortest) * (length + shortest));
}

/** The squared shortest semi-axis u of the confocal ellipsoid through a point: Σ xₖ²/(focalₖ + u) = 1. */
export function confocal(point: readonly number[], focal: readonly number[]): number {
  let u = Math.max(0, point[0] ** 2 - focal[0], point[1] ** 2 - focal[1], point[2] ** 2 - focal[2]);
  // Newton's method on 1/√Σ, which is concave and nearly straight, so it rises to the root without passing it.
  for (let iteration = 0; iteration < 200; iteration++) {
    let sum = 0;
    let slope = 0;
    for (let k = 0; k < 3; k++) {
      if (point[k] ** 2 === 0) continue;
      sum += point[k] ** 2 / (focal[k] + u);
      slope += (point[k] / (focal[k] + u)) ** 2;
    }
    const step = (2 * sum * (Math.sqrt(sum) - 1)) / slope;
    if (!(step > 1e-16 * u)) break;
    u += step;
  }
  return u;
}

/** Charges whose confocal ellipsoid is thinner than this share of the cavity are near the focal set. */
const NEAR = 0.2;

/** The indices of the points near the focal set. A sphere has none, since its image has a limit at the centre. */
export function nearFocalSet(positions: Float64Array, semiAxes: readonly number[]): number[] {
  const focal = focalSquares(semiAxes);
  const reach = Math.min((NEAR * Math.min(...semiAxes)) ** 2, Math.max(...focal));
  const near = [];
  for (let i = 0; i < positions.length; i += 3) {
    if (confocal([positions[i], positions[i + 1], positions[i + 2]], focal) < reach) near.push(i / 3);
  }
  return near;
}
