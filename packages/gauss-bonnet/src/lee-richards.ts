import { finish, inChunks, resolveOptions } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import { CAP, Caps } from './caps';
import { SLICE_OPTIONS } from './options';
import { Parallel } from './parallel';
import { checkedProbe, withTotals } from './sampled';
import type { SampledAreas } from './sampled';

export interface SliceOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
  /** Slices through each atom; 20 if unset. */
  readonly slices?: number;
}

/**
 * The midpoint rule errs most where the exposed angle jumps. A jump J anywhere within a slice adds J²/12 to the
 * variance, and 2J² to the sum of squared second differences.
 */
const BEND_VARIANCE = 1 / 24;
/** The rule can also miss a patch between two slices. Its side is taken as this share of their distance. */
const MISSED_PATCH = 0.5;
/** A sliver along the slices is far larger. An atom whose error is below this many squared distances is searched for one. */
const LONG_SLIVER = 2;

/** Cuts the unit sphere into slices of equal height along z, and takes the exposed angle in the middle of each. */
class Slices {
  area = 0;
  error = 0;
  readonly #parallel = new Parallel();
  /** For each cap, largest first: its axis's z, length across z and longitude, and its g. */
  #caps = new Float64Array(0);

  constructor(readonly resolution: number) {}

  measure({ count, rows, bySize }: Caps): void {
    if (this.#caps.length < 4 * count) this.#caps = new Float64Array(8 * count);
    const caps = this.#caps;
    for (let place = 0; place < count; place++) {
      const row = CAP * bySize[place];
      caps[4 * place] = rows[row + 2];
      caps[4 * place + 1] = Math.sqrt(rows[row] * rows[row] + rows[row + 1] * rows[row + 1]);
      caps[4 * place + 2] = Math.atan2(rows[row + 1], rows[row]);
      caps[4 * place + 3] = rows[row + 3];
    }
    const height = 2 / this.resolution;
    // The poles are wholly exposed or wholly buried, and close the row of samples at both ends.
    let last = this.#exposedAngle(count, -1);
    let rise = 0;
    let sum = 0;
    let bends = 0;
    for (let slice = 0; slice <= this.resolution; slice++) {
      const angle = this.#exposedAngle(count, Math.min(1, (slice + 0.5) * height - 1));
      if (slice < this.resolution) sum += angle;
      if (slice > 0) bends += (angle - last - rise) ** 2;
      rise = angle - last;
      last = angle;
    }
    this.area = height * sum;
    this.error = count === 0 ? 0 : height * Math.sqrt(BEND_VARIANCE * bends + (MISSED_PATCH * height) ** 2);
    if (count > 0 && this.error < LONG_SLIVER * height ** 2)
      this.error = Math.hypot(this.error, this.#errorSeenBetween(count, height));
  }

  /** The change from slices a third as thick. */
  #errorSeenBetween(count: number, height: number): number {
    let sum = 0;
    for (let slice = 0; slice < this.resolution; slice++) {
      const middle = (slice + 0.5) * height - 1;
      sum += this.#exposedAngle(count, middle - height / 3) + this.#exposedAngle(count, middle + height / 3);
    }
    return (height * sum - 2 * this.area) / 3;
  }

  #exposedAngle(count: number, z: number): number {
    const caps = this.#caps;
    const parallel = this.#parallel;
    const radius = Math.sqrt(1 - z * z);
    parallel.reset();
    for (let at = 0; at < 4 * count; at += 4)
      if (!parallel.buryAbout(caps[at + 2], caps[at + 3] - caps[at] * z, radius * caps[at + 1])) return 0;
    return parallel.angle();
  }
}

const SLICES_PER_STEP = 20_000;

export function* leeRichardsSteps(atoms: Balls, options: SliceOptions = {}): Steps<SampledAreas> {
  const { slices } = resolveOptions(SLICE_OPTIONS, { slices: options.slices }, 'options');
  const sampler = new Slices(slices);
  const spheres = grow(atoms, checkedProbe(atoms, options.probe));
  const caps = new Caps(spheres);
  const { order } = caps.index;
  const [atomAreas, errors] = [new Float64Array(atoms.radii.length), new Float64Array(atoms.radii.length)];
  yield* inChunks('slicing atoms', order.length, SLICES_PER_STEP / (slices + 20), (begin, end) => {
    for (let place = begin; place < end; place++) {
      const atom = order[place];
      if (!caps.find(atom)) continue;
      sampler.measure(caps);
      atomAreas[atom] = spheres.radii[atom] ** 2 * sampler.area;
      errors[atom] = spheres.radii[atom] ** 2 * sampler.error;
    }
  });
  return withTotals(atomAreas, errors);
}

/** Accessible areas by slices (Lee & Richards 1971), placed on each atom as FreeSASA 2 places them. */
export function leeRichardsAreas(atoms: Balls, options?: SliceOptions): SampledAreas {
  return finish(leeRichardsSteps(atoms, options));
}
