// AssemblyScript. The exposed part of the unit sphere, as circles and their exposed arcs. src/half-spaces.ts and
// src/arcs.ts are its plain twins, and explain the formulas.
import { ballAt, overflow, rowAt } from '../../geometry/assembly/neighbours';

const SEAM: f64 = 1e60;
const THIN: f64 = 1e-12;
const SAME: f64 = 1e-11;

/** The edge of the cap μ·x > g. For its radius a and a frame u × v = μ, `u` and `v` hold a·u and a·v. */
@unmanaged
export class Circle {
  x: f64;
  y: f64;
  z: f64;
  g: f64;
  ux: f64;
  uy: f64;
  uz: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  /** To the neighbour, in units of the sphere's radius. */
  distance: f64;
  slot: i32;
  /** From and to which τ the newest circle's cap buries this circle, and this one's cap the newest. */
  buried: v128;
  buries: v128;
}

/** From τ = tan(t/2) = `low` up to `high`. */
@unmanaged
export class Arc {
  low: f64;
  high: f64;
  circle: Circle;
}

export const CIRCLE_BYTES = 128;
const ARC_BYTES = 24;
const ARCS_PER_NEIGHBOUR = 2;

let circles: usize = 0;
let arcs: usize = 0;
let arcRoom: i32 = 0;
export let circleCount: i32 = 0;
export let arcCount: i32 = 0;

/** Takes its share of the scratch space, and returns the address after it. */
export function claimRegion(address: usize, capacity: i32): usize {
  circles = address;
  arcs = circles + CIRCLE_BYTES * capacity;
  arcRoom = ARCS_PER_NEIGHBOUR * capacity;
  return arcs + ARC_BYTES * arcRoom;
}

export function clearRegion(): void {
  circleCount = arcCount = 0;
}

export function circleAt(index: i32): Circle {
  return changetype<Circle>(circles + CIRCLE_BYTES * index);
}

export function arcAt(index: i32): Arc {
  return changetype<Arc>(arcs + ARC_BYTES * index);
}

/** What `findCap` finds. */
const NO_CAP = 0;
export const CAP = 1;
export const WHOLE_SPHERE = 2;

/** Works out in double precision the cap that the ball in slot `other` buries, and writes it to `cap`. */
export function findCap(slot: i32, other: i32, cap: Circle): i32 {
  const own = rowAt(slot);
  const neighbour = rowAt(other);
  const r = own.radius;
  const rk = neighbour.radius;
  const scale = 1 / r;
  const x = (neighbour.x - own.x) * scale;
  const y = (neighbour.y - own.y) * scale;
  const z = (neighbour.z - own.z) * scale;
  const d = Math.sqrt(x * x + y * y + z * z);
  if (d === 0) return rk > r || (rk === r && ballAt(other) < ballAt(slot)) ? WHOLE_SPHERE : NO_CAP;
  const inverse = 1 / d;
  const g = 0.5 * (d + (r - rk) * (r + rk) * scale * scale * inverse);
  if (!(g < 1 - THIN)) return NO_CAP;
  if (g <= THIN - 1) return WHOLE_SPHERE;
  cap.x = x * inverse;
  cap.y = y * inverse;
  cap.z = z * inverse;
  cap.g = g;
  cap.distance = d;
  cap.slot = other;
  return CAP;
}

function addArc(circle: Circle, low: f64, high: f64): void {
  if (arcCount === arcRoom) return overflow();
  const arc = arcAt(arcCount++);
  arc.low = low;
  arc.high = high;
  arc.circle = circle;
}

/**
 * Removes from an arc what lies from τ = `from` anticlockwise to `to`, and moves the rest down to `kept`. A second
 * piece goes to the end of the list. Returns where the next arc is to be kept.
 */
// @inline
function bury(arc: Arc, interval: v128, kept: i32): i32 {
  const from = f64x2.extract_lane(interval, 0);
  const to = f64x2.extract_lane(interval, 1);
  const low = arc.low;
  const high = arc.high;
  const circle = arc.circle;
  if ((<i32>(low < from)) & (<i32>(from <= to)) & (<i32>(to < high))) addArc(circle, to, high);
  // Which end moves cannot be predicted, so it is chosen with masks.
  const wraps = f64x2.gt(f64x2.splat(from), f64x2.splat(to));
  const covers = f64x2.le(f64x2.splat(from), f64x2.splat(low));
  const raised = v128.bitselect(
    f64x2.pmax(f64x2.splat(low), f64x2.splat(to)),
    f64x2.splat(low),
    v128.or(wraps, covers),
  );
  const lowered = v128.bitselect(
    f64x2.splat(high),
    f64x2.pmin(f64x2.splat(high), f64x2.splat(from)),
    v128.andnot(covers, wraps),
  );
  const target = arcAt(kept);
  target.low = f64x2.extract_lane(raised, 0);
  target.high = f64x2.extract_lane(lowered, 0);
  target.circle = circle;
  return kept + <i32>(f64x2.extract_lane(raised, 0) < f64x2.extract_lane(lowered, 0));
}

