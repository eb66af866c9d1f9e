// Sums any sphere's series at points, by pairs or by moments, whichever is less work.
import { checkAtoms, inChunks, InputError, LIMITS, MEDIUM_FIELDS, parseOption, resolveOptions } from '@solvkit/core';
import type { Electrolyte, PointCharges, Steps } from '@solvkit/core';
import { MomentSums, MOST_MOMENT_ORDERS } from './moment-sums';
import { PairSums, toPolar } from './order-sums';
import type { OrderSums, Sources } from './order-sums';
import { ordersFor, TERMS_PER_STEP } from './orders';

/** A dielectric sphere about the origin. */
export interface DielectricSphere extends Pick<Electrolyte, 'soluteDielectric' | 'solventDielectric'> {
  /** In Å. */
  readonly radius: number;
}

const SERIES_OPTIONS = {
  terms: { type: 'integer', min: 1, max: 1e6, help: '' },
  summation: { type: 'choice', choices: ['pairs', 'moments'], help: '' },
} as const;

export interface SeriesOptions {
  /** Stop after this many orders. If unset, go on to rounding. */
  readonly terms?: number;
  /** Pairs cost charges × points × orders, and moments (charges + points) × orders². If unset, the cheaper. */
  readonly summation?: 'pairs' | 'moments';
}

export function checkDielectrics(medium: Omit<DielectricSphere, 'radius'>, owner: string): void {
  for (const name of ['soluteDielectric', 'solventDielectric'] as const)
    parseOption(MEDIUM_FIELDS[name], medium[name], `${owner}.${name}`);
}

export const LENGTH = { type: 'number', min: 1e-6, max: LIMITS.radius, help: '' } as const;

/** A series of a sphere's charges at some points. Lengths are in units of the radius. */
export class SphereSeries {
  /** The most orders that any point needs. */
  readonly orders: number;
  readonly #sources: Omit<Sources, 'screening'>;
  readonly #targets: Pick<Sources, 'directions' | 'distances'>;
  readonly #counts: Int32Array;
  readonly #byMoments: boolean;

  constructor(sources: PointCharges, sphere: DielectricSphere, points: Float64Array, options: SeriesOptions) {
    checkAtoms(sources);
    checkAtoms({ positions: points });
    parseOption(LENGTH, sphere.radius, 'sphere.radius');
    checkDielectrics(sphere, 'sphere');
    const { terms, summation } = resolveOptions(SERIES_OPTIONS, { ...options }, 'series');
    this.#sources = { ...toPolar(sources.positions, sphere.radius), charges: sources.charges };
    this.#targets = toPolar(points, sphere.radius);
    const { distances } = this.#sources;
    const outside = distances.findIndex((distance) => !(distance < 1));
    if (outside >= 0) throw new InputError(`charge ${outside} is not inside the ${sphere.radius} Å sphere`);

    const farthest = distances.reduce((a, b) => Math.max(a, b), 0);
    const counts = (this.#counts = new Int32Array(points.length / 3));
    let [orders, byPairs, byMoments] = [1, 0, 0];
    for (let p = 0; p < counts.length; p++) {
      const r = this.#targets.distances[p];
      counts[p] = terms ?? ordersFor(farthest * Math.min(r, 1 / r));
      orders = Math.max(orders, counts[p]);
      byPairs += counts[p] * distances.length;
      byMoments += counts[p] ** 2;
    }
    this.orders = orders;
    const possible = orders <= MOST_MOMENT_ORDERS;
    if (summation === 'moments' && !possible)
      throw new InputError(`moments go up to ${MOST_MOMENT_ORDERS} orders, and this series needs ${orders}`);
    this.#byMoments = summation
      ? summation === 'moments'
      : possible && byMoments + (distances.length + 5) * orders ** 2 < byPairs;
  }

  /** Calls `visit` with each point's index, its distance, and the sums of the first `orders` orders along it. */
  *forEachPoint(
    screening: Sources['screening'],
    visit: (p: number, r: number, sums: OrderSums, orders: number) => void,
  ): Steps<void> {
    const sources = { ...this.#sources, screening };
    const sums = yield* new (this.#byMoments ? MomentSums : PairSums)(sources, this.orders).prepare();
    const { directions, distances } = this.#targets;
    const work = this.orders * (this.#byMoments ? this.orders : sources.charges.length) + sources.charges.length;
    yield* inChunks('summing the series', distances.length, TERMS_PER_STEP / work, (begin, end) => {
      for (let p = begin; p < end; p++) {
        const r = distances[p];
        (sums as OrderSums).compute(directions, 3 * p, this.#counts[p], Math.min(r, 1 / r));
        visit(p, r, sums, this.#counts[p]);
      }
    });
  }
}

/** Σ weightₙ·sumₙ·xⁿ, by Horner's rule; without weights, Σ sumₙ·xⁿ. */
export function powerSeries(sums: Float64Array, orders: number, x: number, weights?: Float64Array): number {
  let total = 0;
  for (let n = orders - 1; n >= 0; n--) total = total * x + (weights ? weights[n] * sums[n] : sums[n]);
  return total;
}

/**
 * Σ termₙ·kₙ(z·r)/kₙ(z), for r ≥ 1 and the decaying spherical Bessel function, which alone would overflow.
 *
 * @param ratios `besselKRatios` of z
 */
export function decayingSeries(
  terms: Float64Array,
  orders: number,
  z: number,
  ratios: Float64Array,
  r: number,
): number {
  let total = 0;
  for (let n = 0, decay = Math.exp(-z * (r - 1)) / r, ratio = z * r; n < orders && decay > 0; n++) {
    total += terms[n] * decay;
    decay *= (2 * n + 1 + ratio) / (r * (2 * n + 1 + ratios[n]));
    ratio = (z * r * z * r) / (ratio + 2 * n + 1);
  }
  return total;
}
