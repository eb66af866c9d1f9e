import { checkAtoms, parseOption } from '@solvkit/core';
import type { PointCharges } from '@solvkit/core';
import { LENGTH } from './sphere-series';

/**
 * A molecule's charges, centred on the origin and scaled until the farthest is `reach` Å from it: the test set-up of
 * Xie, Volkmer & Ying (2016), section V, when `reach` is a little under the sphere's radius.
 */
export function fitCharges({ positions, charges }: PointCharges, reach: number): PointCharges {
  checkAtoms({ positions, charges });
  parseOption(LENGTH, reach, 'reach');
  const centre = [0, 1, 2].map(
    (axis) => charges.reduce((sum, _, i) => sum + positions[3 * i + axis], 0) / charges.length,
  );
  const centred = positions.map((x, k) => x - centre[k % 3]);
  const farthest = charges.reduce((most, _, i) => Math.max(most, Math.hypot(...centred.subarray(3 * i, 3 * i + 3))), 0);
  return { positions: centred.map((x) => (farthest > 0 ? (x * reach) / farthest : 0)), charges };
}
