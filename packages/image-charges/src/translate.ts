// Moves expansions between any two centres in O(order³). The axis is turned towards the new centre by two turns about
// z, each followed by an exchange of x and z. That exchange is one fixed matrix, so no pair needs a matrix of its own.
import { degreeAt, HIGHEST_DEGREE } from './harmonics';
import type { Expansion } from './harmonics';

/** k!/60ᵏ, which stays in range. The powers cancel in every ratio below. */
const FACTORIALS = new Float64Array(2 * HIGHEST_DEGREE + 1).fill(1);
for (let k = 1; k < FACTORIALS.length; k++) FACTORIALS[k] = (FACTORIALS[k - 1] * k) / 60;
const ROOTS = FACTORIALS.map(Math.sqrt);

const exchanges: Float64Array[] = [];
const workspace = () => new Float64Array(degreeAt(HIGHEST_DEGREE + 1));
const [one, other] = [workspace(), workspace()];
const line = () => new Float64Array(2 * HIGHEST_DEGREE + 2);
const [azimuth, polar, column, sourcePowers, targetPowers, band] = Array.from({ length: 6 }, line);

/** Wigner's matrix of a right angle, but for signs. Its recurrence runs inward from the edge, where it is stable. */
function exchangeMatrix(n: number): Float64Array {
  const matrix = new Float64Array((n + 1) * (n + 1));
  for (let m = n, edge = 2 ** -n; m >= 0; edge *= Math.sqrt((n + m) / (n - m + 1)), m--) {
    for (let k = n, value = edge, above = 0; k >= 0; k--) {
      matrix[m * (n + 1) + k] = (m ? Math.SQRT2 : 1) * (k ? Math.SQRT2 : 1) * value;
      [above, value] = [
        value,
        (2 * m * value - Math.sqrt((n - k) * (n + k + 1)) * above) / Math.sqrt((n + k) * (n - k + 1)),
      ];
    }
  }
  return matrix;
}

/** Exchanges x and z. Entries with n + m + k even join cosine terms, and the others sine terms. */
function exchange(out: Float64Array, from: Float64Array, order: number): void {
  while (exchanges.length <= order) exchanges.push(exchangeMatrix(exchanges.length));
  for (let n = 0; n <= order; n++) {
    const matrix = exchanges[n];
    const start = degreeAt(n);
    for (let m = 0, entry = 0; m <= n; m++) {
      const odd = (n + m) & 1;
      const end = entry + n;
      let first = 0;
      let second = 0;
      let at = start;
      for (; entry < end; entry += 2, at += 4) {
        first += matrix[entry] * from[at + odd];
        second += matrix[entry + 1] * from[at + 3 - odd];
      }
      if (entry === end) first += matrix[entry++] * from[at + odd];
      out[start + 2 * m + odd] = first;
      out[start + 2 * m + 1 - odd] = second;
    }
  }
}

function fillPhases(phases: Float64Array, cos: number, sin: number, order: number): void {
  phases[0] = 1;
  for (let at = 2; at <= 2 * order; at += 2) {
    phases[at] = cos * phases[at - 2] - sin * phases[at - 1];
    phases[at + 1] = cos * phases[at - 1] + sin * phases[at - 2];
  }
}

/** Turns about z, forth if `sense` is 1 and back if it is −1. */
function turn(out: Float64Array, from: Float64Array, phases: Float64Array, sense: number, order: number): void {
  for (let n = 0, at = 0; n <= order; n++) {
    for (let m = 0; m <= 2 * n; m += 2, at += 2) {
      const cos = from[at];
      const sin = from[at + 1];
      const across = sense * phases[m + 1];
      out[at] = phases[m] * cos + across * sin;
      out[at + 1] = phases[m] * sin - across * cos;
    }
  }
}

function fillPowers(powers: Float64Array, first: number, ratio: number, order: number): void {
  for (let n = 0, power = first; n <= order; n++, power *= ratio) powers[n] = power;
}

/** Multipole to local; a multipole to that of a ball around it; a local expansion to that of a ball inside it. */
export type Translation = 'across' | 'up' | 'down';

/** Shifts `one` along z into `other`. The factor from degree l to n is band[n ± l] between two diagonal scalings. */
function shift(kind: Translation, fromOrder: number, toOrder: number): void {
  const across = kind === 'across';
  const up = kind === 'up';
  const factors = across ? FACTORIALS : band;
  const step = up ? -1 : 1;
  if (toOrder > fromOrder) other.fill(0, 0, degreeAt(toOrder + 1));
  for (let m = 0; m <= fromOrder && m <= toOrder; m++) {
    for (let l = m; l <= fromOrder; l++) {
      const norm = ROOTS[l + m] * ROOTS[l - m];
      const scale = across || up ? sourcePowers[l] / norm : sourcePowers[l] * norm;
      column[2 * l] = scale * one[degreeAt(l) + 2 * m];
      column[2 * l + 1] = scale * one[degreeAt(l) + 2 * m + 1];
    }
    for (let n = m; n <= toOrder; n++) {
      const first = across || up ? m : n;
      const last = up && n < fromOrder ? n : fromOrder;
      let cos = 0;
      let sin = 0;
      for (let l = first, k = across ? n + m : up ? n - m : 0; l <= last; l++, k += step) {
        cos += factors[k] * column[2 * l];
        sin += factors[k] * column[2 * l + 1];
      }
      const norm = ROOTS[n + m] * ROOTS[n - m];
      const scale = up ? targetPowers[n] * norm : (across && m & 1 ? -targetPowers[n] : targetPowers[n]) / norm;
      other[degreeAt(n) + 2 * m] = scale * cos;
      other[degreeAt(n) + 2 * m + 1] = scale * sin;
    }
  }
}

/** Adds the degrees of `from` up to `fromOrder` to those of `to` up to `toOrder`. */
export function translate(kind: Translation, to: Expansion, from: Expansion, toOrder: number, fromOrder: number): void {
  const x = to.x - from.x;
  const y = to.y - from.y;
  const z = to.z - from.z;
  const width = Math.sqrt(x * x + y * y);
  const distance = Math.sqrt(x * x + y * y + z * z);
  const order = Math.max(toOrder, fromOrder);
  fillPhases(azimuth, width ? y / width : 1, width ? -x / width : 0, order);
  fillPhases(polar, distance ? z / distance : 1, distance ? width / distance : 0, order);
  if (kind === 'across') {
    fillPowers(sourcePowers, from.radius / distance, from.radius / distance, fromOrder);
    fillPowers(targetPowers, 1, -to.radius / distance, toOrder);
  } else {
    const up = kind === 'up';
    fillPowers(sourcePowers, up ? from.radius / to.radius : 1, up ? from.radius / to.radius : 1, fromOrder);
    fillPowers(targetPowers, 1, up ? 1 : to.radius / from.radius, toOrder);
    fillPowers(band, 1, up ? -distance / to.radius : distance / from.radius, order);
    for (let k = 0; k <= order; k++) band[k] /= FACTORIALS[k];
  }
  turn(one, from.terms, azimuth, 1, fromOrder);
  exchange(other, one, fromOrder);
  turn(other, other, polar, 1, fromOrder);
  exchange(one, other, fromOrder);
  shift(kind, fromOrder, toOrder);
  exchange(one, other, toOrder);
  turn(one, one, polar, -1, toOrder);
  exchange(other, one, toOrder);
  turn(other, other, azimuth, -1, toOrder);
  for (let k = degreeAt(toOrder + 1) - 1; k >= 0; k--) to.terms[k] += other[k];
}
