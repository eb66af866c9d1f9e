import { checkAtoms, COULOMB, finish, inChunks, InputError, LIMITS, MEDIUM_FIELDS, parseOption } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import { ordersFor, SphereResponse } from './sphere-response';
import type { Sphere } from './sphere-response';

export interface SphereSolvation {
  /** ½ Σ q·φ_reaction, in kcal/mol. */
  readonly polarEnergy: number;
  /** Minus its derivative by each charge's position: x, y, z for each, in kcal/(mol·Å). */
  readonly polarForces: Float64Array;
}

/** In kcal/(mol·e), one for each point. */
export interface SpherePotentials {
  /** Infinite at a point that lies on a charge. */
  readonly potential: Float64Array;
  /** The potential less the charges' Coulomb potential in the solute's dielectric. */
  readonly reactionPotential: Float64Array;
}

const TERMS_PER_STEP = 1e6;

const dot = (a: Float64Array, i: number, b: Float64Array, j: number) =>
  a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];

/** Checks the input. Gives the positions in units of the radius, and the largest distance among them. */
function scaled(sources: PointCharges, sphere: Sphere): { x: Float64Array; farthest: number } {
  checkAtoms(sources);
  parseOption({ type: 'number', min: 1e-6, max: LIMITS.radius, help: '' }, sphere.radius, 'sphere.radius');
  for (const name of ['soluteDielectric', 'solventDielectric'] as const)
    parseOption(MEDIUM_FIELDS[name], sphere[name], `sphere.${name}`);
  for (const name of ['kappa', 'ionRadius'] as const)
    parseOption(MEDIUM_FIELDS[name], sphere[name] ?? 0, `sphere.${name}`);
  const x = sources.positions.map((coordinate) => coordinate / sphere.radius);
  let farthest = 0;
  for (let i = 0; i < sources.charges.length; i++) {
    if (!(dot(x, i, x, i) < 1)) throw new InputError(`charge ${i} is not inside the ${sphere.radius} Å sphere`);
    farthest = Math.max(farthest, Math.sqrt(dot(x, i, x, i)));
  }
  return { x, farthest };
}

/**
 * Σ wₙ·tⁿPₙ(cos θ) to rounding, from t·cos θ and t². The recurrence runs on tⁿPₙ as a whole, since a charge at the
 * centre has no θ. Into `out` go the sum, and its derivatives by t·cos θ and by t².
 */
function legendreSum(weights: Float64Array, tCos: number, t2: number, out: Float64Array): void {
  const orders = Math.min(weights.length, ordersFor(Math.sqrt(t2)));
  let sum = 0;
  let byCos = 0;
  let bySquare = 0;
  // `slope` is tⁿ⁻¹Pₙ′, and `oldSlope` that of the order before.
  for (let n = 0, term = 1, oldTerm = 0, slope = 0, oldSlope = 0; n < orders; n++) {
    sum += weights[n] * term;
    byCos += weights[n] * slope;
    bySquare -= 0.5 * weights[n] * oldSlope;
    const nextSlope = t2 * oldSlope + (2 * n + 1) * term;
    const nextTerm = ((2 * n + 1) * tCos * term - n * t2 * oldTerm) / (n + 1);
    oldTerm = term;
    term = nextTerm;
    oldSlope = slope;
    slope = nextSlope;
  }
  out[0] = sum;
  out[1] = byCos;
  out[2] = bySquare;
}

export function* sphereSolvationSteps(sources: PointCharges, sphere: Sphere): Steps<SphereSolvation> {
  const { x, farthest } = scaled(sources, sphere);
  const { charges } = sources;
  const { reflected } = new SphereResponse(sphere, ordersFor(farthest ** 2));
  const unit = COULOMB / (sphere.soluteDielectric * sphere.radius);
  const series = new Float64Array(3);
  const polarForces = new Float64Array(x.length);
  let polarEnergy = 0;
  yield* inChunks(
    'summing over pairs',
    charges.length,
    TERMS_PER_STEP / (charges.length * reflected.length),
    (begin, end) => {
      for (let i = begin; i < end; i++) {
        for (let j = 0; j < charges.length; j++) {
          const rj2 = dot(x, j, x, j);
          legendreSum(reflected, dot(x, i, x, j), dot(x, i, x, i) * rj2, series);
          const strength = unit * charges[i] * charges[j];
          polarEnergy += 0.5 * strength * series[0];
          for (let axis = 0; axis < 3; axis++) {
            polarForces[3 * i + axis] -=
              (strength * (series[1] * x[3 * j + axis] + 2 * series[2] * rj2 * x[3 * i + axis])) / sphere.radius;
          }
        }
      }
    },
  );
  return { polarEnergy, polarForces };
}

export function* spherePotentialsSteps(
  sources: PointCharges,
  sphere: Sphere,
  points: Float64Array,
): Steps<SpherePotentials> {
  const { x, farthest } = scaled(sources, sphere);
  checkAtoms({ positions: points });
  const { charges } = sources;
  const y = points.map((coordinate) => coordinate / sphere.radius);
  const orders = ordersFor(farthest);
  const response = new SphereResponse(sphere, orders);
  const unit = COULOMB / (sphere.soluteDielectric * sphere.radius);
  const series = new Float64Array(3);
  const [potential, reactionPotential] = [new Float64Array(y.length / 3), new Float64Array(y.length / 3)];
  yield* inChunks('summing at points', potential.length, TERMS_PER_STEP / (charges.length * orders), (begin, end) => {
    for (let p = begin; p < end; p++) {
      const r2 = dot(y, p, y, p);
      const inside = r2 < 1;
      const weights = inside
        ? response.reflected
        : response.outside(sphere.radius * Math.sqrt(r2), ordersFor(farthest / Math.sqrt(r2)));
      // Outside, the series is the one at the point's mirror image in the sphere, y/|y|², over |y|.
      const mirror = inside ? 1 : 1 / r2;
      let sum = 0;
      let coulomb = 0;
      for (let j = 0; j < charges.length; j++) {
        if (charges[j] === 0) continue;
        legendreSum(weights, mirror * dot(y, p, x, j), mirror * mirror * r2 * dot(x, j, x, j), series);
        sum += charges[j] * series[0] * Math.sqrt(mirror);
        coulomb +=
          charges[j] / Math.hypot(y[3 * p] - x[3 * j], y[3 * p + 1] - x[3 * j + 1], y[3 * p + 2] - x[3 * j + 2]);
      }
      potential[p] = unit * (inside ? sum + coulomb : sum);
      reactionPotential[p] = unit * (inside ? sum : sum - coulomb);
    }
  });
  return { potential, reactionPotential };
}

/**
 * The polar energy of point charges in a dielectric sphere, and the forces on them, by Kirkwood's series (1934;
 * without salt, Fenley, Gordon & Onufriev 2008, eq. 2). Each pair is summed to rounding: O(charges² · terms).
 */
export function sphereSolvation(sources: PointCharges, sphere: Sphere): SphereSolvation {
  return finish(sphereSolvationSteps(sources, sphere));
}

/**
 * The potential of the same charges at points inside the sphere, in its ion-free shell or beyond.
 *
 * @param points x, y, z of each, in Å from the centre
 */
export function spherePotentials(sources: PointCharges, sphere: Sphere, points: Float64Array): SpherePotentials {
  return finish(spherePotentialsSteps(sources, sphere, points));
}
