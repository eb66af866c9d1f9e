import { finish, resolveOptions } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { CAP } from './caps';
import type { Caps } from './caps';
import { POINT_OPTIONS } from './options';
import { checkedProbe, sampleSpheres } from './sampled';
import type { SampledAreas, Sampler } from './sampled';

export interface PointOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
  /** Test points on each atom; 100 if unset. */
  readonly points?: number;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** x, y, z of points on the unit sphere, along a golden spiral from the north pole down. */
function spiral(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let k = 0; k < count; k++) {
    const z = 1 - (2 * k + 1) / count;
    points[3 * k] = Math.sqrt(1 - z * z) * Math.cos(k * GOLDEN_ANGLE);
    points[3 * k + 1] = Math.sqrt(1 - z * z) * Math.sin(k * GOLDEN_ANGLE);
    points[3 * k + 2] = z;
  }
  return points;
}

/** A point within this many spacings of the exposed region's edge, as measured by μ·x − g, may stand for both sides. */
const EDGE = 0.4;
/** The variance that each such point adds to the count: that of rounding to a whole number. */
const EDGE_VARIANCE = 1 / 12;

class Points implements Sampler {
  area = 0;
  error = 0;
  readonly #points: Float64Array;

  constructor(readonly resolution: number) {
    this.#points = spiral(resolution);
  }

  measure({ count, rows, bySize }: Caps): void {
    const points = this.#points;
    const share = (4 * Math.PI) / this.resolution;
    const edge = EDGE * Math.sqrt(share);
    let exposed = 0;
    let near = 0;
    for (let at = 0; at < points.length; at += 3) {
      let depth = -Infinity;
      for (let place = 0; place < count && depth < edge; place++) {
        const row = CAP * bySize[place];
        const height = rows[row] * points[at] + rows[row + 1] * points[at + 1] + rows[row + 2] * points[at + 2];
        depth = Math.max(depth, height - rows[row + 3]);
      }
      if (depth < 0) exposed++;
      if (Math.abs(depth) < edge) near++;
    }
    this.area = share * exposed;
    this.error = count === 0 ? 0 : share * Math.sqrt(EDGE_VARIANCE * (near + 0.5));
  }
}

export function shrakeRupleySteps(atoms: Balls, options: PointOptions = {}): Steps<SampledAreas> {
  const { points } = resolveOptions(POINT_OPTIONS, { points: options.points }, 'options');
  return sampleSpheres('testing points', atoms, checkedProbe(atoms, options.probe), new Points(points));
}

/** Accessible areas by counting exposed test points (Shrake & Rupley 1973), placed as FreeSASA 2 places them. */
export function shrakeRupleyAreas(atoms: Balls, options?: PointOptions): SampledAreas {
  return finish(shrakeRupleySteps(atoms, options));
}
