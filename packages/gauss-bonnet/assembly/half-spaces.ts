// AssemblyScript. Intersects a sphere with its half-spaces, taking next the one that cuts deepest into what is left.
// A filter in single precision makes that choice, and drops the caps that cannot reach the exposed region. It errs
// only by keeping a cap, and every cut is in double precision, so the result is exact.
import { shuffleFor } from '../../geometry/assembly/neighbours';
import { capG, capSlots, capX, capY, capZ, findRoughCaps, keep, largestLane, MARGIN } from './rough-caps';
import { arcAt, arcCount, CAP, circleAt, circleCount, clearRegion, cut, findCap, WHOLE_SPHERE } from './region';

/** An arc in single precision: its circle's centre, and the radii to its middle and at right angles to that. */
const ROUGH_ARC_BYTES = 48;
const CENTRE = 0;
const MIDDLE = 12;
const ACROSS = 24;
/** Cosine and sine of half its angle. */
const COS_HALF = 36;
const SIN_HALF = 40;

/** The top bit of a cap's slot says that its centre is buried. */
const SLOT_BITS = 0x7fffffff;

let roughArcs: usize = 0;
/** The slot of the cap that `sift` chose. */
let deepest: i32 = 0;

export function claimRoughArcs(address: usize): void {
  roughArcs = address;
}

// @inline
function storeVector(at: usize, x: f64, y: f64, z: f64): void {
  store<f32>(at, <f32>x);
  store<f32>(at, <f32>y, 4);
  store<f32>(at, <f32>z, 8);
}

function roundArcs(): void {
  for (let index = 0, at = roughArcs; index < arcCount; index++, at += ROUGH_ARC_BYTES) {
    const arc = arcAt(index);
    const c = arc.circle;
    const low = arc.low;
    const high = arc.high;
    const scale = 1 / Math.sqrt((1 + low * low) * (1 + high * high));
    const cos = scale * (1 - low * high);
    const sin = scale * (low + high);
    storeVector(at + CENTRE, c.g * c.x, c.g * c.y, c.g * c.z);
    storeVector(at + MIDDLE, cos * c.ux + sin * c.vx, cos * c.uy + sin * c.vy, cos * c.uz + sin * c.vz);
    storeVector(at + ACROSS, cos * c.vx - sin * c.ux, cos * c.vy - sin * c.uy, cos * c.vz - sin * c.uz);
    store<f32>(at, <f32>(scale * (1 + low * high)), COS_HALF);
    store<f32>(at, <f32>(scale * (high - low)), SIN_HALF);
  }
}

// @inline
function dot(vector: usize, x: v128, y: v128, z: v128): v128 {
  const xy = f32x4.add(f32x4.mul(v128.load32_splat(vector), x), f32x4.mul(v128.load32_splat(vector, 4), y));
  return f32x4.add(xy, f32x4.mul(v128.load32_splat(vector, 8), z));
}

/** The largest μ·x on an arc, for four axes μ: at an end, or at the circle's summit if the arc holds that. */
// @inline
function heightOn(arc: usize, x: v128, y: v128, z: v128): v128 {
  const middle = dot(arc + MIDDLE, x, y, z);
  const across = f32x4.abs(dot(arc + ACROSS, x, y, z));
  const cos = v128.load32_splat(arc, COS_HALF);
  const summit = f32x4.sqrt(f32x4.add(f32x4.mul(middle, middle), f32x4.mul(across, across)));
  const end = f32x4.add(f32x4.mul(middle, cos), f32x4.mul(across, v128.load32_splat(arc, SIN_HALF)));
  const best = v128.bitselect(summit, end, f32x4.gt(middle, f32x4.mul(summit, cos)));
  return f32x4.add(dot(arc + CENTRE, x, y, z), best);
}

/**
 * Keeps those of `count` caps that may still reach the exposed region, but for `deepest`, and chooses the next.
 * A cap reaches the region only if it reaches an arc or its centre is exposed. Returns how many are kept.
 */
function sift(count: i32): i32 {
  const cuts = circleCount > 0;
  const last = circleAt(max(0, circleCount - 1));
  const lastX = f32x4.splat(cuts ? <f32>last.x : 0);
  const lastY = f32x4.splat(cuts ? <f32>last.y : 0);
  const lastZ = f32x4.splat(cuts ? <f32>last.z : 0);
  const lastG = f32x4.splat(cuts ? <f32>last.g + MARGIN : 2);
  const taken = i32x4.splat(deepest);
  const slotBits = i32x4.splat(SLOT_BITS);
  const one = f32x4.splat(1);
  const arcsEnd = roughArcs + ROUGH_ARC_BYTES * arcCount;
  let best = f32x4.splat(0);
  let bestSlots = taken;
  let kept = 0;
  for (let first = 0; first < count; first += 4) {
    const x = load<v128>(capX + 4 * first);
    const y = load<v128>(capY + 4 * first);
    const z = load<v128>(capZ + 4 * first);
    const g = load<v128>(capG + 4 * first);
    const underLast = f32x4.gt(
      f32x4.add(f32x4.add(f32x4.mul(x, lastX), f32x4.mul(y, lastY)), f32x4.mul(z, lastZ)),
      lastG,
    );
    const marked = v128.or(load<v128>(capSlots + 4 * first), i32x4.shl(underLast, 31));
    const slots = v128.and(marked, slotBits);
    // 1 for an exposed centre, and else −1.
    let height = v128.or(one, v128.andnot(marked, slotBits));
    for (let arc = roughArcs; arc < arcsEnd; arc += ROUGH_ARC_BYTES) {
      height = f32x4.pmax(height, heightOn(arc, x, y, z));
    }
    const present = v128.andnot(i32x4.gt_s(i32x4.splat(count - first), i32x4(0, 1, 2, 3)), i32x4.eq(slots, taken));
    const depth = v128.and(f32x4.sub(height, g), present);
    bestSlots = v128.bitselect(slots, bestSlots, f32x4.gt(depth, best));
    best = f32x4.pmax(best, depth);
    kept = keep(kept, i32x4.bitmask(f32x4.gt(depth, f32x4.splat(0))), x, y, z, g, marked);
  }
  const winners = shuffleFor(i32x4.bitmask(f32x4.eq(best, largestLane(best))));
  deepest = i32x4.extract_lane(i8x16.swizzle(bestSlots, winners), 0);
  return kept;
}

/** Finds the exposed region of a sphere with `count` neighbours. False if there is none. */
export function intersectHalfSpaces(slot: i32, count: i32): bool {
  clearRegion();
  deepest = slot;
  for (let caps = sift(findRoughCaps(slot, count)); caps > 0; caps = caps > 1 ? sift(caps) : 0) {
    const found = findCap(slot, deepest, circleAt(circleCount));
    if (found === WHOLE_SPHERE) return false;
    if (found !== CAP) continue;
    cut();
    if (arcCount === 0) return false;
    if (caps > 1) roundArcs();
  }
  return true;
}
