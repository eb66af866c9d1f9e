import { Arcs, SEAM } from './arcs';
import { CAP, THIN } from './caps';
import type { Caps } from './caps';

/** Numbers kept for each circle: μ and g of its cap, then a·u and a·v, for its radius a and a frame u × v = μ. */
export const CIRCLE = 10;

/**
 * Circles nearer than this are one. Rounding decides how such circles cross, and among three of them those decisions
 * need not fit together.
 */
const SAME = 1e-11;

/**
 * The exposed part of the unit sphere, as its intersection with the half-spaces μ·x ≤ g (Fraczkiewicz & Braun 1998,
 * eq. 41).
 *
 * The paper finds the half-spaces that matter by inverting them and taking a convex hull, which needs the centre to
 * be inside all of them; in a protein with hydrogens, most centres are not. Here they are intersected one at a time,
 * the largest cap first, and only the exposed arcs are kept. As in the paper, a half-space that holds all of those is
 * dropped before any of its vertices is computed.
 */
export class ExposedRegion {
  readonly arcs = new Arcs();
  /** How many half-spaces have cut the region. */
  count = 0;
  /** `CIRCLE` numbers for each. */
  circles = new Float64Array(0);
  /** The cap that each came from. */
  caps = new Int32Array(0);
  #arcsLeft = new Int32Array(0);

