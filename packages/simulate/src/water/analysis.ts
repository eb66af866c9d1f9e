// The measures of Deng, Xue, Baumketner, Jacobs & Cai (2013), section 5. All go by the oxygens.
import { InputError } from '@solvkit/core';
import { Box } from './box';
import type { BoxShape } from './box';

/** A mean, and its standard error from the scatter between consecutive blocks of the run. */
export interface Measured {
  readonly value: number;
  readonly uncertainty: number;
}

export interface Profile {
  readonly at: readonly number[];
  readonly values: readonly number[];
  readonly uncertainties: readonly number[];
}

export interface WaterProperties {
  /** Density over its mean in slabs of equal volume, by the distance in Å along the box's longest diagonal. */
  readonly diagonalDensity: Profile;
  /** The same in shells of equal volume and of the box's shape, from 0 at the centre to 1 at the faces. */
  readonly shellDensity: Profile;
  /** g(r), by r in Å. */
  readonly radialDistribution: Profile;
  /** The same between an ion and the oxygens, if the solute is a single atom. */
  readonly ionDistribution?: Profile;
  /** The top of a parabola through the five bins about the highest. */
  readonly firstPeak: { readonly position: Measured; readonly height: Measured };
  /** In Å², by the time in ps. */
  readonly meanSquareDisplacement: Profile;
  /** In 1e-9 m²/s, and between which times it was fitted. Unset if the run is too short for a fit. */
  readonly diffusion?: Measured & { readonly from: number; readonly to: number };
}

export interface Trajectory extends BoxShape {
  readonly waters: number;
  /** How many frames there will be, and the time between them in ps. */
  readonly frames: number;
  readonly interval: number;
}

const BLOCKS = 10;
const SLICES = 12;
const BIN = 0.05;
const LONGEST_DISTANCE = 10;

/** Displacements are fitted from where they stop being ballistic, in ps, to at most half a block. */
const FIT = { from: 1, to: 5 };

/** Between frames a water must move by much less than the box, or its path could not be followed. */
const LONGEST_INTERVAL = 1;

function measured(samples: readonly number[]): Measured {
  const value = samples.reduce((a, b) => a + b) / samples.length;
  const scatter = samples.reduce((sum, x) => sum + (x - value) ** 2, 0) / (samples.length - 1);
  return { value, uncertainty: Math.sqrt(scatter / samples.length) };
}

function profileOf(at: readonly number[], blocks: readonly ArrayLike<number>[]): Profile {
  const columns = at.map((_, k) => measured(blocks.map((block) => block[k])));
  return {
    at,
    values: columns.map(({ value }) => value),
    uncertainties: columns.map(({ uncertainty }) => uncertainty),
  };
}

/** Where planes across a direction cut the box into 2·SLICES equal volumes, from evenly spread points. */
function halfSlices(box: Box, project: (point: Float64Array) => number): number[] {
  const point = new Float64Array(3);
  const heights = new Float64Array(400000).map((_, n) => {
    // The powers of 1/g, where g⁴ = g + 1, give the most even sequence in a cube.
    box.wrap(
      box.width * 0.8191725133961645 * n,
      box.width * 0.6710436067037893 * n,
      box.height * 0.5497004779019703 * n,
      point,
    );
    return Math.abs(project(point));
  });
  heights.sort();
  const upper = Array.from({ length: SLICES - 1 }, (_, k) => heights[Math.round(((k + 1) * heights.length) / SLICES)]);
  return [...upper.map((height) => -height).reverse(), 0, ...upper];
}

/** The least-squares parabola through five bins: its value, slope and half its curvature at the middle one. */
function parabola(g: ArrayLike<number>, k: number): number[] {
  const weights = [
    [-3, 12, 17, 12, -3].map((w) => w / 35),
    [-0.2, -0.1, 0, 0.1, 0.2],
    [2, -1, -2, -1, 2].map((w) => w / 14),
  ];
  return weights.map((row) => row.reduce((sum, weight, j) => sum + weight * g[k + j - 2], 0));
}

function peakOf(mean: readonly number[], blocks: readonly Float64Array[]): WaterProperties['firstPeak'] {
  const k = Math.max(2, Math.min(mean.length - 3, mean.indexOf(Math.max(...mean))));
  const [, slope, bend] = parabola(mean, k);
  const shift = bend < 0 ? Math.max(-1, Math.min(1, -slope / (2 * bend))) : 0;
  // Each block's peak is taken to first order about the mean's, since a short block's own is lost in noise.
  const fits = blocks.map((g) => parabola(g, k));
  return {
    position: measured(
      fits.map(([, b, c]) => BIN * (k + 0.5 + shift - (bend < 0 ? (b + 2 * c * shift) / (2 * bend) : 0))),
    ),
    height: measured(fits.map(([a, b, c]) => a + shift * (b + shift * c))),
  };
}

