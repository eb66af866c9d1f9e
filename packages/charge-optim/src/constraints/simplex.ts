import { dot } from '../vectors';
import type { Equation } from './rules';

/** Entries of the tableau below this are rounding; so is a violation below this, in e. */
const NEGLIGIBLE = 1e-10;

/**
 * Whether any point of a box solves the equations: the first phase of the simplex method with bounded variables.
 * Each equation starts with an artificial variable that takes up its residual, and their sum is minimised. Bland's
 * rule, the lowest index first, rules out cycling.
 */
export function isFeasible(equations: readonly Equation[], lower: Float64Array, upper: Float64Array): boolean {
  if (lower.some((least, j) => least > upper[j])) return false;
  const x = lower.map((least, j) => Math.min(Math.max(0, least), upper[j]));
  const rows = equations.map(({ coefficients, value }, i) => {
    const residual = value - dot(coefficients, x);
    // Artificial variables have negative indices.
    return { entries: coefficients.map((a) => (residual < 0 ? -a : a)), basic: -1 - i, left: Math.abs(residual) };
  });
  for (;;) {
    const artificial = rows.filter(({ basic }) => basic < 0);
    if (artificial.every(({ left }) => left <= NEGLIGIBLE)) return true;
    const gain = (j: number) => artificial.reduce((sum, { entries }) => sum + entries[j], 0);
    const entering = x.findIndex(
      (at, j) => (gain(j) > NEGLIGIBLE && at < upper[j]) || (gain(j) < -NEGLIGIBLE && at > lower[j]),
    );
    if (entering < 0) return false;

    const sign = Math.sign(gain(entering));
    const wall = sign > 0 ? upper[entering] : lower[entering];
    let step = Math.abs(wall - x[entering]);
    let leaving: (typeof rows)[number] | undefined;
    for (const row of rows) {
      const [rate, { basic }] = [sign * row.entries[entering], row];
      if (Math.abs(rate) < NEGLIGIBLE || (basic < 0 && rate < 0)) continue;
      const room = Math.max(0, (basic < 0 ? row.left : x[basic] - (rate > 0 ? lower : upper)[basic]) / rate);
      if (room < step || (room === step && leaving && basic < leaving.basic)) [step, leaving] = [room, row];
    }
    for (const row of rows) {
      if (row.basic < 0) row.left -= sign * step * row.entries[entering];
      else x[row.basic] -= sign * step * row.entries[entering];
    }
    x[entering] = leaving ? x[entering] + sign * step : wall;
    if (!leaving) continue;

    const { entries, basic } = leaving;
    const pivot = entries[entering];
    if (basic >= 0) x[basic] = (sign * pivot > 0 ? lower : upper)[basic];
    for (let j = 0; j < x.length; j++) entries[j] /= pivot;
    for (const row of rows) {
      const factor = row.entries[entering];
      if (row !== leaving && factor !== 0) for (let j = 0; j < x.length; j++) row.entries[j] -= factor * entries[j];
    }
    leaving.basic = entering;
  }
}