  /** Intersects the caps' half-spaces. False if nothing is left. */
  intersect({ count, rows, bySize }: Caps): boolean {
    if (this.caps.length < count) {
      this.circles = new Float64Array(2 * CIRCLE * count);
      this.caps = new Int32Array(2 * count);
      this.#arcsLeft = new Int32Array(2 * count);
    }
    this.count = this.arcs.count = 0;
    for (let place = 0; place < count; place++) {
      const row = CAP * bySize[place];
      const x = rows[row];
      const y = rows[row + 1];
      const z = rows[row + 2];
      const g = rows[row + 3];
      // A cap that reaches no arc is wholly exposed or wholly buried, as its centre is.
      if (!this.#reachesAnArc(x, y, z, g + THIN) && !this.contains(x, y, z)) continue;
      if (this.#hasCircle(-x, -y, -z, -g)) return false;
      if (this.#hasCircle(x, y, z, g)) continue;
      this.#cut(bySize[place], x, y, z, g);
      if (this.arcs.count === 0) return false;
    }
    return true;
  }

  /** Whether a point of the sphere is exposed. */
  contains(x: number, y: number, z: number): boolean {
    const { circles } = this;
    for (let at = 0; at < CIRCLE * this.count; at += CIRCLE) {
      if (circles[at] * x + circles[at + 1] * y + circles[at + 2] * z > circles[at + 3]) return false;
    }
    return true;
  }

  #hasCircle(x: number, y: number, z: number, g: number): boolean {
    const { circles } = this;
    for (let at = 0; at < CIRCLE * this.count; at += CIRCLE) {
      if (Math.abs(circles[at + 3] - g) >= SAME) continue;
      if (Math.abs(circles[at] - x) + Math.abs(circles[at + 1] - y) + Math.abs(circles[at + 2] - z) < SAME) return true;
    }
    return false;
  }

  #reachesAnArc(x: number, y: number, z: number, g: number): boolean {
    const { circles, arcs } = this;
    for (let arc = 0; arc < arcs.count; arc++) {
      const at = CIRCLE * arcs.circles[arc];
      const mean = circles[at + 3] * (circles[at] * x + circles[at + 1] * y + circles[at + 2] * z) - g;
      const cosine = circles[at + 4] * x + circles[at + 5] * y + circles[at + 6] * z;
      const sine = circles[at + 7] * x + circles[at + 8] * y + circles[at + 9] * z;
      // Along the circle, (1 + τ²)(μ·x − g) = aτ² + 2·sine·τ + c. Look at the arc's ends, and at a summit between.
      const a = mean - cosine;
      const c = mean + cosine;
      const low = arcs.low[arc];
      const high = arcs.high[arc];
      const lowSlope = a * low + sine;
      const highSlope = a * high + sine;
      const atAnEnd = +((lowSlope + sine) * low + c > 0) | +((highSlope + sine) * high + c > 0);
      if (atAnEnd | (+(lowSlope > 0) & +(highSlope < 0) & +(sine * sine > a * c))) return true;
    }
    return false;
  }

  #cut(cap: number, x: number, y: number, z: number, g: number): void {
    const { circles } = this;
    const j = this.count++;
    const at = CIRCLE * j;
    const a = Math.sqrt((1 - g) * (1 + g));
    // The frame of Duff et al. (2017), which has no singular direction.
    const sign = z < 0 ? -1 : 1;
    const shear = -1 / (sign + z);
    circles[at] = x;
    circles[at + 1] = y;
    circles[at + 2] = z;
    circles[at + 3] = g;
    circles[at + 4] = a * (1 + sign * x * x * shear);
    circles[at + 5] = a * sign * x * y * shear;
    circles[at + 6] = -a * sign * x;
    circles[at + 7] = a * x * y * shear;
    circles[at + 8] = a * (sign + y * y * shear);
    circles[at + 9] = -a * y;
    this.caps[j] = cap;
    this.arcs.add(j, -SEAM, SEAM);
    this.#arcsLeft[j] = 1;
    for (let k = 0; k < j; k++) if (this.#arcsLeft[j] + this.#arcsLeft[k] > 0) this.#meet(k, j);
  }

  /**
   * Buries each of two circles under the other's cap. Their vertices η ± γω (eqs 9–13) are computed once and serve
   * both, so the arcs join. They are written in the sum and the difference of the two planes, which lose no digits
   * when the circles nearly coincide.
   */
  #meet(k: number, j: number): void {
    const { circles, arcs } = this;
    const left = this.#arcsLeft;
    const p = CIRCLE * k;
    const q = CIRCLE * j;
    const dx = circles[q] - circles[p];
    const dy = circles[q + 1] - circles[p + 1];
    const dz = circles[q + 2] - circles[p + 2];
    const dg = circles[q + 3] - circles[p + 3];
    const sx = circles[q] + circles[p];
    const sy = circles[q + 1] + circles[p + 1];
    const sz = circles[q + 2] + circles[p + 2];
    const sg = circles[q + 3] + circles[p + 3];
    const dd = dx * dx + dy * dy + dz * dz;
    const ss = sx * sx + sy * sy + sz * sz;
    const parallel = dd * ss < 1e-27;
    const inverse = parallel ? 0 : 1 / (dd * ss);
    const alongD = dg * ss * inverse;
    const alongS = sg * dd * inverse;
    const gamma2 = 1 - dg * alongD - sg * alongS;

    if (parallel || gamma2 < 1e-18) {
      // The circles do not cross, so each is buried whole if its centre is in the other's cap.
      // Parallel circles may be one circle, so one test settles both: facing caps bury both or neither.
      const buriesK = dd < ss ? dg + 0.5 * dd * circles[p + 3] < 0 : 0.5 * ss * circles[p + 3] >= sg;
      let buriesJ = dd < ss ? !buriesK : buriesK;
      if (!parallel) buriesJ = dd < ss ? dg > 0.5 * dd * circles[q + 3] : 0.5 * ss * circles[q + 3] >= sg;
      if (buriesK && left[k] > 0) left[k] = arcs.bury(k, -SEAM, SEAM);
      if (buriesJ && left[j] > 0) left[j] = arcs.bury(j, -SEAM, SEAM);
      return;
    }
    const ex = alongD * dx + alongS * sx;
    const ey = alongD * dy + alongS * sy;
    const ez = alongD * dz + alongS * sz;
    const gamma = Math.sqrt(gamma2 * inverse);
    const wx = gamma * (sy * dz - sz * dy);
    const wy = gamma * (sz * dx - sx * dz);
    const wz = gamma * (sx * dy - sy * dx);
    for (let side = 0; side < 2; side++) {
      const circle = side === 0 ? k : j;
      if (left[circle] === 0) continue;
      const at = CIRCLE * circle;
      const eu = ex * circles[at + 4] + ey * circles[at + 5] + ez * circles[at + 6];
      const ev = ex * circles[at + 7] + ey * circles[at + 8] + ez * circles[at + 9];
      const wu = (1 - 2 * side) * (wx * circles[at + 4] + wy * circles[at + 5] + wz * circles[at + 6]);
      const wv = (1 - 2 * side) * (wx * circles[at + 7] + wy * circles[at + 8] + wz * circles[at + 9]);
      left[circle] = arcs.bury(circle, halfTangent(eu - wu, ev - wv), halfTangent(eu + wu, ev + wv));
    }
  }
}

/** tan(t/2) for the angle t of the vector (x, y). */
function halfTangent(x: number, y: number): number {
  const length = Math.sqrt(x * x + y * y);
  if (x > 0) return y / (length + x);
  return Math.abs(y) * SEAM > length - x ? (length - x) / y : SEAM;
}
