// AssemblyScript. Moves an expansion in O(order³): turn the axis towards the new centre, shift along it, turn back.
// src/matrices.ts builds the matrices. Their rows come in interleaved pairs, so that each input is loaded half as often.
import { degreeAt, scratch, topOrder } from './memory';
import { timesI } from './points';

/** Turns each degree about the y axis. Cosine and sine terms do not mix, so each lane has a matrix of its own. */
// @inline
function tilt(out: usize, from: usize, matrix: usize, order: i32): void {
  for (let bytes: usize = 16; bytes <= <usize>(16 * (order + 1)); from += bytes, out += bytes, bytes += 16) {
    const end = from + bytes;
    // After an odd row, the spare result is overwritten by the next degree.
    for (let at = out; at < out + bytes; at += 32) {
      let first = f64x2.splat(0);
      let second = first;
      let term = from;
      do {
        const value = v128.load(term);
        first = f64x2.add(first, f64x2.mul(value, v128.load(matrix)));
        second = f64x2.add(second, f64x2.mul(value, v128.load(matrix, 16)));
        matrix += 32;
        term += 16;
      } while (term < end);
      v128.store(at, first);
      v128.store(at, second, 16);
    }
  }
}

/** Shifts along z, which mixes the degrees of each m. The matrix is made for the top order; only its corner is read. */
// @inline
function shift(out: usize, from: usize, matrix: usize, order: i32): void {
  const top = topOrder();
  for (let m = 0; m <= order; m++) {
    const width = top + 1 - m;
    for (let l = m, rows = matrix; l <= order; l += 2, rows += 16 * width) {
      let first = f64x2.splat(0);
      let second = first;
      let term = from + degreeAt(m) + 16 * m;
      let entry = rows;
      let gap = 16 * (m + 1);
      do {
        const value = v128.load(term);
        first = f64x2.add(first, f64x2.mul(value, v128.load64_splat(entry)));
        second = f64x2.add(second, f64x2.mul(value, v128.load64_splat(entry, 8)));
        entry += 16;
        term += gap;
        gap += 16;
      } while (gap <= 16 * (order + 1));
      v128.store(out + degreeAt(l) + 16 * m, first);
      v128.store(out + degreeAt(l + 1) + 16 * m, second);
    }
    matrix += 16 * width * ((width + 1) >> 1);
  }
}

/** Adds the expansion `from` to `out`, by matrices made for the direction from the cell `tail` to the cell `head`. */
export function translate(
  out: usize,
  from: usize,
  tail: usize,
  head: usize,
  rotation: usize,
  along: usize,
  order: i32,
): void {
  const phases = scratch(1);
  const one = scratch(3);
  const other = scratch(4);
  const across = f64x2.sub(v128.load(head), v128.load(tail));
  const squares = f64x2.mul(across, across);
  const length = sqrt<f64>(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
  const direction = length > 0 ? f64x2.div(across, f64x2.splat(length)) : f64x2(1, 0);
  const cosine = v128.shuffle<f64>(direction, direction, 0, 0);
  const sine = v128.shuffle<f64>(direction, direction, 1, 1);
  let phase = f64x2(1, 0);
  for (let m = 0; m <= order; m++) {
    // Times exp(−imφ).
    const cos = v128.shuffle<f64>(phase, phase, 0, 0);
    const sin = f64x2.mul(v128.shuffle<f64>(phase, phase, 1, 1), f64x2(1, -1));
    for (let n = m, at = degreeAt(m) + 16 * m; n <= order; n++, at += 16 * n) {
      const value = v128.load(from + at);
      v128.store(one + at, f64x2.add(f64x2.mul(cos, value), f64x2.mul(sin, v128.shuffle<f64>(value, value, 1, 0))));
    }
    // The inverse tilt is the same tilt between two factors (−1)ᵐ. The shift holds one of them, and this the other.
    v128.store(phases + 32 * m, m & 1 ? f64x2.neg(cos) : cos);
    v128.store(phases + 32 * m, m & 1 ? sin : f64x2.neg(sin), 16);
    phase = f64x2.add(f64x2.mul(cosine, phase), f64x2.mul(sine, timesI(phase)));
  }
  tilt(other, one, rotation, order);
  shift(one, other, along, order);
  tilt(other, one, rotation, order);
  for (let m = 0; m <= order; m++) {
    const cos = v128.load(phases + 32 * m);
    const sin = v128.load(phases + 32 * m, 16);
    for (let n = m, at = degreeAt(m) + 16 * m; n <= order; n++, at += 16 * n) {
      const value = v128.load(other + at);
      const turned = f64x2.add(f64x2.mul(cos, value), f64x2.mul(sin, v128.shuffle<f64>(value, value, 1, 0)));
      v128.store(out + at, f64x2.add(v128.load(out + at), turned));
    }
  }
}
