import type { AccessibleRegion } from './accessible';
import { nearestPoint } from './nearest';

/** A point this near a sphere, in Å, is on it. */
const ON_SPHERE = 1e-6;
/** How far inside another probe rounding may put a point of the surface, in Å. */
const ROUNDING = 1e-9;
/** Points farther than this from the surface, in Å, take the slow way. */
const NEAR = 0.6;

/** Puts points on the excluded surface, and says which way it faces there and whose it is. */
export class Projector {
  readonly #region: AccessibleRegion;
  readonly #centre = new Float64Array(3);
  readonly #other = new Float64Array(3);
  readonly #foot = new Float64Array(3);

  constructor(region: AccessibleRegion) {
    this.#region = region;
  }

  /** Moves a point to the nearest of the surface. False, with the point unmoved, if it is far or over a crease. */
  readonly tryProject = (point: Float64Array, normal: Float64Array): boolean => {
    const region = this.#region;
    const { probe } = region;
    const centre = this.#centre;
    const foot = this.#foot;
    const distance = region.distance(point, probe + NEAR, centre);
    if (distance === Infinity) return false;
    if (distance < ROUNDING) return this.#dropOntoAtom(point, normal);
    if (probe === 0) {
      point.set(centre);
      this.normalAt(point, normal);
      return true;
    }
    for (let k = 0; k < 3; k++) {
      normal[k] = (centre[k] - point[k]) / distance;
      foot[k] = centre[k] - probe * normal[k];
    }
    // From the solvent, the way out of the nearest probe may end inside another.
    if (distance < probe && region.distance(foot, probe - ROUNDING, this.#other) < Infinity) return false;
    point.set(foot);
    return true;
  };

  /** For a point where the probe's centre can be, the nearest atom is nearer than any re-entrant patch. */
  #dropOntoAtom(point: Float64Array, normal: Float64Array): boolean {
    const atom = this.#nearestSphere(point, NEAR, normal);
    if (atom < 0) return false;
    const { positions, radii } = this.#region.atoms;
    for (let k = 0; k < 3; k++) point[k] = positions[3 * atom + k] + radii[atom] * normal[k];
    return true;
  }

  /** The atom whose grown sphere is nearest, with the direction from its centre; −1 if none is within reach. */
  #nearestSphere(point: Float64Array, reach: number, direction: Float64Array): number {
    const { count, balls, offsets } = this.#region.grownIndex.search(point[0], point[1], point[2], reach);
    let least = Infinity;
    let atom = -1;
    for (let hit = 0; hit < count; hit++) {
      const length = Math.sqrt(offsets[4 * hit] ** 2 + offsets[4 * hit + 1] ** 2 + offsets[4 * hit + 2] ** 2);
      const gap = length - offsets[4 * hit + 3];
      if (gap > least || (gap === least && balls[hit] > atom)) continue;
      least = gap;
      atom = balls[hit];
      for (let k = 0; k < 3; k++) direction[k] = -offsets[4 * hit + k] / length;
    }
    return atom;
  }

  /** Moves any point to the nearest of the surface. */
  project(point: Float64Array, normal: Float64Array): void {
    if (this.tryProject(point, normal)) return;
    point.set(nearestPoint(this.#region, point).point);
    this.normalAt(point, normal);
  }

  /** Writes the normal at a point of the surface. False if the point is not on it. */
  normalAt(point: Float64Array, normal: Float64Array): boolean {
    const { probe } = this.#region;
    if (probe < ON_SPHERE) return this.#nearestSphere(point, ON_SPHERE, normal) >= 0;
    const distance = this.#region.distance(point, probe + ON_SPHERE, this.#centre);
    for (let k = 0; k < 3; k++) normal[k] = (this.#centre[k] - point[k]) / distance;
    return Math.abs(distance - probe) <= ON_SPHERE;
  }

  /** Of the atoms that the probe touches when it rests on a point of the surface, the one that it touches nearest. */
  atomAt(point: Float64Array, normal: Float64Array): number {
    const { probe, grownIndex } = this.#region;
    if (probe < ON_SPHERE) return this.#nearestSphere(point, ON_SPHERE, this.#other);
    const { count, balls, offsets } = grownIndex.search(
      point[0] + probe * normal[0],
      point[1] + probe * normal[1],
      point[2] + probe * normal[2],
      ON_SPHERE,
    );
    let least = Infinity;
    let atom = -1;
    for (let hit = 0, at = 0; hit < count; hit++, at += 4) {
      const cosine =
        (offsets[at] * normal[0] + offsets[at + 1] * normal[1] + offsets[at + 2] * normal[2]) / offsets[at + 3];
      if (cosine > least || (cosine === least && balls[hit] > atom)) continue;
      least = cosine;
      atom = balls[hit];
    }
    return atom;
  }
}
