// AssemblyScript.

const TAN_PI_16: f64 = 0.198912367379658;
const TAN_PI_8: f64 = Math.SQRT2 - 1;
const TAN_3_PI_16: f64 = 0.6681786379192989;

function term(sum: v128, square: v128, denominator: f64): v128 {
  return f64x2.sub(f64x2.splat(1 / denominator), f64x2.mul(sum, square));
}

/**
 * Two arctangents at once, with no branch. Each point is turned to within π/16 of the x axis, where eleven terms of
 * the Taylor series are good to 4e-18.
 */
export function atan2(y: v128, x: v128): v128 {
  const small = f64x2.pmin(f64x2.abs(x), f64x2.abs(y));
  const large = f64x2.pmax(f64x2.pmax(f64x2.abs(x), f64x2.abs(y)), f64x2.splat(1e-300));
  const pastFirst = f64x2.gt(small, f64x2.mul(large, f64x2.splat(TAN_PI_16)));
  const pastSecond = f64x2.gt(small, f64x2.mul(large, f64x2.splat(TAN_3_PI_16)));
  const eighth = f64x2.splat(Math.PI / 8);
  const slope = v128.bitselect(f64x2.splat(1), v128.and(f64x2.splat(TAN_PI_8), pastFirst), pastSecond);
  const t = f64x2.div(f64x2.sub(small, f64x2.mul(slope, large)), f64x2.add(large, f64x2.mul(slope, small)));
  const t2 = f64x2.mul(t, t);
  let sum = term(term(term(term(f64x2.splat(1.0 / 21), t2, 19), t2, 17), t2, 15), t2, 13);
  sum = term(term(term(term(term(term(sum, t2, 11), t2, 9), t2, 7), t2, 5), t2, 3), t2, 1);
  let angle = f64x2.add(f64x2.mul(sum, t), f64x2.add(v128.and(eighth, pastFirst), v128.and(eighth, pastSecond)));
  angle = v128.bitselect(f64x2.sub(f64x2.splat(Math.PI / 2), angle), angle, f64x2.gt(f64x2.abs(y), f64x2.abs(x)));
  angle = v128.bitselect(f64x2.sub(f64x2.splat(Math.PI), angle), angle, f64x2.lt(x, f64x2.splat(0)));
  return v128.or(angle, v128.and(y, f64x2.splat(-0.0)));
}
