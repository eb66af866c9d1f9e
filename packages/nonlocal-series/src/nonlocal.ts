// Charges in a sphere whose solvent responds nonlocally: Xie, Volkmer & Ying (2016), Phys. Rev. E 93, 043304.
// The paper's coefficients hold Bessel functions that overflow. Here its linear systems, eqs 35 and 57, are divided
// through by those functions at the surface, and solved in their logarithmic derivatives.
import { COULOMB, finish, InputError, parseOption } from '@solvkit/core';
import type { NonlocalSolvent, PointCharges, Steps } from '@solvkit/core';
import { besselIRatios, besselKRatios } from '@solvkit/numerics';
import { coulombSum } from './results';
import type { Potentials } from './results';
import { decayingSeries, powerSeries, SphereSeries } from './sphere-series';
import type { DielectricSphere, SeriesOptions } from './sphere-series';

/** In model 1 the solvent responds to the field everywhere, and in model 2 only to the field in the solvent. */
export interface NonlocalSphere extends DielectricSphere, NonlocalSolvent {}

export interface NonlocalPotentials extends Potentials {
  /** On request, for model 1: the potential's convolution with the kernel e^(−r/λ)/(4πλ²r), eq. 19. */
  readonly convolution?: Float64Array;
}

export interface NonlocalOptions extends SeriesOptions {
  readonly convolution?: boolean;
}

/** With the radius this many times the length, the solvent is local to rounding. */
const LOCAL = 1e30;

/** A coefficient, by order, per unit of the charges' plain sums and per unit of their screened sums. */
type Response = readonly [plain: Float64Array, screened: Float64Array];

/**
 * Outside the unit sphere Φ = Σ (`harmonic`/rⁿ⁺¹ − c·`decaying`·kₙ(zr)/kₙ(z))·Pₙ, where x is the radius over the
 * length, c = ε_s/ε_∞ − 1 and z = x·√(1 + c). `yukawa` is 2x/π·iₙ(x)·kₙ(x).
 */
function respond(sphere: NonlocalSphere, orders: number) {
  const { model, soluteDielectric: inner, solventDielectric: outer, highFrequencyDielectric: fast } = sphere;
  const [x, c] = [Math.min(LOCAL, sphere.radius / sphere.length), outer / fast - 1];
  const z = x * Math.sqrt(1 + c);
  const [growing, ratios, ownRatios] = [besselIRatios(x, orders), besselKRatios(z, orders), besselKRatios(x, orders)];
  const yukawa = growing.map((ratio, n) => 1 / (2 * n + 1 + ratio + ownRatios[n]));
  const [harmonic, decaying] = [0, 1].map((): Response => [new Float64Array(orders), new Float64Array(orders)]);
  for (let n = 0; n < orders; n++) {
    const w = (1 + c) * (n + growing[n]) + n + 1 + ratios[n];
    if (model === 1) {
      const [local, coupling, back] = [n * inner + (n + 1) * outer, n * inner * c, ((n + 1) * (outer - inner)) / inner];
      const scale = (2 * n + 1) / (local * w - coupling * back);
      [harmonic[0][n], harmonic[1][n]] = [scale * inner * w, -scale * coupling];
      [decaying[0][n], decaying[1][n]] = [scale * inner * back, -scale * local];
    } else {
      const u = n * ((outer - fast) * (n + 1) * yukawa[n] - inner);
      harmonic[0][n] = ((2 * n + 1) * inner) / (outer * (n + 1) - u * (1 + (c * (n + 1)) / w));
      decaying[0][n] = (-(n + 1) * harmonic[0][n]) / w;
    }
  }
  return { x, c, z, growing, ratios, yukawa, harmonic, decaying };
}

/** iₙ(x·t)/iₙ(x) by order, for t ≤ 1, given the ratios at x. */
function growth(x: number, atSurface: Float64Array, t: number, orders: number): Float64Array {
  const values = besselIRatios(x * t, orders);
  let value = (Math.exp(-x * (1 - t)) * (t > 0 ? Math.expm1(-2 * x * t) / t : -2 * x)) / Math.expm1(-2 * x);
  for (let n = 0; n < orders; n++) {
    const ratio = t > 0 ? values[n] / (t * atSurface[n]) : 0;
    values[n] = value;
    value *= ratio;
  }
  return values;
}

