import { finish, resolveOptions } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallWorkspace } from '@solvkit/geometry';
import { pointKernel } from './kernels';
import { POINT_OPTIONS } from './options';
import { checkedProbe, withTotals } from './sampled';
import type { SampledAreas } from './sampled';

export interface PointOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
  /** Test points on each atom; 100 if unset. */
  readonly points?: number;
  /** The most threads to use; one if unset. The result does not depend on it. */
  readonly threads?: number;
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

/** The points in single precision, as x, y and z of four at a time, the last repeated up to a multiple of 16. */
function inBlocks(points: Float64Array): Float64Array {
  const blocks = new Float32Array(48 * Math.ceil(points.length / 48));
  for (let k = 0; 3 * k < blocks.length; k++) {
    const point = Math.min(3 * k, points.length - 3);
    for (let axis = 0; axis < 3; axis++) blocks[12 * (k >> 2) + 4 * axis + (k & 3)] = points[point + axis];
  }
  return new Float64Array(blocks.buffer);
}

export function* shrakeRupleySteps(atoms: Balls, options: PointOptions = {}): Steps<SampledAreas> {
  const { points: count } = resolveOptions(POINT_OPTIONS, { points: options.points }, 'options');
  const probe = checkedProbe(atoms, options.probe);
  const { positions, radii } = atoms;
  const points = spiral(count);
  const share = (4 * Math.PI) / count;
  const inputs = [points, inBlocks(points), Float64Array.of(EDGE * Math.sqrt(share))];
  // The kernel gives counts of points, which are then scaled in place.
  const [areas, errors] = [new Float64Array(radii.length), new Float64Array(radii.length)];
  const settings = { probe, threads: options.threads, inputs, outputs: [areas, errors] };
  yield* new BallWorkspace(pointKernel(count), radii, settings).runOnce('testing points', positions);
  for (let atom = 0; atom < radii.length; atom++) {
    const perPoint = share * (radii[atom] + probe) * (radii[atom] + probe);
    areas[atom] *= perPoint;
    errors[atom] = perPoint * Math.sqrt(EDGE_VARIANCE * errors[atom]);
  }
  return withTotals(areas, errors);
}

/** Accessible areas by counting exposed test points (Shrake & Rupley 1973), placed as FreeSASA 2 places them. */
export function shrakeRupleyAreas(atoms: Balls, options?: PointOptions): SampledAreas {
  return finish(shrakeRupleySteps(atoms, options));
}
