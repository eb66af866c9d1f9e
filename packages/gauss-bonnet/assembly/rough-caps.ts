// AssemblyScript. The caps on a sphere in single precision, four at a time. Each is made larger than the true cap by
// more than all rounding, so a point that it misses is missed by the true cap too.
import { neighbours, rowAt, shuffleFor } from '../../geometry/assembly/neighbours';

/** Covers the rounding of a few products of unit vectors. */
export const MARGIN: f32 = 4e-6;
/** Covers the rounding of g, as a share of its terms. */
const ROUNDING: f32 = 1e-6;
/** Lengths whose squares are below this are not trusted: such a cap covers the whole sphere, with no direction. */
const TINY: f32 = 1e-24;

/** The addresses of five columns: the axes, g, and the neighbours' slots. */
export let capX: usize = 0;
export let capY: usize = 0;
export let capZ: usize = 0;
export let capG: usize = 0;
export let capSlots: usize = 0;
/** By how much at most a rough cap is deeper than the true one. */
export let excess: f32 = 0;

/** Takes its share of the scratch space, and returns the address after it. */
export function claimRoughCaps(address: usize, capacity: i32): usize {
  capX = address;
  capY = capX + 4 * capacity;
  capZ = capY + 4 * capacity;
  capG = capZ + 4 * capacity;
  capSlots = capG + 4 * capacity;
  return capSlots + 4 * capacity;
}

/** Writes the lanes of `mask` after the first `count` caps, and returns the new count. */
// @inline
export function keep(count: i32, mask: i32, x: v128, y: v128, z: v128, g: v128, slots: v128): i32 {
  const shuffle = shuffleFor(mask);
  store<v128>(capX + 4 * count, i8x16.swizzle(x, shuffle));
  store<v128>(capY + 4 * count, i8x16.swizzle(y, shuffle));
  store<v128>(capZ + 4 * count, i8x16.swizzle(z, shuffle));
  store<v128>(capG + 4 * count, i8x16.swizzle(g, shuffle));
  store<v128>(capSlots + 4 * count, i8x16.swizzle(slots, shuffle));
  return count + popcnt(mask);
}

/** The largest of four lanes, in every lane. */
export function largestLane(lanes: v128): v128 {
  const pairs = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** A neighbour's x, y, z and radius less the sphere's own. They are subtracted before they are rounded. */
// @inline
function difference(entry: usize, ownLow: v128, ownHigh: v128): v128 {
  const row = changetype<usize>(rowAt(load<i32>(entry)));
  const low = f32x4.demote_f64x2_zero(f64x2.sub(load<v128>(row), ownLow));
  const high = f32x4.demote_f64x2_zero(f64x2.sub(load<v128>(row, 16), ownHigh));
  return v128.shuffle<f64>(low, high, 0, 2);
}

/** Fills the columns from a sphere's `count` neighbours, and returns how many caps there are. */
export function findRoughCaps(slot: i32, count: i32): i32 {
  const own = changetype<usize>(rowAt(slot));
  const ownLow = load<v128>(own);
  const ownHigh = load<v128>(own, 16);
  const radius = <f32>rowAt(slot).radius;
  const diameter = f32x4.splat(2 * radius);
  const half = f32x4.splat(0.5 / radius);
  const tiny = f32x4.splat(radius * radius > TINY ? TINY : <f32>Infinity);
  const one = f32x4.splat(1);
  let worst = f32x4.splat(0);
  let caps = 0;
  for (let at = neighbours, end = at + 4 * count; at < end; at += 16) {
    const a = difference(at, ownLow, ownHigh);
    const b = difference(at + 4, ownLow, ownHigh);
    const c = difference(at + 8, ownLow, ownHigh);
    const d = difference(at + 12, ownLow, ownHigh);
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    const x = v128.shuffle<f64>(abLow, cdLow, 0, 2);
    const y = v128.shuffle<f64>(abLow, cdLow, 1, 3);
    const z = v128.shuffle<f64>(abHigh, cdHigh, 0, 2);
    const larger = v128.shuffle<f64>(abHigh, cdHigh, 1, 3);

    const distance2 = f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
    const trusted = f32x4.gt(distance2, tiny);
    const inverse = v128.and(f32x4.div(one, f32x4.sqrt(distance2)), trusted);
    const scale = f32x4.mul(inverse, half);
    const squares = f32x4.mul(larger, f32x4.add(diameter, larger));
    const terms = f32x4.mul(f32x4.add(distance2, f32x4.abs(squares)), scale);
    const error = f32x4.add(f32x4.mul(terms, f32x4.splat(ROUNDING)), f32x4.splat(MARGIN));
    const rough = f32x4.sub(f32x4.mul(f32x4.sub(distance2, squares), scale), error);
    const g = v128.bitselect(rough, f32x4.splat(-2), trusted);
    const slots = load<v128>(at);
    const kept = v128.andnot(f32x4.lt(g, one), i32x4.eq(slots, i32x4.splat(slot)));
    worst = f32x4.pmax(worst, v128.and(v128.bitselect(error, f32x4.splat(<f32>Infinity), trusted), kept));
    const ux = f32x4.mul(x, inverse);
    const uy = f32x4.mul(y, inverse);
    caps = keep(caps, i32x4.bitmask(kept), ux, uy, f32x4.mul(z, inverse), g, slots);
  }
  excess = 2 * f32x4.extract_lane(largestLane(worst), 0);
  return caps;
}
