import { ComputationError } from '@solvkit/core';
import type { Electrolyte } from '@solvkit/core';
import { besselKRatios } from '@solvkit/numerics';

/** A dielectric sphere about the origin, in a solvent whose ions stay `ionRadius` outside it. */
export interface Sphere
  extends
    Pick<Electrolyte, 'soluteDielectric' | 'solventDielectric'>,
    Partial<Pick<Electrolyte, 'kappa' | 'ionRadius'>> {
  /** In Å. */
  readonly radius: number;
}

/** More orders than this would take gigabytes. It allows a charge at 0.999 99 of the radius. */
const MOST_ORDERS = 2 ** 23;

/** How many orders bring Σ n·tⁿ to rounding. The factor n is for the forces. */
export function ordersFor(t: number): number {
  const orders = 3 + Math.ceil(Math.log(1e-18 * (1 - t)) / Math.log(t));
  if (t < 1 && orders <= MOST_ORDERS) return orders;
  throw new ComputationError(
    `a charge is so near the sphere's surface that the series needs over ${MOST_ORDERS} terms`,
  );
}

/**
 * How the sphere answers a multipole inside it, order by order (Kirkwood 1934). With a the radius and b where the
 * ions begin, a source (a/r)ⁿ⁺¹Pₙ makes
 * - `reflected`·(r/a)ⁿPₙ more inside,
 * - `transmitted`·(a/r)ⁿ⁺¹(1 + `returned`·(r/b)²ⁿ⁺¹)Pₙ in the shell,
 * - and beyond b what continues that as kₙ(κr).
 */
export class SphereResponse {
  readonly reflected: Float64Array;
  readonly #transmitted: Float64Array;
  readonly #returned: Float64Array;
  readonly #ratios: Float64Array;
  readonly #b: number;
  readonly #kappa: number;

  constructor({ radius, soluteDielectric, solventDielectric, kappa = 0, ionRadius = 0 }: Sphere, orders: number) {
    [this.#b, this.#kappa] = [radius + ionRadius, kappa];
    this.#ratios = besselKRatios(kappa * this.#b, orders);
    this.#returned = this.#ratios.map((ratio, n) => -ratio / (2 * n + 1 + ratio));
    this.reflected = new Float64Array(orders);
    this.#transmitted = new Float64Array(orders);
    for (let n = 0; n < orders; n++) {
      const echo = this.#returned[n] * (radius / this.#b) ** (2 * n + 1);
      // Potential and displacement are continuous at r = a. This is −εr∂/∂r of the shell's potential, over its value.
      const outward = (solventDielectric * (n + 1 - n * echo)) / (1 + echo);
      const denominator = soluteDielectric * n + outward;
      this.reflected[n] = (soluteDielectric * (n + 1) - outward) / denominator;
      this.#transmitted[n] = (soluteDielectric * (2 * n + 1)) / (denominator * (1 + echo));
    }
  }

  /** The potential at a distance r ≥ a, as multiples of the bare sources (a/r)ⁿ⁺¹Pₙ. */
  outside(r: number, orders: number): Float64Array {
    const b = this.#b;
    const weights = this.#transmitted.slice(0, orders);
    if (r <= b) return weights.map((weight, n) => weight * (1 + this.#returned[n] * (r / b) ** (2 * n + 1)));
    const ratios = besselKRatios(this.#kappa * r, orders);
    // The logarithm of kₙ(κr)/kₙ(κb), over its value without salt.
    for (let n = 0, screening = -this.#kappa * (r - b); n < orders; n++) {
      weights[n] *= (1 + this.#returned[n]) * Math.exp(screening);
      screening += Math.log1p((ratios[n] - this.#ratios[n]) / (this.#ratios[n] + 2 * n + 1));
    }
    return weights;
  }
}
