import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { OrderSums, Sources } from './order-sums';
import { TERMS_PER_STEP } from './orders';

/** Beyond this the harmonics' recurrence underflows, and the moments take tens of megabytes. */
export const MOST_MOMENT_ORDERS = 1000;

/** Where order n begins in an array over n and 0 ≤ m ≤ n. */
const row = (n: number) => (n * (n + 1)) / 2;

/**
 * The same sums from the charges' multipole moments, by the addition theorem: orders² for each charge, once, and
 * orders² for each direction. The harmonics are √((n − m)!/(n + m)!)·Pₙᵐ(cos θ)·e^(imφ).
 */
export class MomentSums implements OrderSums {
  readonly plain: Float64Array;
  readonly screened: Float64Array;
  readonly #sources: Sources;
  /** The harmonics of the last direction, and the two sets of moments: real and imaginary parts side by side. */
  readonly #harmonics: Float64Array;
  readonly #moments: Float64Array[];
  /** The two coefficients of the recurrence in n. */
  readonly #recurrence: Float64Array;
  /** Of the last call of `compute`. */
  readonly #direction = new Float64Array(3);
  #orders = 0;

  constructor(sources: Sources, orders: number) {
    const table = () => new Float64Array(2 * row(orders));
    this.#sources = sources;
    [this.plain, this.screened] = [new Float64Array(orders), new Float64Array(orders)];
    [this.#harmonics, this.#recurrence] = [table(), table()];
    this.#moments = sources.screening ? [table(), table()] : [table()];
    for (let n = 1; n < orders; n++) {
      for (let m = 0; m < n; m++) {
        this.#recurrence[2 * (row(n) + m)] = (2 * n - 1) / Math.sqrt(n * n - m * m);
        this.#recurrence[2 * (row(n) + m) + 1] = Math.sqrt(((n - 1) ** 2 - m * m) / (n * n - m * m));
      }
      this.#recurrence[2 * (row(n) + n)] = Math.sqrt(1 - 1 / (2 * n));
    }
  }

  *prepare(): Steps<this> {
    const { directions, distances, charges, screening } = this.#sources;
    const orders = this.plain.length;
    yield* inChunks('expanding the charges', charges.length, TERMS_PER_STEP / row(orders), (begin, end) => {
      for (let j = begin; j < end; j++) {
        this.#evaluate(directions, 3 * j, orders);
        const factors = [
          this.plain.map((_, n) => distances[j] ** n),
          ...(screening ? [screening(distances[j], orders)] : []),
        ];
        for (const [set, moments] of this.#moments.entries()) this.#add(moments, charges[j], factors[set]);
      }
    });
    return this;
  }

  /** Each m above 0 stands for −m too, and so counts twice. */
  #add(moments: Float64Array, charge: number, factors: Float64Array): void {
    const harmonics = this.#harmonics;
    for (let n = 0, at = 0; n < factors.length; n++) {
      const weight = charge * factors[n];
      moments[at] -= weight * harmonics[at];
      for (const end = at + 2 * n + 2; at < end; at++) moments[at] += 2 * weight * harmonics[at];
    }
  }

  #evaluate(directions: Float64Array, at: number, orders: number): void {
    const [x, y, z] = [directions[at], directions[at + 1], directions[at + 2]];
    const harmonics = this.#harmonics;
    const recurrence = this.#recurrence;
    harmonics[0] = 1;
    for (let n = 1, here = 2; n < orders; n++, here += 2) {
      // For m = n − 1 the second coefficient is zero, and what it multiplies is a harmonic of the order between.
      for (const end = here + 2 * n; here < end; here += 2) {
        const a = recurrence[here] * z;
        const b = recurrence[here + 1];
        const older = here - 4 * n + 2;
        harmonics[here] = a * harmonics[here - 2 * n] - b * harmonics[older];
        harmonics[here + 1] = a * harmonics[here - 2 * n + 1] - b * harmonics[older + 1];
      }
      const last = here - 2 * n - 2;
      harmonics[here] = recurrence[here] * (x * harmonics[last] - y * harmonics[last + 1]);
      harmonics[here + 1] = recurrence[here] * (x * harmonics[last + 1] + y * harmonics[last]);
    }
  }

  /** For each m, the recurrence in n is real and stays in two numbers, so no harmonic is stored. */
  compute(directions: Float64Array, at: number, orders: number): void {
    this.#orders = orders;
    for (let k = 0; k < 3; k++) this.#direction[k] = directions[at + k];
    const { plain, screened } = this;
    const recurrence = this.#recurrence;
    const first = this.#moments[0];
    const second = this.#moments[this.#moments.length - 1];
    const z = directions[at + 2];
    for (let n = 0; n < orders; n++) plain[n] = screened[n] = 0;
    for (let m = 0, re = 1, im = 0; m < orders; m++) {
      let here = m * (m + 3);
      if (m > 0) {
        const turned = recurrence[here] * (directions[at] * re - directions[at + 1] * im);
        im = recurrence[here] * (directions[at] * im + directions[at + 1] * re);
        re = turned;
      }
      for (let n = m, value = 1, older = 0; ;) {
        plain[n] += value * (first[here] * re + first[here + 1] * im);
        screened[n] += value * (second[here] * re + second[here + 1] * im);
        if (++n === orders) break;
        here += 2 * n;
        const next = recurrence[here] * z * value - recurrence[here + 1] * older;
        older = value;
        value = next;
      }
    }
  }

  /** A solid harmonic's derivatives are solid harmonics of the order below, with m the same, one more or one less. */
  gradient(weights: Float64Array, r: number, out: Float64Array): void {
    const harmonics = this.#harmonics;
    const [moments] = this.#moments;
    this.#evaluate(this.#direction, 0, this.#orders);
    out.fill(0);
    for (let n = 1, power = 1; n < this.#orders; n++, power *= r) {
      for (let m = 0; m <= n; m++) {
        const below = 2 * (row(n - 1) + m);
        const re = weights[n] * power * moments[2 * (row(n) + m)];
        const im = weights[n] * power * moments[2 * (row(n) + m) + 1];
        if (m < n) out[2] += Math.sqrt(n * n - m * m) * (re * harmonics[below] + im * harmonics[below + 1]);
        if (m < n - 1) {
          const up = (m === 0 ? -1 : -0.5) * Math.sqrt((n - m) * (n - m - 1));
          out[0] += up * (re * harmonics[below + 2] + im * harmonics[below + 3]);
          out[1] += up * (re * harmonics[below + 3] - im * harmonics[below + 2]);
        }
        if (m > 0) {
          const down = 0.5 * Math.sqrt((n + m) * (n + m - 1));
          out[0] += down * (re * harmonics[below - 2] + im * harmonics[below - 1]);
          out[1] -= down * (re * harmonics[below - 1] - im * harmonics[below - 2]);
        }
      }
    }
  }
}