/** Takes a run's frames in order, in memory that does not grow with the run. */
export class WaterAnalysis {
  readonly #run: Trajectory;
  readonly #box: Box;
  readonly #cuts: number[];
  readonly #blocks: {
    frames: number;
    slabs: Float64Array;
    shells: Float64Array;
    pairs: Float64Array;
    ionPairs: Float64Array;
    squares: Float64Array;
    origins: Float64Array;
  }[];
  /** The latest frames' oxygens, followed across the faces, newest first. */
  readonly #paths: Float64Array[] = [];
  #seen = 0;

  constructor(run: Trajectory) {
    if (!(run.frames >= 2)) throw new InputError(`an analysis needs at least 2 frames, not ${run.frames}`);
    if (!(run.interval > 0 && run.interval <= LONGEST_INTERVAL))
      throw new InputError(`frames must be at most ${LONGEST_INTERVAL} ps apart, not ${run.interval}`);
    this.#run = run;
    this.#box = new Box(run);
    this.#cuts = halfSlices(this.#box, (point) => this.#alongDiagonal(point[1], point[2]));
    const blocks = Math.min(BLOCKS, run.frames);
    const lags = Math.floor(Math.min(FIT.to / run.interval + 1e-9, run.frames / blocks / 2));
    const bins = Math.floor(Math.min(LONGEST_DISTANCE, this.#box.inradius) / BIN);
    this.#blocks = Array.from({ length: blocks }, () => {
      const [slabs, shells, pairs, ionPairs, squares, origins] = [SLICES, SLICES, bins, bins, lags, lags].map(
        (n) => new Float64Array(n),
      );
      return { frames: 0, slabs, shells, pairs, ionPairs, squares, origins };
    });
  }

  /** @param positions of all atoms, the waters last */
  add(positions: Float64Array): void {
    const { waters, frames } = this.#run;
    if (this.#seen === frames) throw new InputError(`there are more than the ${frames} frames announced`);
    if (positions.length < 9 * waters)
      throw new InputError(`frame ${this.#seen} has too few atoms for ${waters} waters`);
    const block = this.#blocks[Math.floor((this.#seen++ * this.#blocks.length) / frames)];
    const [box, near, first] = [this.#box, new Float64Array(3), positions.length - 9 * waters];
    const oxygens = new Float64Array(3 * waters).map((_, at) => positions[first + 9 * Math.floor(at / 3) + (at % 3)]);
    const [last = oxygens] = this.#paths;
    const path = last.slice();
    const count = (bins: Float64Array, x: number, y: number, z: number) => {
      box.wrap(x, y, z, near);
      const bin = Math.floor(Math.sqrt(near[0] * near[0] + near[1] * near[1] + near[2] * near[2]) / BIN);
      if (bin < bins.length) bins[bin]++;
    };
    block.frames++;
    for (let i = 0; i < oxygens.length; i += 3) {
      const [x, y, z] = oxygens.subarray(i, i + 3);
      box.wrap(x, y, z, near);
      const height = this.#alongDiagonal(near[1], near[2]);
      block.slabs[(this.#cuts.findLastIndex((cut) => cut <= height) + 1) >> 1]++;
      block.shells[Math.min(SLICES - 1, Math.floor(SLICES * box.gauge(near[0], near[1], near[2]) ** 3))]++;
      for (let j = 0; j < i; j += 3) count(block.pairs, x - oxygens[j], y - oxygens[j + 1], z - oxygens[j + 2]);
      if (first === 3) count(block.ionPairs, x - positions[0], y - positions[1], z - positions[2]);
      box.wrap(x - last[i], y - last[i + 1], z - last[i + 2], near);
      for (let k = 0; k < 3; k++) path[i + k] += near[k];
    }
    this.#paths.length = Math.min(this.#paths.length, block.squares.length);
    this.#paths.forEach((earlier, lag) => {
      block.origins[lag]++;
      block.squares[lag] += path.reduce((sum, x, at) => sum + (x - earlier[at]) ** 2, 0) / waters;
    });
    this.#paths.unshift(path);
  }

  result(): WaterProperties {
    const { waters, frames, interval } = this.#run;
    if (this.#seen < frames) throw new InputError(`there are only ${this.#seen} of the ${frames} frames announced`);
    const blocks = this.#blocks;
    const density = (at: number[], name: 'slabs' | 'shells') =>
      profileOf(
        at,
        blocks.map((block) => block[name].map((count) => (count * SLICES) / (waters * block.frames))),
      );
    const share = (k: number) => ((4 / 3) * Math.PI * BIN ** 3 * ((k + 1) ** 3 - k ** 3)) / this.#box.volume;
    const distribution = (name: 'pairs' | 'ionPairs', pairs: number) =>
      blocks.map((block) => block[name].map((count, k) => count / (block.frames * pairs * share(k))));
    const g = distribution('pairs', (waters * (waters - 1)) / 2);
    const distances = Array.from(g[0], (_, k) => (k + 0.5) * BIN);
    const radialDistribution = profileOf(distances, g);

    const squares = blocks.map((block) => block.squares.map((sum, lag) => sum / block.origins[lag]));
    const times = Array.from(squares[0], (_, lag) => (lag + 1) * interval);
    const fitted = [...times.keys()].filter((lag) => times[lag] >= FIT.from - 1e-9);
    const [from, to] = [times[fitted[0]], times[times.length - 1]];
    const weighted = (of: ArrayLike<number>) =>
      fitted.reduce((sum, lag) => sum + (times[lag] - (from + to) / 2) * of[lag], 0);
    // Einstein's relation; 1 Å²/ps is 10e-9 m²/s.
    const coefficients = squares.map((curve) => (10 * weighted(curve)) / weighted(times) / 6);
    return {
      diagonalDensity: density(
        this.#cuts.filter((_, k) => k % 2 === 0),
        'slabs',
      ),
      shellDensity: density(
        Array.from({ length: SLICES }, (_, k) => Math.cbrt((k + 0.5) / SLICES)),
        'shells',
      ),
      radialDistribution,
      ...(blocks[0].ionPairs.some(Boolean) && {
        ionDistribution: profileOf(distances, distribution('ionPairs', waters)),
      }),
      firstPeak: peakOf(radialDistribution.values, g),
      meanSquareDisplacement: profileOf(times, squares),
      ...(fitted.length >= 2 && { diffusion: { ...measured(coefficients), from, to } }),
    };
  }

  /** Towards the corner (0, L/4, H/2). */
  #alongDiagonal(y: number, z: number): number {
    const { width, height } = this.#box;
    return (y * width + 2 * z * height) / Math.hypot(width, 2 * height);
  }
}
