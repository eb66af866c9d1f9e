// Every series for a sphere is built from the charges' Legendre sums, order by order, along a direction.
import type { Steps } from '@solvkit/core';
import { ordersFor } from './orders';

/** Charges in the unit sphere. */
export interface Sources {
  /** The unit vector to each; z for one at the centre. */
  readonly directions: Float64Array;
  readonly distances: Float64Array;
  readonly charges: Float64Array;
  /** Another radial factor for each order, no larger than distanceⁿ, for a second set of sums. */
  readonly screening?: (distance: number, orders: number) => Float64Array;
}

export interface OrderSums {
  /** Σ q·distanceⁿ·Pₙ(cos θ), by order. */
  readonly plain: Float64Array;
  /** The same with `screening` in place of distanceⁿ. */
  readonly screened: Float64Array;
  /**
   * Fills the first `orders` sums for the direction at `at` in `directions`.
   *
   * @param decay what the caller's terms shrink by from one order to the next, so that deep charges may stop early
   */
  compute(directions: Float64Array, at: number, orders: number, decay: number): void;
  /** After `compute`: the gradient of Σ weightₙ·rⁿ·plainₙ at the distance r along that direction. */
  gradient(weights: Float64Array, r: number, out: Float64Array): void;
}

/** Splits rows of x, y, z into unit vectors and distances over `radius`. */
export function toPolar(positions: Float64Array, radius: number): Pick<Sources, 'directions' | 'distances'> {
  const [directions, distances] = [new Float64Array(positions.length), new Float64Array(positions.length / 3)];
  for (let i = 0; i < distances.length; i++) {
    const length = Math.sqrt(positions[3 * i] ** 2 + positions[3 * i + 1] ** 2 + positions[3 * i + 2] ** 2);
    distances[i] = length / radius;
    for (let k = 0; k < 3; k++) directions[3 * i + k] = length > 0 ? positions[3 * i + k] / length : Number(k === 2);
  }
  return { directions, distances };
}

/** Visits every charge for each direction: charges × orders. */
export class PairSums implements OrderSums {
  readonly plain: Float64Array;
  readonly screened: Float64Array;
  readonly #sources: Sources;
  readonly #factors: Float64Array[] = [];
  /** n/(n + 1), for the recurrence Pₙ₊₁ = x·Pₙ + n/(n + 1)·(x·Pₙ − Pₙ₋₁). */
  readonly #shares: Float64Array;
  readonly #direction = new Float64Array(3);
  #orders = 0;

  constructor(sources: Sources, orders: number) {
    this.#sources = sources;
    [this.plain, this.screened] = [new Float64Array(orders), new Float64Array(sources.screening ? orders : 0)];
    this.#shares = this.plain.map((_, n) => n / (n + 1));
  }

  *prepare(): Steps<this> {
    const { distances, screening } = this.#sources;
    for (let j = 0; screening && j < distances.length; j++) {
      this.#factors.push(screening(distances[j], Math.min(this.plain.length, ordersFor(distances[j], Infinity))));
      if (j % 64 === 0) yield { stage: 'expanding the charges', fraction: j / distances.length };
    }
    return this;
  }

  #cosine(j: number): number {
    const [{ directions }, own] = [this.#sources, this.#direction];
    return Math.max(
      -1,
      Math.min(1, own[0] * directions[3 * j] + own[1] * directions[3 * j + 1] + own[2] * directions[3 * j + 2]),
    );
  }

  compute(directions: Float64Array, at: number, orders: number, decay: number): void {
    const { distances, charges } = this.#sources;
    const { plain, screened } = this;
    const shares = this.#shares;
    for (let k = 0; k < 3; k++) this.#direction[k] = directions[at + k];
    this.#orders = orders;
    plain.fill(0, 0, orders);
    screened.fill(0, 0, orders);
    for (let j = 0; j < charges.length; j++) {
      const x = this.#cosine(j);
      const t = distances[j];
      const factors: Float64Array | undefined = this.#factors[j];
      // Finding where to stop costs as much as thirty terms.
      const count = Math.min(orders > 60 ? ordersFor(t * decay, Infinity) : orders, orders, factors?.length ?? orders);
      for (let n = 0, term = charges[j], previous = 0, power = 1; n < count; n++, power *= t) {
        plain[n] += power * term;
        if (factors) screened[n] += factors[n] * term;
        const next = x * term + shares[n] * (x * term - previous);
        previous = term;
        term = next;
      }
    }
  }

  gradient(weights: Float64Array, r: number, out: Float64Array): void {
    const { directions, distances, charges } = this.#sources;
    const shares = this.#shares;
    out.fill(0);
    for (let j = 0; j < charges.length; j++) {
      const x = this.#cosine(j);
      const t = distances[j];
      const count = Math.min(this.#orders, ordersFor(t * r, Infinity));
      // ∇ rⁿPₙ = rⁿ⁻¹(Pₙ′·towards the charge − Pₙ₋₁′·outward), and Pₙ′ = x·Pₙ₋₁′ + n·Pₙ₋₁.
      let towards = 0;
      let outward = 0;
      for (let n = 1, term = 1, previous = 0, slope = 0, power = charges[j] * t; n < count; n++, power *= t * r) {
        outward -= weights[n] * power * slope;
        slope = x * slope + n * term;
        towards += weights[n] * power * slope;
        const next = x * term + shares[n - 1] * (x * term - previous);
        previous = term;
        term = next;
      }
      for (let k = 0; k < 3; k++) out[k] += towards * directions[3 * j + k] + outward * this.#direction[k];
    }
  }
}
