import { checkAtoms, COULOMB, finish, InputError, parseOption } from '@solvkit/core';
import type { Electrolyte, PointCharges, Steps } from '@solvkit/core';
import { ordersFor, TERMS_PER_STEP } from './orders';
import { coulombSum } from './results';
import type { Potentials } from './results';
import { checkDielectrics, LENGTH } from './sphere-series';
import { SpheroidalHarmonics } from './spheroidal-harmonics';
import type { SpheroidalPoint } from './spheroidal-harmonics';

/** A dielectric spheroid about the origin, in a solvent without salt. */
export interface Spheroid extends Pick<Electrolyte, 'soluteDielectric' | 'solventDielectric'> {
  /** Along x, y and z, in Å. At least two are equal. */
  readonly semiAxes: readonly [number, number, number];
}

/** Work grows as the square of the orders: this many take seconds for each charge and each point. */
const MOST_ORDERS = 20_000;

function locator({ semiAxes }: Spheroid): { a: number; c: number; locate(points: Float64Array): SpheroidalPoint[] } {
  for (const length of semiAxes) parseOption(LENGTH, length, 'each of spheroid.semiAxes');
  const axis = [2, 0, 1].find((k) => semiAxes[(k + 1) % 3] === semiAxes[(k + 2) % 3]);
  if (axis === undefined) throw new InputError(`a spheroid has two equal semi-axes, not ${semiAxes.join(', ')}`);
  const [a, c] = [semiAxes[(axis + 1) % 3], semiAxes[axis]];
  const locate = (points: Float64Array) =>
    Array.from({ length: points.length / 3 }, (_, p) =>
      SpheroidalHarmonics.locate(
        a,
        c,
        points[3 * p + ((axis + 1) % 3)],
        points[3 * p + ((axis + 2) % 3)],
        points[3 * p + axis],
      ),
    );
  return { a, c, locate };
}

export function* spheroidPotentialsSteps(
  sources: PointCharges,
  spheroid: Spheroid,
  points: Float64Array,
): Steps<Potentials> {
  checkAtoms(sources);
  checkAtoms({ positions: points });
  checkDielectrics(spheroid, 'spheroid');
  const { soluteDielectric: inner, solventDielectric: outer } = spheroid;
  const { a, c, locate } = locator(spheroid);
  const [charges, targets] = [locate(sources.positions), locate(points)];
  const stray = charges.findIndex(({ inside }) => !inside);
  if (stray >= 0) throw new InputError(`charge ${stray} is not inside the spheroid`);
  const slowest = (all: SpheroidalPoint[]) => all.reduce((most, { decay }) => Math.max(most, decay), 0);
  const countsFor = (own: SpheroidalPoint[], other: number) =>
    own.map(({ decay }) => ordersFor(decay * other, MOST_ORDERS));
  const [chargeCounts, targetCounts] = [countsFor(charges, slowest(targets)), countsFor(targets, slowest(charges))];
  const orders = ordersFor(slowest(charges) * slowest(targets), MOST_ORDERS);

  const harmonics = new SpheroidalHarmonics(a, c, orders);
  const { growth, fall, values } = harmonics;
  const [cosines, sines, reflected, transmitted] = [0, 1, 2, 3].map(() => new Float64Array(orders));
  const series = new Float64Array(targets.length);
  for (let m = 0, work = 0; m < orders; m++) {
    harmonics.advanceTo(m);
    for (let n = m; n < orders; n++) {
      // By the Wronskian, p·q at the surface is (2n + 1)/(growth − fall). The rest meets both interface conditions.
      transmitted[n] = ((m > 0 ? 2 : 1) * (2 * n + 1) * inner) / (inner * growth[n] - outer * fall[n]);
      reflected[n] = (transmitted[n] * (outer - inner) * fall[n]) / (inner * (growth[n] - fall[n]));
      cosines[n] = sines[n] = 0;
    }
    for (let k = 0; k < charges.length + targets.length; k++) {
      const p = k - charges.length;
      const [point, count] = p < 0 ? [charges[k], chargeCounts[k]] : [targets[p], targetCounts[p]];
      if (count <= m) continue;
      harmonics.evaluate(point, count);
      const [cos, sin] = [Math.cos(m * point.azimuth), Math.sin(m * point.azimuth)];
      if (p < 0) addMoments(cosines, sines, values, m, count, sources.charges[k] * cos, sources.charges[k] * sin);
      else series[p] += sumMoments(cosines, sines, values, m, count, cos, sin, point.inside ? reflected : transmitted);
      if ((work += count - m) < TERMS_PER_STEP) continue;
      work = 0;
      yield { stage: 'summing the series', fraction: 1 - (1 - m / orders) ** 2 };
    }
  }
  const unit = COULOMB / inner;
  const coulomb = series.map((_, p) => coulombSum(sources, points, p));
  return {
    potential: series.map((sum, p) => unit * (targets[p].inside ? sum + coulomb[p] : sum)),
    reactionPotential: series.map((sum, p) => unit * (targets[p].inside ? sum : sum - coulomb[p])),
  };
}

function addMoments(
  cosines: Float64Array,
  sines: Float64Array,
  values: Float64Array,
  begin: number,
  end: number,
  cos: number,
  sin: number,
): void {
  for (let n = begin; n < end; n++) {
    cosines[n] += cos * values[n];
    sines[n] += sin * values[n];
  }
}

function sumMoments(
  cosines: Float64Array,
  sines: Float64Array,
  values: Float64Array,
  begin: number,
  end: number,
  cos: number,
  sin: number,
  weights: Float64Array,
): number {
  let sum = 0;
  for (let n = begin; n < end; n++) sum += weights[n] * values[n] * (cos * cosines[n] + sin * sines[n]);
  return sum;
}

/**
 * The potential of point charges in a prolate or oblate spheroid, inside and outside, summed to rounding. The prolate
 * interior is the series of Deng, Xue, Baumketner, Jacobs & Cai (2013). Cost is (charges + points) × orders².
 *
 * @param points x, y, z of each, in Å from the centre
 */
export function spheroidPotentials(sources: PointCharges, spheroid: Spheroid, points: Float64Array): Potentials {
  return finish(spheroidPotentialsSteps(sources, spheroid, points));
}
