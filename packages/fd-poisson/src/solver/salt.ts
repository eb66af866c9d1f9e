import { COULOMB, GAS_CONSTANT } from '@solvkit/core';
import type { Ion } from '@solvkit/core';

const ONE_TO_ONE: readonly Ion[] = [1, -1].map((charge) => ({ charge, concentration: 1 }));

/** Exponents are capped here, so that a wild trial step stays finite in single precision. */
const LARGEST_EXPONENT = 60;

/** eˣ − 1 − x, without cancellation, and quickly for the many nodes where x is small. */
function bend(x: number): number {
  if (Math.abs(x) > 0.2) return Math.exp(Math.min(x, LARGEST_EXPONENT)) - 1 - x;
  return x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720))));
}

/**
 * How a neutral mixture of ions answers a Gaussian potential u, in e/Å. Their charge density is −ε·κ²·g(u)/4π, where
 * g(u) is u itself while u is small, and a sinh for a 1:1 salt.
 */
export class Salt {
  /** kT/e in one e/Å. */
  readonly reduced: number;
  /** −z·e/kT of each species, and its share of the ionic strength. */
  readonly #rates: Float64Array;
  readonly #shares: Float64Array;

  constructor(temperature: number, ions: readonly Ion[] = ONE_TO_ONE) {
    const present = ions.filter(({ charge, concentration }) => charge * concentration !== 0);
    const species = present.length > 0 ? present : ONE_TO_ONE;
    const strengths = Float64Array.from(species, ({ charge, concentration }) => concentration * charge ** 2);
    const total = strengths.reduce((sum, strength) => sum + strength);
    this.reduced = COULOMB / (GAS_CONSTANT * temperature);
    this.#rates = Float64Array.from(species, ({ charge }) => -charge * this.reduced);
    this.#shares = strengths.map((strength) => strength / total);
  }

  /** Writes ∫g du, g and dg/du to `out`. The first is the ions' excess pressure, over ε·κ²/4π. */
  respond(u: number, out: Float64Array): Float64Array {
    let pressure = 0;
    let density = u;
    let slope = 1;
    for (let i = 0; i < this.#rates.length; i++) {
      const rate = this.#rates[i];
      const excess = this.#shares[i] * bend(rate * u);
      pressure += excess / (rate * rate);
      density += excess / rate;
      slope += excess + this.#shares[i] * rate * u;
    }
    out[0] = pressure;
    out[1] = density;
    out[2] = slope;
    return out;
  }

  /** Roughly, the potential at which the ions are as dense as the linear equation makes them at u. */
  saturate(u: number): number {
    let steepest = 0;
    for (const rate of this.#rates) if (rate * u > steepest * u) steepest = rate;
    return Math.abs(steepest * u) < 0.1 ? u : Math.asinh(steepest * u) / steepest;
  }
}