/** Σ q·(1 − e^(−r/λ))/r at a point, which is finite on a charge. */
function smoothedCoulomb({ positions, charges }: PointCharges, point: Float64Array, length: number): number {
  return charges.reduce((sum, q, j) => {
    const r = Math.hypot(point[0] - positions[3 * j], point[1] - positions[3 * j + 1], point[2] - positions[3 * j + 2]);
    return sum + (r > 0 ? (-q * Math.expm1(-r / length)) / r : q / length);
  }, 0);
}

function checkSolvent(
  { model, length, highFrequencyDielectric, solventDielectric }: NonlocalSphere,
  convolution?: boolean,
): void {
  parseOption({ type: 'integer', min: 1, max: 2, help: '' }, model, 'sphere.model');
  parseOption({ type: 'number', min: 0, max: 1e30, help: '' }, length, 'sphere.length');
  parseOption(
    { type: 'number', min: 1, max: solventDielectric, help: '' },
    highFrequencyDielectric,
    'sphere.highFrequencyDielectric',
  );
  if (convolution && model !== 1) throw new InputError('only model 1 has a convolution');
}

export function* nonlocalPotentialsSteps(
  sources: PointCharges,
  sphere: NonlocalSphere,
  points: Float64Array,
  { convolution: convolve, ...options }: NonlocalOptions = {},
): Steps<NonlocalPotentials> {
  const series = new SphereSeries(sources, sphere, points, options);
  checkSolvent(sphere, convolve);
  const { x, c, z, growing, ratios, yukawa, harmonic, decaying } = respond(sphere, series.orders);
  const { radius, model } = sphere;
  const unit = COULOMB / (sphere.soluteDielectric * radius);
  const [potential, reactionPotential, convolution] = [0, 1, 2].map(() => new Float64Array(points.length / 3));
  const [first, second] = [new Float64Array(series.orders), new Float64Array(series.orders)];
  const screening = (t: number, orders: number) => growth(x, growing, t, orders);

  yield* series.forEachPoint(model === 1 ? screening : undefined, (p, r, { plain, screened }, orders) => {
    for (let n = 0; n < orders; n++) {
      const other = model === 1 ? screened[n] : 0;
      first[n] = harmonic[0][n] * plain[n] + harmonic[1][n] * other;
      second[n] = decaying[0][n] * plain[n] + decaying[1][n] * other;
    }
    if (r >= 1) {
      const far = powerSeries(first, orders, 1 / r) / r;
      const near = decayingSeries(second, orders, z, ratios, r);
      potential[p] = unit * (far - c * near);
      reactionPotential[p] = potential[p] - (unit * powerSeries(plain, orders, 1 / r)) / r;
      convolution[p] = unit * (far + near);
      return;
    }
    reactionPotential[p] =
      unit * (powerSeries(first, orders, r) - c * powerSeries(second, orders, r) - powerSeries(plain, orders, r));
    potential[p] = reactionPotential[p] + unit * radius * coulombSum(sources, points, p);
    if (!convolve) return;
    const layer = screening(r, orders).reduce(
      (sum, value, n) => sum + value * ((1 + c) * second[n] + (2 * n + 1) * yukawa[n] * screened[n]),
      0,
    );
    convolution[p] =
      reactionPotential[p] + unit * (layer + radius * smoothedCoulomb(sources, points.subarray(3 * p), radius / x));
  });
  return { potential, reactionPotential, ...(convolve && { convolution }) };
}

/**
 * The potential of point charges in a sphere in a nonlocal solvent, inside and outside. As the length goes to zero,
 * both models become Kirkwood's.
 *
 * @param points x, y, z of each, in Å from the centre
 */
export function nonlocalPotentials(
  sources: PointCharges,
  sphere: NonlocalSphere,
  points: Float64Array,
  options?: NonlocalOptions,
): NonlocalPotentials {
  return finish(nonlocalPotentialsSteps(sources, sphere, points, options));
}
