import type { PointCharges } from '@solvkit/core';

/** In kcal/(mol·e), one for each point. */
export interface Potentials {
  /** Infinite at a point that lies on a charge. */
  readonly potential: Float64Array;
  /** The potential less the charges' Coulomb potential in the solute's dielectric. */
  readonly reactionPotential: Float64Array;
}

/** Σ q/r at point `p` of `points`. */
export function coulombSum({ positions, charges }: PointCharges, points: Float64Array, p: number): number {
  const [x, y, z] = [points[3 * p], points[3 * p + 1], points[3 * p + 2]];
  let sum = 0;
  for (let j = 0; j < charges.length; j++) {
    if (charges[j] === 0) continue;
    sum +=
      charges[j] /
      Math.sqrt((x - positions[3 * j]) ** 2 + (y - positions[3 * j + 1]) ** 2 + (z - positions[3 * j + 2]) ** 2);
  }
  return sum;
}

/** ½ Σ q·φ. */
export const energyOf = ({ charges }: PointCharges, reactionPotential: Float64Array): number =>
  charges.reduce((sum, q, i) => sum + 0.5 * q * reactionPotential[i], 0);
