import { CAP } from './caps';
import type { Caps } from './caps';
import { CIRCLE } from './half-spaces';
import type { ExposedRegion } from './half-spaces';

/** A cap with a larger cos Θ is too small to keep a pole at its centre well away from the arcs. */
const SMALL_CAP = 0.999;
const TRIAL_POLES = 32;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * What the exposed arcs of the unit sphere enclose.
 *
 * The Gauss–Bonnet theorem (Fraczkiewicz & Braun 1998, eq. 2) adds Φ cos Θ for each arc, the turning angles between
 * arcs, and a term for the topology. Measuring each arc's turn against the meridians of a pole that lies on no arc
 * gives the last two at once, arc by arc, so patches, holes and whole circles need no tracing.
 */
export class ArcIntegrals {
  area = 0;
  /** ∫ n dA over the exposed part: the derivative of the union's volume by the sphere's position. */
  readonly normal = new Float64Array(3);
  /** The derivative of the union's area by the sphere's position. */
  readonly gradient = new Float64Array(3);
  readonly #pole = new Float64Array(3);

  /** Puts the pole at the centre of the largest cap or, if all are small, at the trial point farthest from them. */
  #placePole(region: ExposedRegion): void {
    const { circles, count } = region;
    const pole = this.#pole;
    let largest = 0;
    for (let at = CIRCLE; at < CIRCLE * count; at += CIRCLE) if (circles[at + 3] < circles[largest + 3]) largest = at;
    if (count > 0 && circles[largest + 3] < SMALL_CAP) {
      for (let axis = 0; axis < 3; axis++) pole[axis] = circles[largest + axis];
      return;
    }
    for (let trial = 0, best = -1; trial < TRIAL_POLES && best < 0.1; trial++) {
      const z = 1 - (2 * trial + 1) / TRIAL_POLES;
      const x = Math.sqrt(1 - z * z) * Math.cos(trial * GOLDEN_ANGLE);
      const y = Math.sqrt(1 - z * z) * Math.sin(trial * GOLDEN_ANGLE);
      let clearance = 1;
      for (let at = 0; at < CIRCLE * count; at += CIRCLE) {
        clearance = Math.min(
          clearance,
          Math.abs(circles[at] * x + circles[at + 1] * y + circles[at + 2] * z - circles[at + 3]),
        );
      }
      if (clearance <= best) continue;
      best = clearance;
      pole[0] = x;
      pole[1] = y;
      pole[2] = z;
    }
  }

  integrate(region: ExposedRegion, { rows }: Caps): void {
    const { circles, arcs, caps } = region;
    const { normal, gradient } = this;
    const pole = this.#pole;
    this.#placePole(region);
    let area = region.contains(pole[0], pole[1], pole[2]) ? 4 * Math.PI : 0;
    for (let axis = 0; axis < 3; axis++) normal[axis] = gradient[axis] = 0;
    for (let arc = 0; arc < arcs.count; arc++) {
      const at = CIRCLE * arcs.circles[arc];
      const g = circles[at + 3];
      const low = arcs.low[arc];
      const high = arcs.high[arc];
      // Up to one common factor: sine and cosine of half the arc's angle Φ, and of the angle at its middle.
      const sinHalf = high - low;
      const cosHalf = 1 + low * high;
      const cosMiddle = 1 - low * high;
      const sinMiddle = low + high;
      const phi = 2 * Math.atan2(sinHalf, cosHalf);

      const height = pole[0] * circles[at] + pole[1] * circles[at + 1] + pole[2] * circles[at + 2];
      const poleU = pole[0] * circles[at + 4] + pole[1] * circles[at + 5] + pole[2] * circles[at + 6];
      const poleV = pole[0] * circles[at + 7] + pole[1] * circles[at + 8] + pole[2] * circles[at + 9];
      const turn =
        2 * Math.atan2((g - height) * sinHalf, (1 - g * height) * cosHalf - poleU * cosMiddle - poleV * sinMiddle);
      area += phi * g - turn;

      // When this sphere moves, the arc slides over it and over the neighbour. Along μ that changes both caps'
      // heights; across μ it turns them, by the integral of the circle's radius vector. Summed over arcs, this is
      // the paper's chain rule (eqs 19–39), in which the terms at the vertices cancel.
      const row = CAP * caps[arcs.circles[arc]];
      const d = rows[row + 4];
      const rk = rows[row + 5];
      const chord = (2 * sinHalf) / (sinHalf * sinHalf + cosHalf * cosHalf);
      for (let axis = 0; axis < 3; axis++) {
        const radial = chord * (cosMiddle * circles[at + 4 + axis] + sinMiddle * circles[at + 7 + axis]);
        const axial = phi * circles[at + axis];
        normal[axis] += 0.5 * (g * radial - (1 - g * g) * axial);
        gradient[axis] += ((1 - rk) * (radial + g * axial)) / d - axial;
      }
    }
    this.area = Math.max(0, area);
  }
}
