import { finish, resolveOptions } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { Arcs } from './arcs';
import { CAP } from './caps';
import type { Caps } from './caps';
import { SLICE_OPTIONS } from './options';
import { checkedProbe, sampleSpheres } from './sampled';
import type { SampledAreas, Sampler } from './sampled';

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

/** Cuts the unit sphere into slices of equal height along z, and takes the exposed angle in the middle of each. */
class Slices implements Sampler {
  area = 0;
  error = 0;
  readonly #arcs = new Arcs();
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
  }

  #exposedAngle(count: number, z: number): number {
    const caps = this.#caps;
    const arcs = this.#arcs;
    const radius = Math.sqrt(1 - z * z);
    arcs.count = 0;
    arcs.add(0, -Math.PI, Math.PI);
    for (let at = 0; at < 4 * count; at += 4) {
      const clearance = caps[at + 3] - caps[at] * z;
      const reach = radius * caps[at + 1];
      if (clearance >= reach) continue;
      if (clearance <= -reach) return 0;
      const half = Math.acos(clearance / reach);
      const from = caps[at + 2] - half;
      const to = caps[at + 2] + half;
      if (arcs.bury(0, from < -Math.PI ? from + 2 * Math.PI : from, to > Math.PI ? to - 2 * Math.PI : to) === 0)
        return 0;
    }
    let angle = 0;
    for (let arc = 0; arc < arcs.count; arc++) angle += arcs.high[arc] - arcs.low[arc];
    return angle;
  }
}

export function leeRichardsSteps(atoms: Balls, options: SliceOptions = {}): Steps<SampledAreas> {
  const { slices } = resolveOptions(SLICE_OPTIONS, { slices: options.slices }, 'options');
  return sampleSpheres('slicing atoms', atoms, checkedProbe(atoms, options.probe), new Slices(slices));
}

/** Accessible areas by slices (Lee & Richards 1971), placed on each atom as FreeSASA 2 places them. */
export function leeRichardsAreas(atoms: Balls, options?: SliceOptions): SampledAreas {
  return finish(leeRichardsSteps(atoms, options));
}
