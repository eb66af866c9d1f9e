// The reaction potential of a unit charge at y in a sphere of radius a is Σ cₙ·(|x||y|/a²)ⁿ·Pₙ(cos θ)/(εᵢa). An image
// at 1/s times the Kelvin point adds w·sⁿ to cₙ, so a set of images is a fit to cₙ by such terms.
// Equation numbers are those of Xiang, Deng & Cai (2009).
import type { Electrolyte } from '@solvkit/core';
import { besselKRatios, gaussRadau } from '@solvkit/numerics';

export type Dielectrics = Pick<Electrolyte, 'soluteDielectric' | 'solventDielectric'>;

/** A spherical cavity about the origin. */
export interface Sphere extends Dielectrics {
  /** In Å. */
  readonly radius: number;
  /** In Å⁻¹; 0 if unset. */
  readonly kappa?: number;
}

export interface LineOptions {
  /**
   * `lines`, the default, gives each line image its own nodes, and `shared` gives them all the same.
   * `friedman` is the Kelvin image alone, and `modified-friedman` is that times 1 + εᵢ/εₒ; both ignore salt.
   */
  readonly mode?: 'lines' | 'shared' | 'friedman' | 'modified-friedman';
  /** The power of κa to which the error is proportional; 6 if unset. */
  readonly order?: 4 | 6;
  /** Gauss–Radau points on each line, the Kelvin point among them; 8 if unset. */
  readonly nodes?: number;
}

export interface ImageRule {
  /** The s and w of each image, nearest first. */
  readonly images: readonly { readonly scale: number; readonly weight: number }[];
  /** The lowest cₙ, which correction potentials make exact. */
  readonly exact: Float64Array;
}

/** A term δ/(n + σ) of cₙ: a line of charge that falls as x^−σ. */
interface Line {
  readonly delta: number;
  readonly sigma: number;
}

export const contrast = ({ soluteDielectric: inner, solventDielectric: outer }: Dielectrics): number =>
  (inner - outer) / (inner + outer);

/** The true cₙ (eq. 2.5). */
function exactCoefficients(sphere: Sphere, count: number): Float64Array {
  const { soluteDielectric: inner, solventDielectric: outer, radius, kappa = 0 } = sphere;
  return besselKRatios(kappa * radius, count).map(
    (excess, n) => (inner * (n + 1) - outer * (n + 1 + excess)) / (inner * n + outer * (n + 1 + excess)),
  );
}

/** The root of f between `low` and `low` + 1. */
function bisect(f: (n: number) => number, low: number): number {
  const rising = f(low) < 0;
  let n = low + 0.5;
  for (let step = 0.25; step > 2 ** -80; step /= 2) n += f(n) < 0 === rising ? step : -step;
  return n;
}

/** The partial fractions of cₙ, once −kₙ(u)/(u·kₙ′(u)) is replaced by top/bottom (eqs. 3.1 and 3.9 to 3.11). */
function linesOf(sphere: Sphere, order: number): Line[] {
  const { soluteDielectric: inner, solventDielectric: outer, radius, kappa = 0 } = sphere;
  if (kappa === 0) return [{ delta: (contrast(sphere) * inner) / (inner + outer), sigma: outer / (inner + outer) }];
  // Theorem 1 brackets the roots only for u ≤ 1. Beyond, the lines stay those of u = 1.
  const v = Math.min(1, kappa * radius) ** 2;
  const top = (n: number) => (order === 4 ? 4 * n - 2 - v : v * v + 12 * v + 24 - 8 * (v + 8) * n + 32 * n * n);
  const bottom = (n: number) =>
    order === 4
      ? (4 * n + 2 - v) * n + v - 2
      : ((32 * n - 8 * (v + 4)) * n + v * v + 20 * v - 40) * n - 3 * (v * v + 4 * v - 8);
  const roots = [-1, 0, 1].slice(0, order / 2).map((low) => bisect((n) => inner * n * top(n) + outer * bottom(n), low));
  const leading = (order === 4 ? 4 : 32) * (inner + outer);
  return roots.map((root) => {
    const slope = roots.reduce((product, other) => (other === root ? product : product * (root - other)), leading);
    return { delta: (inner * (root + 1) * top(root) - outer * bottom(root)) / slope, sigma: -root };
  });
}

/** Images this far out add nothing to the degrees that are not made exact. */
const LEAST_SCALE = 1e-30;

export function imageRule(sphere: Sphere, { mode = 'lines', order = 6, nodes = 8 }: LineOptions): ImageRule {
  const kelvin = { scale: 1, weight: contrast(sphere) };
  if (mode === 'modified-friedman') kelvin.weight *= 1 + sphere.soluteDielectric / sphere.solventDielectric;
  if (mode.endsWith('friedman')) return { images: [kelvin], exact: new Float64Array(0) };
  const lines = linesOf(sphere, order);
  const radau = gaussRadau(nodes);
  const images = [kelvin];
  // δ/(n + σ) = δ ∫₀¹ s^(n + σ − 1) ds for n + σ > 0, taken in the variable s^power (eqs. 4.4 and 4.14).
  (mode === 'shared' ? [lines] : lines.map((line) => [line])).forEach((group, k) => {
    const power = group[0].sigma + k;
    radau.nodes.forEach((node, m) => {
      const scale = ((1 - node) / 2) ** (1 / power);
      const density = group.reduce((sum, { delta, sigma }) => sum + delta * scale ** (sigma - power), 0);
      const weight = (density * radau.weights[m]) / (2 * power);
      if (m === 0) kelvin.weight += weight;
      else if (scale > LEAST_SCALE) images.push({ scale, weight });
    });
  });
  return { images: images.sort((a, b) => b.scale - a.scale), exact: exactCoefficients(sphere, order / 2 + 1) };
}

/**
 * The largest relative error of any cₙ that matters when |x||y|/a² reaches `closeness`. The energy is a sum of
 * squares weighted by the cₙ, so its relative error is no larger.
 */
export function ruleError(sphere: Sphere, { images, exact }: ImageRule, closeness: number): number {
  const telling = 4 + 3 / Math.max(1e-4, 1 - closeness);
  const truth = exactCoefficients(sphere, Math.ceil(4 * telling));
  let worst = 0;
  for (let n = exact.length; n < truth.length; n = Math.floor(1.1 * n) + 1) {
    const fit = images.reduce((sum, { scale, weight }) => sum + weight * scale ** n, 0);
    const size = Math.min(Math.abs(fit), Math.abs(truth[n])) || Math.abs(truth[0]) || 1;
    worst = Math.max(worst, (Math.abs(fit - truth[n]) / size) * Math.min(1, closeness ** (n - telling)));
  }
  return worst;
}
