// The images of an ion in a dielectric sphere: a Kelvin charge −γq·a/r, and a line from there to the centre that holds
// as much with the other sign, spread as λ·t^(λ − 1) (Gan, Jiang, Luijten & Xu 2016, eq. 12).
import { gaussJacobi } from '@solvkit/numerics';
import type { Quadrature } from '@solvkit/numerics';
import type { Expansion } from './harmonics';
import type { Images } from './reaction';

/** The line's panels, in points t from 0 at the centre to 1 at the Kelvin point, and shares of its charge. */
export class LineRules {
  readonly #rules = new Map<string, Quadrature>();
  readonly #error: number;

  constructor(error: number) {
    this.#error = error;
  }

  /** Gauss's rule for an integrand that is singular this many lengths of its panel beyond the end. */
  #rule(clearance: number, power: number): Quadrature {
    const count = Math.ceil(1 - Math.log(this.#error) / (2 * Math.acosh(1 + 2 * clearance)));
    const key = `${count} ${power}`;
    let rule = this.#rules.get(key);
    if (!rule) this.#rules.set(key, (rule = gaussJacobi(count, power)));
    return rule;
  }

  /**
   * Visits points that give the line's potential anywhere outside the sphere. The panels shrink fourfold towards the
   * Kelvin point until they are no longer than three times the gap, so their number grows only with its logarithm.
   *
   * @param gap the ion's distance from the surface, over the radius
   */
  forEach(lambda: number, gap: number, visit: (t: number, share: number) => void): void {
    for (let left = 1; left > 0;) {
      const rest = left > 3 * gap ? left / 4 : 0;
      const [start, half] = [1 - left, (left - rest) / 2];
      const { nodes, weights } = this.#rule(
        Math.min((rest + gap) / (2 * half), start ? 3 : Infinity),
        start ? 0 : lambda - 1,
      );
      // λ − 1 is rounded, which a tiny λ would feel: the first panel is scaled to the charge that it must hold.
      const total = weights.reduce((sum, weight) => sum + weight, 0);
      nodes.forEach((node, k) => {
        const t = start + half * (1 + node);
        visit(t, weights[k] * (start ? lambda * half * t ** (lambda - 1) : (2 * half) ** lambda / total));
      });
      left = rest;
    }
  }
}

const squaredDistance = (point: ArrayLike<number>, rows: Float64Array, j: number) =>
  (point[0] - rows[3 * j]) ** 2 + (point[1] - rows[3 * j + 1]) ** 2 + (point[2] - rows[3 * j + 2]) ** 2;

/**
 * The potential of all images at a point inside a sphere. That of the sphere's `own` images is continuous across its
 * surface, so inside it is the Kelvin transform of that outside.
 *
 * @param plain the sum of q/r over all images
 */
export function seenFromInside(
  { x, y, z, radius }: Expansion,
  point: Float64Array,
  { positions, charges, owners }: Images,
  own: readonly number[],
  plain: number,
): number {
  const depth = (rows: Float64Array, j: number) => radius - squaredDistance([x, y, z], rows, j) / radius;
  const coulomb = (j: number) => charges[j] / Math.sqrt(squaredDistance(point, positions, j));
  // Next to an image, taking its potential out of the sum would leave only rounding.
  const others = own.some((j) => squaredDistance(point, positions, j) < (1e-4 * radius) ** 2)
    ? owners.reduce((sum, owner, j) => (owner === owners[own[0]] ? sum : sum + coulomb(j)), 0)
    : own.reduce((sum, j) => sum - coulomb(j), plain);
  return own.reduce(
    (sum, j) =>
      sum + charges[j] / Math.sqrt(squaredDistance(point, positions, j) + depth(point, 0) * depth(positions, j)),
    others,
  );
}
