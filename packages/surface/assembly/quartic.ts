// The twin of `RootFinder` in @solvkit/numerics, for quartics. Its work space holds five rows of five coefficients, row
// d being the derivative that has degree d, and then the roots.

const ROW: usize = 40;
export const QUARTIC: usize = 4 * ROW;
export const ROOTS: usize = 5 * ROW;

// @inline
export function valueAt(space: usize, degree: i32, x: f64): f64 {
  let value: f64 = 0;
  for (let k = degree; k >= 0; k--) value = value * x + load<f64>(space + ROW * degree + 8 * k);
  return value;
}

function bracketedRoot(space: usize, degree: i32, low: f64, high: f64, rising: bool): f64 {
  const resolution = 4 * f64.EPSILON * max(abs(low), abs(high));
  let x = 0.5 * (low + high);
  for (let step = 0; step < 100 && high - low > resolution; step++) {
    const value = valueAt(space, degree, x);
    if (value < 0 === rising) low = x;
    else high = x;
    const next = x - value / valueAt(space, degree - 1, x);
    if (abs(next - x) <= resolution) break;
    x = next > low && next < high ? next : 0.5 * (low + high);
  }
  return x;
}

/** Finds where the quartic changes sign between `low` and `high`, and returns how often it does. */
export function findRoots(space: usize, low: f64, high: f64): i32 {
  for (let d = 3; d >= 0; d--) {
    const row = space + ROW * d;
    for (let k = 0; k <= d; k++) store<f64>(row + 8 * k, (k + 1) * load<f64>(row + 8 * k, ROW + 8));
  }
  let count = 0;
  for (let d = 1; d <= 4; d++) {
    let found = 0;
    let left = low;
    let negative = valueAt(space, d, low) < 0;
    for (let piece = 0; piece <= count; piece++) {
      const right = piece < count ? load<f64>(space + 8 * piece, ROOTS) : high;
      if (valueAt(space, d, right) < 0 !== negative) {
        store<f64>(space + 8 * found++, bracketedRoot(space, d, left, right, negative), ROOTS);
        negative = !negative;
      }
      left = right;
    }
    count = found;
  }
  return count;
}