/** Buries the arcs from `first` on: all under `interval`, or if `own` is set each under its circle's note. */
// @inline
function buryArcs(first: i32, interval: v128, own: bool): void {
  const end = arcCount;
  let kept = first;
  for (let index = first; index < end; index++)
    kept = bury(arcAt(index), own ? arcAt(index).circle.buried : interval, kept);
  for (let index = end; index < arcCount; index++, kept++) {
    arcAt(kept).low = arcAt(index).low;
    arcAt(kept).high = arcAt(index).high;
    arcAt(kept).circle = arcAt(index).circle;
  }
  arcCount = kept;
}

/** τ of the points η − ω and η + ω on a circle. */
// @inline
function tangents(circle: Circle, ex: f64, ey: f64, ez: f64, wx: f64, wy: f64, wz: f64): v128 {
  const eu = ex * circle.ux + ey * circle.uy + ez * circle.uz;
  const ev = ex * circle.vx + ey * circle.vy + ez * circle.vz;
  const wu = wx * circle.ux + wy * circle.uy + wz * circle.uz;
  const wv = wx * circle.vx + wy * circle.vy + wz * circle.vz;
  const x = f64x2(eu - wu, eu + wu);
  const y = f64x2(ev - wv, ev + wv);
  // tan(t/2) of both at once: y/(length + x), or on the far side (length − x)/y.
  const sum = f64x2.add(f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y))), f64x2.abs(x));
  const near = f64x2.gt(x, f64x2.splat(0));
  const seam = f64x2.splat(SEAM);
  const quotient = f64x2.div(v128.bitselect(y, sum, near), v128.bitselect(sum, y, near));
  return v128.bitselect(quotient, seam, f64x2.lt(f64x2.abs(quotient), seam));
}

/** Notes in `p` what each of two circles has under the other's cap. */
// @inline
function meet(p: Circle, q: Circle): void {
  const dx = q.x - p.x;
  const dy = q.y - p.y;
  const dz = q.z - p.z;
  const dg = q.g - p.g;
  const sx = q.x + p.x;
  const sy = q.y + p.y;
  const sz = q.z + p.z;
  const sg = q.g + p.g;
  const dd = dx * dx + dy * dy + dz * dz;
  const ss = sx * sx + sy * sy + sz * sz;
  const parallel = dd * ss < 1e-27;
  const inverse = parallel ? 0 : 1 / (dd * ss);
  const alongD = dg * ss * inverse;
  const alongS = sg * dd * inverse;
  const gamma2 = 1 - dg * alongD - sg * alongS;
  if (parallel || gamma2 < 1e-18) {
    const buriesP = dd < ss ? dg + 0.5 * dd * p.g < 0 : 0.5 * ss * p.g >= sg;
    let buriesQ = dd < ss ? !buriesP : buriesP;
    if (!parallel) buriesQ = dd < ss ? dg > 0.5 * dd * q.g : 0.5 * ss * q.g >= sg;
    p.buried = f64x2(buriesP ? -SEAM : SEAM, SEAM);
    p.buries = f64x2(buriesQ ? -SEAM : SEAM, SEAM);
    return;
  }
  const ex = alongD * dx + alongS * sx;
  const ey = alongD * dy + alongS * sy;
  const ez = alongD * dz + alongS * sz;
  const gamma = Math.sqrt(gamma2 * inverse);
  const wx = gamma * (sy * dz - sz * dy);
  const wy = gamma * (sz * dx - sx * dz);
  const wz = gamma * (sx * dy - sy * dx);
  p.buried = tangents(p, ex, ey, ez, wx, wy, wz);
  p.buries = tangents(q, ex, ey, ez, -wx, -wy, -wz);
}

/** Whether two circles are one, with their caps on the same side (`side` is 1) or on opposite sides (−1). */
// @inline
function coincide(p: Circle, q: Circle, side: f64): bool {
  return abs(p.g - side * q.g) < SAME && abs(p.x - side * q.x) + abs(p.y - side * q.y) + abs(p.z - side * q.z) < SAME;
}

/** Takes from the region the cap that has been written to `circleAt(circleCount)`. */
export function cut(): void {
  const earlier = circleCount;
  const circle = circleAt(earlier);
  for (let k = 0; k < earlier; k++) {
    if (coincide(circleAt(k), circle, -1)) arcCount = 0;
    if (arcCount === 0 || coincide(circleAt(k), circle, 1)) return;
  }
  circleCount++;
  const x = circle.x;
  const y = circle.y;
  const z = circle.z;
  const a = Math.sqrt((1 - circle.g) * (1 + circle.g));
  const sign = copysign<f64>(1, z);
  const shear = -1 / (sign + z);
  circle.ux = a * (1 + sign * x * x * shear);
  circle.uy = a * sign * x * y * shear;
  circle.uz = -a * sign * x;
  circle.vx = a * x * y * shear;
  circle.vy = a * (sign + y * y * shear);
  circle.vz = -a * y;
  // All crossings come first, so that their roots and divisions overlap.
  for (let k = 0; k < earlier; k++) meet(circleAt(k), circle);
  buryArcs(0, f64x2.splat(0), true);
  const first = arcCount;
  addArc(circle, -SEAM, SEAM);
  for (let k = 0; k < earlier && arcCount > first; k++) buryArcs(first, circleAt(k).buries, false);
}
