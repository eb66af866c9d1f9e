import { COULOMB, finish, MEDIUM_FIELDS, parseOption } from '@solvkit/core';
import type { Electrolyte, PointCharges, Steps } from '@solvkit/core';
import { besselKRatios } from '@solvkit/numerics';
import { coulombSum } from './results';
import type { Potentials } from './results';
import { decayingSeries, powerSeries, SphereSeries } from './sphere-series';
import type { DielectricSphere, SeriesOptions } from './sphere-series';

/** A dielectric sphere about the origin, in a solvent whose ions stay `ionRadius` outside it. */
export interface Sphere extends DielectricSphere, Partial<Pick<Electrolyte, 'kappa' | 'ionRadius'>> {}

export interface SphereSolvation {
  /** ½ Σ q·φ_reaction, in kcal/mol. */
  readonly polarEnergy: number;
  /** Minus its derivative by each charge's position: x, y, z for each, in kcal/(mol·Å). */
  readonly polarForces: Float64Array;
}

/**
 * How the unit sphere answers a multipole inside it, order by order (Kirkwood 1934). With b where the ions begin, a
 * source Pₙ/rⁿ⁺¹ makes
 * - `reflected`·rⁿPₙ more inside,
 * - (`transmitted` + `returned`·(r/b)²ⁿ⁺¹)·Pₙ/rⁿ⁺¹ in the shell,
 * - and beyond b what continues that as kₙ(κr).
 */
function respond({ radius, soluteDielectric, solventDielectric, kappa = 0, ionRadius = 0 }: Sphere, orders: number) {
  parseOption(MEDIUM_FIELDS.kappa, kappa, 'sphere.kappa');
  parseOption(MEDIUM_FIELDS.ionRadius, ionRadius, 'sphere.ionRadius');
  const [b, z] = [1 + ionRadius / radius, kappa * (radius + ionRadius)];
  const ratios = besselKRatios(z, orders);
  const [reflected, transmitted, returned] = [0, 1, 2].map(() => new Float64Array(orders));
  for (let n = 0; n < orders; n++) {
    const share = -ratios[n] / (2 * n + 1 + ratios[n]);
    const echo = share * b ** -(2 * n + 1);
    // Potential and displacement are continuous at r = 1. This is −εr∂/∂r of the shell's potential, over its value.
    const outward = (solventDielectric * (n + 1 - n * echo)) / (1 + echo);
    const denominator = soluteDielectric * n + outward;
    reflected[n] = (soluteDielectric * (n + 1) - outward) / denominator;
    transmitted[n] = (soluteDielectric * (2 * n + 1)) / (denominator * (1 + echo));
    returned[n] = share * transmitted[n];
  }
  return { b, z, ratios, reflected, transmitted, returned };
}

export function* sphereSolvationSteps(
  sources: PointCharges,
  sphere: Sphere,
  options: SeriesOptions = {},
): Steps<SphereSolvation> {
  const { positions, charges } = sources;
  const series = new SphereSeries(sources, sphere, positions, options);
  const { reflected } = respond(sphere, series.orders);
  const unit = COULOMB / (sphere.soluteDielectric * sphere.radius);
  const [polarForces, gradient] = [new Float64Array(positions.length), new Float64Array(3)];
  let polarEnergy = 0;
  yield* series.forEachPoint(undefined, (i, r, sums, orders) => {
    polarEnergy += 0.5 * unit * charges[i] * powerSeries(sums.plain, orders, r, reflected);
    sums.gradient(reflected, r, gradient);
    for (let k = 0; k < 3; k++) polarForces[3 * i + k] -= (unit * charges[i] * gradient[k]) / sphere.radius;
  });
  return { polarEnergy, polarForces };
}

export function* spherePotentialsSteps(
  sources: PointCharges,
  sphere: Sphere,
  points: Float64Array,
  options: SeriesOptions = {},
): Steps<Potentials> {
  const series = new SphereSeries(sources, sphere, points, options);
  const { b, z, ratios, reflected, transmitted, returned } = respond(sphere, series.orders);
  const atIons = transmitted.map((weight, n) => (weight + returned[n]) * b ** -(n + 1));
  const terms = new Float64Array(series.orders);
  const unit = COULOMB / (sphere.soluteDielectric * sphere.radius);
  const [potential, reactionPotential] = [new Float64Array(points.length / 3), new Float64Array(points.length / 3)];
  yield* series.forEachPoint(undefined, (p, r, { plain }, orders) => {
    if (r < 1) {
      reactionPotential[p] = unit * powerSeries(plain, orders, r, reflected);
      potential[p] = reactionPotential[p] + unit * sphere.radius * coulombSum(sources, points, p);
      return;
    }
    if (r < b) {
      potential[p] =
        unit *
        (powerSeries(plain, orders, 1 / r, transmitted) / r + powerSeries(plain, orders, r / (b * b), returned) / b);
    } else {
      for (let n = 0; n < orders; n++) terms[n] = atIons[n] * plain[n];
      potential[p] = unit * decayingSeries(terms, orders, z, ratios, r / b);
    }
    reactionPotential[p] = potential[p] - (unit * powerSeries(plain, orders, 1 / r)) / r;
  });
  return { potential, reactionPotential };
}

/**
 * The polar energy of point charges in a dielectric sphere, and the forces on them, by Kirkwood's series (1934;
 * without salt, Fenley, Gordon & Onufriev 2008, eq. 2), summed to rounding.
 */
export function sphereSolvation(sources: PointCharges, sphere: Sphere, options?: SeriesOptions): SphereSolvation {
  return finish(sphereSolvationSteps(sources, sphere, options));
}

/**
 * The potential of the same charges at points inside the sphere, in its ion-free shell or beyond.
 *
 * @param points x, y, z of each, in Å from the centre
 */
export function spherePotentials(
  sources: PointCharges,
  sphere: Sphere,
  points: Float64Array,
  options?: SeriesOptions,
): Potentials {
  return finish(spherePotentialsSteps(sources, sphere, points, options));
}
