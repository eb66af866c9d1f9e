import { CIRCLE } from './half-spaces';
import type { ExposedRegion } from './half-spaces';
import type { PatchTable } from './patch-table';
import { Parallel } from './parallel';

const { PI } = Math;

/** The tessellation axis χ, and two unit vectors across it. No lattice shares its direction. */
const [TILT, TURN] = [0.8931, 0.5417];
const AXIS = [Math.sin(TILT) * Math.cos(TURN), Math.sin(TILT) * Math.sin(TURN), Math.cos(TILT)];
const EAST = [-Math.sin(TURN), Math.cos(TURN), 0];
const SOUTH = [Math.cos(TILT) * Math.cos(TURN), Math.cos(TILT) * Math.sin(TURN), -Math.sin(TILT)];

const along = (vector: readonly number[], numbers: Float64Array, at: number) =>
  vector[0] * numbers[at] + vector[1] * numbers[at + 1] + vector[2] * numbers[at + 2];

/**
 * The exposed area of the unit sphere as a signed sum of triangular patches, each from a pole to an arc (Drechsel et
 * al. 2014, eqs 2 and 25–27). The two hemispheres are tessellated apart, each from its own pole (section 4.2).
 */
export class Tessellation {
  /** How many patches the last area took. */
  patches = 0;
  readonly #table: PatchTable;
  readonly #equator = new Parallel();

  constructor(table: PatchTable) {
    this.#table = table;
  }

  area(region: ExposedRegion): number {
    const { circles, arcs } = region;
    this.patches = 0;
    // The exposed part of the equator bounds both hemispheres, and a patch on it has the area of its angle.
    let area = 2 * this.#exposedEquator(region);
    for (let arc = 0; arc < arcs.count; arc++) {
      const at = CIRCLE * arcs.circles[arc];
      const g = circles[at + 3];
      const height = Math.max(-1, Math.min(1, along(AXIS, circles, at)));
      const nearest = Math.atan2(along(AXIS, circles, at + 7), along(AXIS, circles, at + 4));
      const from = 2 * Math.atan(arcs.low[arc]) - nearest;
      const to = 2 * Math.atan(arcs.high[arc]) - nearest;
      area -= this.#under(from, to, height, g) + this.#under(from - PI, to - PI, -height, g);
    }
    return Math.max(0, area);
  }

  /** The patches under the parts of an arc that are in one pole's hemisphere. `height` is cos ψ. */
  #under(from: number, to: number, height: number, g: number): number {
    const level = -g * height;
    const swing = Math.sqrt((1 - g * g) * (1 - height * height));
    if (level >= swing) return 0;
    const edge = level <= -swing ? PI : Math.acos(level / swing);
    // A concave interface is looked up as the convex one about the opposite axis, which turns the other way.
    const sign = g < 0 ? -1 : 1;
    const psi = Math.acos(sign * height);
    const lambda = Math.acos(sign * g);
    let area = 0;
    for (let shift = -2 * PI; shift < 5 * PI; shift += 2 * PI) {
      const start = Math.max(from + shift, -edge);
      const end = Math.min(to + shift, edge);
      if (start >= end) continue;
      area += sign * (this.#table.lookUp(end, psi, lambda) - this.#table.lookUp(start, psi, lambda));
      this.patches++;
    }
    return area;
  }

  #exposedEquator({ circles, count }: ExposedRegion): number {
    const equator = this.#equator;
    equator.reset();
    for (let at = 0; at < CIRCLE * count; at += CIRCLE) {
      const x = along(SOUTH, circles, at);
      const y = along(EAST, circles, at);
      if (!equator.buryAbout(Math.atan2(y, x), circles[at + 3], Math.sqrt(x * x + y * y))) return 0;
    }
    return equator.angle();
  }
}
