// Where a probe touches two bodies at once, by the recursive cubing of Rocchia et al. (2002), appendix A.
import type { Body } from './bodies';
import { centreOf, padded } from './bounds';
import { distance, dot, triple } from './vectors';

/** Cubes are halved down to this half-width, in Å. Probes so far apart leave ripples under 0.005 Å high. */
const FINEST = 0.08;

/** How near a probe's centre is put to the curve, in Å. */
export const ON_SEAM = 1e-7;

const [normalA, normalB] = [new Float64Array(3), new Float64Array(3)];

/** Moves a point by Newton's steps until it is `probe` from both bodies. False if it does not get there. */
function settle(a: Body, b: Body, probe: number, point: Float64Array): boolean {
  for (let step = 0; step < 12; step++) {
    const [toA, toB] = [probe - a.distance(point, normalA), probe - b.distance(point, normalB)];
    if (Math.abs(toA) + Math.abs(toB) < ON_SEAM) return true;
    const cos = dot(normalA, normalB);
    if (toA >= probe || toB >= probe || !(1 - cos * cos > 1e-6)) return false;
    for (let k = 0; k < 3; k++)
      point[k] += ((toA - cos * toB) * normalA[k] + (toB - cos * toA) * normalB[k]) / (1 - cos * cos);
  }
  return false;
}

/** Calls `visit` with closely spaced centres of a probe that rolls on both bodies. */
export function traceSeam(a: Body, b: Body, probe: number, visit: (centre: Float64Array) => void): void {
  const [first, second] = [padded(a.bounds, probe), padded(b.bounds, probe)];
  const min = triple((k) => Math.max(first.min[k], second.min[k]));
  const max = triple((k) => Math.min(first.max[k], second.max[k]));
  if (min.some((low, k) => low > max[k])) return;
  const point = new Float64Array(3);
  const search = (x: number, y: number, z: number, half: number): void => {
    [point[0], point[1], point[2]] = [x, y, z];
    const reach = Math.sqrt(3) * half;
    if (Math.abs(a.distance(point, normalA) - probe) > reach) return;
    if (Math.abs(b.distance(point, normalB) - probe) > reach) return;
    if (half <= FINEST) {
      if (settle(a, b, probe, point) && distance(point, [x, y, z]) <= reach) visit(point);
      return;
    }
    // Where two faces lie in one plane, the probe rolls on both without turning.
    if (half < probe / 4 && dot(normalA, normalB) > 1 - 1e-9) return;
    for (let corner = 0; corner < 8; corner++) {
      const side = (axis: number) => (((corner >> axis) & 1) - 0.5) * half;
      search(x + side(0), y + side(1), z + side(2), half / 2);
    }
  };
  const widest = Math.max(...max.map((high, k) => high - min[k]), FINEST);
  search(...centreOf({ min, max }), FINEST * 2 ** Math.ceil(Math.log2(widest / 2 / FINEST)));
}
