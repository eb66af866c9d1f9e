import type { Balls } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';

/** Numbers kept for each cap: its axis μ, g = cos Θ, and the neighbour's distance d and radius. */
export const CAP = 6;

/** A cap that would bury a layer thinner than this is left out. The area lost is at most 2π times as much. */
export const THIN = 1e-12;

const BINS = 24;

/**
 * The caps that neighbours bury on one sphere at a time: the parts where μ·x > g (Fraczkiewicz & Braun 1998,
 * eqs 3–6). Lengths are in units of the sphere's radius, from its centre.
 */
export class Caps {
  readonly index: BallIndex;
  count = 0;
  /** `CAP` numbers for each. */
  rows = new Float64Array(0);
  /** The ball that buries each. */
  balls = new Int32Array(0);
  /** The caps' numbers, roughly from the largest cap to the smallest. */
  bySize = new Int32Array(0);
  readonly #balls: Balls;
  readonly #binEnds = new Int32Array(BINS + 1);
  #bins = new Uint8Array(0);

  constructor(balls: Balls) {
    this.#balls = balls;
    this.index = new BallIndex(balls);
  }

  /** Finds the caps on a sphere. False if one neighbour buries it whole, or is the same ball and comes first. */
  find(sphere: number): boolean {
    const { positions, radii } = this.#balls;
    const r = radii[sphere];
    const found = this.index.search(positions[3 * sphere], positions[3 * sphere + 1], positions[3 * sphere + 2], r);
    if (this.bySize.length < found.count) {
      this.rows = new Float64Array(2 * CAP * found.count);
      this.balls = new Int32Array(2 * found.count);
      this.bySize = new Int32Array(2 * found.count);
      this.#bins = new Uint8Array(2 * found.count);
    }
    const { rows, bySize } = this;
    const { offsets } = found;
    const bins = this.#bins;
    const ends = this.#binEnds.fill(0);
    const scale = 1 / r;
    let count = 0;
    for (let k = 0; k < found.count; k++) {
      const x = offsets[4 * k] * scale;
      const y = offsets[4 * k + 1] * scale;
      const z = offsets[4 * k + 2] * scale;
      const rk = offsets[4 * k + 3];
      const d = Math.sqrt(x * x + y * y + z * z);
      if (d === 0) {
        if (rk > r || (rk === r && found.balls[k] < sphere)) return false;
        continue;
      }
      const inverse = 1 / d;
      const g = 0.5 * (d + (r - rk) * (r + rk) * scale * scale * inverse);
      if (g >= 1 - THIN) continue;
      if (g <= THIN - 1) return false;
      const row = CAP * count;
      rows[row] = x * inverse;
      rows[row + 1] = y * inverse;
      rows[row + 2] = z * inverse;
      rows[row + 3] = g;
      rows[row + 4] = d;
      rows[row + 5] = rk * scale;
      this.balls[count] = found.balls[k];
      const bin = (0.5 * BINS * (g + 1)) | 0;
      bins[count++] = bin;
      ends[bin + 1]++;
    }
    for (let bin = 1; bin < BINS; bin++) ends[bin] += ends[bin - 1];
    for (let cap = 0; cap < count; cap++) bySize[ends[bins[cap]]++] = cap;
    this.count = count;
    return true;
  }
}
