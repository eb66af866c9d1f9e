// AssemblyScript. The sum over pairs, two targets at a time.
import { column, kappa, SOURCE_BYTES, sourceAt, targetAt } from './memory';

/** This many sources stay in the nearest cache while a block of targets passes over them. */
const TILE: usize = 512;

// @inline
function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

// @inline
function linear(x: v128, constant: f64, slope: f64): v128 {
  return multiplyAdd(x, f64x2.splat(slope), f64x2.splat(constant));
}

/** exp(−x) for x ≥ 0, to 3e-13: a power of two times Taylor's series on what remains. It levels off at 1e-200. */
// @inline
export function decay(x: v128): v128 {
  const clamped = f64x2.pmin(x, f64x2.splat(460));
  // Adding 1.5·2⁵² rounds to a whole number, and leaves it in the lowest bits.
  const shifted = linear(clamped, 6755399441055744.0 + 1023, -1.4426950408889634);
  const whole = f64x2.sub(shifted, f64x2.splat(6755399441055744.0 + 1023));
  const t = f64x2.sub(f64x2.mul(whole, f64x2.splat(-0.6931471805599453)), clamped);
  const t2 = f64x2.mul(t, t);
  const t4 = f64x2.mul(t2, t2);
  const low = multiplyAdd(t2, linear(t, 1.0 / 2, 1.0 / 6), f64x2.add(t, f64x2.splat(1)));
  const middle = multiplyAdd(t2, linear(t, 1.0 / 720, 1.0 / 5040), linear(t, 1.0 / 24, 1.0 / 120));
  const high = multiplyAdd(t2, f64x2.splat(1.0 / 3628800), linear(t, 1.0 / 40320, 1.0 / 362880));
  return f64x2.mul(multiplyAdd(t4, multiplyAdd(t4, high, middle), low), i64x2.shl(shifted, 52));
}

/** The second lane of an odd one out belongs to another thread's block. */
// @inline
function accumulate(address: usize, sum: v128, both: bool): void {
  if (both) v128.store(address, f64x2.add(v128.load(address), sum));
  else store<f64>(address, load<f64>(address) + f64x2.extract_lane(sum, 0));
}

/** The flags are constants wherever this is inlined, so each use compiles to a loop without branches. */
// @inline
function pairs(target: usize, end: usize, first: usize, last: usize, salt: bool, dipoles: bool, fields: bool): void {
  const step = column();
  const screening = f64x2.splat(kappa());
  const zero = f64x2.splat(0);
  for (; target < end; target += 16) {
    const x = v128.load(target);
    const y = v128.load(target + step);
    const z = v128.load(target + 2 * step);
    let potential = zero;
    let fieldX = zero;
    let fieldY = zero;
    let fieldZ = zero;
    for (let source = first; source < last; source += SOURCE_BYTES) {
      const dx = f64x2.sub(x, v128.load64_splat(source));
      const dy = f64x2.sub(y, v128.load64_splat(source, 8));
      const dz = f64x2.sub(z, v128.load64_splat(source, 16));
      const r2 = multiplyAdd(dx, dx, multiplyAdd(dy, dy, f64x2.mul(dz, dz)));
      const r = f64x2.sqrt(r2);
      const inverse = v128.and(f64x2.div(f64x2.splat(1), r), f64x2.gt(r2, zero));
      const inverse2 = f64x2.mul(inverse, inverse);
      // With g₀ the kernel, ∇g₀ = −g₁·d and ∇g₁ = −g₂·d.
      const kr = f64x2.mul(screening, r);
      const g0 = salt ? f64x2.mul(inverse, decay(kr)) : inverse;
      const g1 = f64x2.mul(salt ? multiplyAdd(g0, kr, g0) : g0, inverse2);
      const charge = v128.load64_splat(source, 24);
      potential = multiplyAdd(charge, g0, potential);
      let radial = f64x2.mul(charge, g1);
      if (dipoles) {
        const px = v128.load64_splat(source, 32);
        const py = v128.load64_splat(source, 40);
        const pz = v128.load64_splat(source, 48);
        const along = multiplyAdd(px, dx, multiplyAdd(py, dy, f64x2.mul(pz, dz)));
        potential = multiplyAdd(along, g1, potential);
        if (fields) {
          const triple = f64x2.mul(g1, f64x2.splat(3));
          const g2 = f64x2.mul(salt ? multiplyAdd(f64x2.mul(screening, screening), g0, triple) : triple, inverse2);
          radial = multiplyAdd(along, g2, radial);
          fieldX = f64x2.sub(fieldX, f64x2.mul(px, g1));
          fieldY = f64x2.sub(fieldY, f64x2.mul(py, g1));
          fieldZ = f64x2.sub(fieldZ, f64x2.mul(pz, g1));
        }
      }
      if (fields) {
        fieldX = multiplyAdd(radial, dx, fieldX);
        fieldY = multiplyAdd(radial, dy, fieldY);
        fieldZ = multiplyAdd(radial, dz, fieldZ);
      }
    }
    const both = target + 8 < end;
    accumulate(target + 3 * step, potential, both);
    if (fields) {
      accumulate(target + 4 * step, fieldX, both);
      accumulate(target + 5 * step, fieldY, both);
      accumulate(target + 6 * step, fieldZ, both);
    }
  }
}

function unscreened(target: usize, end: usize, first: usize, last: usize, dipoles: bool, fields: bool): void {
  if (dipoles && fields) pairs(target, end, first, last, false, true, true);
  else if (dipoles) pairs(target, end, first, last, false, true, false);
  else if (fields) pairs(target, end, first, last, false, false, true);
  else pairs(target, end, first, last, false, false, false);
}

function screened(target: usize, end: usize, first: usize, last: usize, dipoles: bool, fields: bool): void {
  if (dipoles && fields) pairs(target, end, first, last, true, true, true);
  else if (dipoles) pairs(target, end, first, last, true, true, false);
  else if (fields) pairs(target, end, first, last, true, false, true);
  else pairs(target, end, first, last, true, false, false);
}

/** Adds the sources from `first` up to `last` to the targets from `begin` up to `end`. */
export function addPairs(begin: usize, end: usize, first: usize, last: usize, dipoles: bool, fields: bool): void {
  for (; first < last; first += TILE) {
    const stop = sourceAt(min<usize>(last, first + TILE));
    if (kappa() > 0) screened(targetAt(begin), targetAt(end), sourceAt(first), stop, dipoles, fields);
    else unscreened(targetAt(begin), targetAt(end), sourceAt(first), stop, dipoles, fields);
  }
}
