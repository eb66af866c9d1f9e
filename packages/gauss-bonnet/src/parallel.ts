import { Arcs } from './arcs';

const { PI } = Math;

/** The exposed part of a circle of latitude, as intervals of longitude. */
export class Parallel {
  readonly #arcs = new Arcs();

  reset(): void {
    this.#arcs.count = 0;
    this.#arcs.add(0, -PI, PI);
  }

  /** Buries the longitudes t where `reach` · cos(t − `longitude`) > `clearance`. False if none is left. */
  buryAbout(longitude: number, clearance: number, reach: number): boolean {
    if (clearance >= reach) return true;
    if (clearance <= -reach) return false;
    const half = Math.acos(clearance / reach);
    const from = longitude - half;
    const to = longitude + half;
    return this.#arcs.bury(0, from < -PI ? from + 2 * PI : from, to > PI ? to - 2 * PI : to) > 0;
  }

  angle(): number {
    const { count, low, high } = this.#arcs;
    let angle = 0;
    for (let arc = 0; arc < count; arc++) angle += high[arc] - low[arc];
    return angle;
  }
}
