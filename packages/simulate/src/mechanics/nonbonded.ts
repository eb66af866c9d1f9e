// Lennard-Jones and Coulomb terms, as functions of s = r². At the cutoff each loses its tangent in s, so that it and
// its force end at zero. Below the softening distance it goes on along its tangent, so that it stays finite.
import { COULOMB } from '@solvkit/core';
import type { Pairs } from './pair-list';

export interface PairSettings {
  /** `distance` multiplies the permittivity by the distance in Å. */
  readonly dielectric: 'distance' | 'constant';
  readonly permittivity: number;
  /** In Å; Infinity for none. */
  readonly cutoff: number;
  /** In Å; 0 for none. */
  readonly softening: number;
}

/** In e, Da, Å and kcal/mol, with an entry for each atom. */
export interface AtomParameters {
  readonly charges: Float64Array;
  readonly masses: Float64Array;
  readonly sigmas: Float64Array;
  readonly epsilons: Float64Array;
}

export class PairEnergy {
  readonly #charges: Float64Array;
  readonly #sigmas: Float64Array;
  readonly #rootEpsilons: Float64Array;
  readonly #settings: PairSettings;

  constructor({ charges, sigmas, epsilons }: AtomParameters, settings: PairSettings) {
    this.#charges = charges;
    this.#sigmas = sigmas;
    this.#rootEpsilons = epsilons.map(Math.sqrt);
    this.#settings = settings;
  }

  /** The two energies of these pairs, each times its factor. Adds their gradient. */
  sum(
    { starts, partners }: Pairs,
    positions: Float64Array,
    gradient: Float64Array,
    factors = { coulomb: 1, lennardJones: 1 },
  ): [number, number] {
    const { dielectric, permittivity, cutoff, softening } = this.#settings;
    const charges = this.#charges;
    const sigmas = this.#sigmas;
    const rootEpsilons = this.#rootEpsilons;
    const power = dielectric === 'distance' ? 1 : 0.5;
    const last = cutoff * cutoff;
    const least = Math.max(softening * softening, 1e-12);
    // The tangent of s⁻ⁿ at the cutoff is level − s·fall.
    const [level12, level6, levelQ] = [6, 3, power].map((exponent) => (exponent + 1) / last ** exponent);
    const [fall12, fall6, fallQ] = [6, 3, power].map((exponent) => exponent / last ** (exponent + 1));
    let lennardJones = 0;
    let coulomb = 0;
    for (let i = 0; i < charges.length; i++) {
      const x = positions[3 * i];
      const y = positions[3 * i + 1];
      const z = positions[3 * i + 2];
      const charge = (factors.coulomb * COULOMB * charges[i]) / permittivity;
      const depth = 4 * factors.lennardJones * rootEpsilons[i];
      const sigma = sigmas[i];
      let gx = 0;
      let gy = 0;
      let gz = 0;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
        const j = partners[at];
        const dx = x - positions[3 * j];
        const dy = y - positions[3 * j + 1];
        const dz = z - positions[3 * j + 2];
        const s = dx * dx + dy * dy + dz * dz;
        if (s >= last) continue;
        const held = s > least ? s : least;
        const inverse = 1 / held;
        const inverse3 = inverse * inverse * inverse;
        const mean = 0.5 * (sigma + sigmas[j]);
        const mean6 = mean * mean * mean * mean * mean * mean;
        const attraction = depth * rootEpsilons[j] * mean6;
        const repulsion = attraction * mean6;
        const strength = charge * charges[j];
        const decay = power === 1 ? inverse : Math.sqrt(inverse);
        const slope =
          repulsion * (fall12 - 6 * inverse3 * inverse3 * inverse) - attraction * (fall6 - 3 * inverse3 * inverse);
        const slopeQ = strength * (fallQ - power * decay * inverse);
        lennardJones +=
          repulsion * (inverse3 * inverse3 - level12 + held * fall12) -
          attraction * (inverse3 - level6 + held * fall6) +
          slope * (s - held);
        coulomb += strength * (decay - levelQ + held * fallQ) + slopeQ * (s - held);
        const pull = 2 * (slope + slopeQ);
        gx += pull * dx;
        gy += pull * dy;
        gz += pull * dz;
        gradient[3 * j] -= pull * dx;
        gradient[3 * j + 1] -= pull * dy;
        gradient[3 * j + 2] -= pull * dz;
      }
      gradient[3 * i] += gx;
      gradient[3 * i + 1] += gy;
      gradient[3 * i + 2] += gz;
    }
    return [lennardJones, coulomb];
  }
}
