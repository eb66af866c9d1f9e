// The coefficients of Fenley, Gordon & Onufriev (2008), and Debye–Hückel screening on top of them.
import { COULOMB, MEDIUM_FIELDS, resolveOptions } from '@solvkit/core';
import type { Electrolyte } from '@solvkit/core';

/** What stands for l/(l + 1) from order k on. At k = 1 it is the best for random charges, and else the range's middle. */
export const alphaFor = (order: number): number =>
  order === 1 ? (32 * (3 * Math.LN2 - 2)) / (3 * Math.PI ** 2 - 28) - 1 : 1 - 0.5 / (order + 1);

/**
 * In the effective distance, f² = d² + RᵢRⱼ·exp(−DAMPING·d²/RᵢRⱼ). Still's factor is ¼, and a sphere's own 0. With r⁻⁶
 * radii this one comes nearest to the grid's energies.
 */
export const DAMPING = 1 / 8;

export function checkedMedium({
  soluteDielectric,
  solventDielectric,
  kappa,
  ionRadius,
}: Partial<Electrolyte>): Electrolyte {
  const medium = resolveOptions(MEDIUM_FIELDS, { soluteDielectric, solventDielectric, kappa, ionRadius }, 'medium');
  return { ...medium, kappa: medium.kappa ?? 0 };
}

/**
 * The potential of a unit charge, in kcal/(mol·e), in a solute of electrostatic size A.
 *
 * Salt adds −κ/(ε(1 + κ(f + ion radius))) for each of eq. 11's two terms. That is exact for a charge at the centre of
 * a sphere, and keeps the potential continuous at the surface.
 */
export class ClosedForm {
  readonly size: number;
  /** 1/ε_solute − 1/ε_solvent, times Coulomb's constant. */
  readonly contrast: number;
  /** The reaction potential is −`direct`/f − `screened`/(1 + κ(f + ion radius)) + `uniform`. */
  readonly direct: number;
  readonly screened: number;
  readonly uniform: number;
  /** The derivative of `uniform` by the size. */
  readonly uniformSlope: number;
  readonly medium: Electrolyte;
  readonly #near: number;
  readonly #far: number;

  constructor(medium: Electrolyte, size: number, order = 1) {
    const { soluteDielectric, solventDielectric, kappa, ionRadius } = medium;
    const [alpha, beta] = [alphaFor(order), soluteDielectric / solventDielectric];
    [this.medium, this.size] = [medium, size];
    this.contrast = COULOMB * (1 / soluteDielectric - 1 / solventDielectric);
    this.#near = (COULOMB * (1 + alpha)) / (solventDielectric * (1 + alpha * beta));
    this.#far = this.#near - COULOMB / solventDielectric;
    this.direct = this.contrast / (1 + alpha * beta);
    this.screened = kappa * this.#near;
    const atmosphere = kappa / (1 + kappa * (size + ionRadius));
    this.uniform = this.#far * atmosphere - (this.direct * alpha * beta) / size;
    this.uniformSlope = (this.direct * alpha * beta) / size ** 2 - this.#far * atmosphere ** 2;
  }

  /** Eq. 10's reaction part, for its effective distance f. */
  inside(f: number): number {
    const { kappa, ionRadius } = this.medium;
    return this.uniform - this.direct / f - this.screened / (1 + kappa * (f + ionRadius));
  }

  /** The derivative of `inside` by f. */
  insideSlope(f: number): number {
    const { kappa, ionRadius } = this.medium;
    return this.direct / (f * f) + (this.screened * kappa) / (1 + kappa * (f + ionRadius)) ** 2;
  }

  /** Eq. 11, at a distance d from the charge and `height` above the surface. */
  outside(d: number, height: number): number {
    const { kappa, ionRadius } = this.medium;
    const amongIons = height - ionRadius;
    const coulomb = (r: number) => {
      const ionFree = 1 + kappa * Math.max(0, r - amongIons);
      return amongIons > 0 ? Math.exp(-kappa * amongIons) / (r * ionFree) : 1 / r - kappa / ionFree;
    };
    return this.#near * coulomb(d) - this.#far * coulomb(this.size + height);
  }
}
