import { ComputationError } from '@solvkit/core';

/** More orders than this would take gigabytes. It allows a charge at 0.999 99 of a sphere's radius. */
const MOST_ORDERS = 2 ** 23;

/** How many orders bring Σ n·tⁿ to rounding. The factor n is for the forces. */
export function ordersFor(t: number, most = MOST_ORDERS): number {
  const orders = 3 + Math.ceil(Math.log(1e-16 * (1 - t)) / Math.log(t));
  if (t < 1 && orders <= most) return orders;
  throw new ComputationError(`a charge is so near the surface that the series needs over ${most} terms`);
}

/** Roughly how much work goes between two checks for cancelling, in terms of a series. */
export const TERMS_PER_STEP = 2e6;
