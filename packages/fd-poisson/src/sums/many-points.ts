// Potentials of all charges at many points, by the fast multipole method. Potentials are Gaussian here: e/Å.
import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import type { Point } from '@solvkit/geometry';
import { referencePotential } from '../solute/sources';
import type { Sources } from '../solute/sources';

/** The potential at each of some points, which are rows of x, y and z. */
export type PotentialAt = (points: Float64Array) => Steps<Float64Array>;

/** Far below any grid's error, even where the reaction potential is a small difference. */
export const SUM_TOLERANCE = 1e-6;

export function pointByPoint(at: (point: Point) => number): PotentialAt {
  return function* (points) {
    const values = new Float64Array(points.length / 3);
    yield* inChunks('setting the boundary', values.length, 256, (begin, end) => {
      for (let i = begin; i < end; i++) values[i] = at(points.subarray(3 * i, 3 * i + 3));
    });
    return values;
  };
}

/** What `referencePotential` gives, as four numbers for each point. Without `gradients` only the first holds. */
export function* referencePotentials(sources: Sources, points: Float64Array, gradients = false): Steps<Float64Array> {
  const count = sources.firstSample;
  const positions = sources.positions.subarray(0, 3 * count);
  const charges = sources.charges.subarray(0, count).map((q, i) => q / sources.dielectrics[i]);
  const sum = { sources: positions, charges, targets: points, tolerance: SUM_TOLERANCE, fields: gradients };
  const { potentials, fields } = yield* sumSteps(sum);
  const others = {
    ...sources,
    positions: sources.positions.subarray(3 * count),
    charges: sources.charges.subarray(count),
    dielectrics: sources.dielectrics.subarray(count),
    firstSample: 0,
  };
  const [xs, ys, zs] = [0, 1, 2].map((axis) => new Set(positions.filter((_, k) => k % 3 === axis)));
  const [values, out] = [new Float64Array(4 * potentials.length), new Float64Array(4)];
  yield* inChunks('summing over charges', potentials.length, 256, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const point = points.subarray(3 * i, 3 * i + 3);
      // The fast sum passes over a charge at the very point, where the potential must be infinite.
      const mayCoincide = xs.has(point[0]) && ys.has(point[1]) && zs.has(point[2]);
      values.set(referencePotential(mayCoincide ? sources : others, point, out), 4 * i);
      if (mayCoincide) continue;
      values[4 * i] += potentials[i];
      for (let k = 0; gradients && k < 3; k++) values[4 * i + 1 + k] -= fields[3 * i + k];
    }
  });
  return values;
}

export function referenceOf(sources: Sources): PotentialAt {
  return function* (points) {
    return (yield* referencePotentials(sources, points)).filter((_, k) => k % 4 === 0);
  };
}
