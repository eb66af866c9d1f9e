// Puts near waters together, so that a few at a time can be found too far from a few others. A water is nine numbers,
// its oxygen first.
import type { Box } from './box';

/** The width of a column that has four waters in a cube, in Å. */
const COLUMN = 5;

/** More than single precision blurs a distance in any box, in Å. */
const ROUNDING = 0.01;

/** The waters, column by column along z, up one and down the next. */
export function spatialOrder(waters: Float64Array, { width, height }: Box): Int32Array {
  const [columns, count] = [Math.ceil(width / COLUMN), waters.length / 9];
  const step = (share: number, steps: number) => Math.max(0, Math.min(steps - 1, Math.floor((share + 0.5) * steps)));
  const keys = new Float64Array(count).map((_, i) => {
    const column = step(waters[9 * i] / width, columns) * columns + step(waters[9 * i + 1] / width, columns);
    return (column * 1024 + step(((column & 1 ? -1 : 1) * waters[9 * i + 2]) / height, 1024)) * count + i;
  });
  return new Int32Array(keys.sort().map((key) => key % count));
}

/** Writes the centre and radius of a ball that holds some waters' oxygens. */
export function ballRound(waters: Float64Array, members: Int32Array, ball: Float64Array): void {
  ball.fill(0);
  for (let m = 0; m < members.length; m++)
    for (let k = 0; k < 3; k++) ball[k] += waters[9 * members[m] + k] / members.length;
  for (let m = 0; m < members.length; m++) {
    const at = 9 * members[m];
    const square = (waters[at] - ball[0]) ** 2 + (waters[at + 1] - ball[1]) ** 2 + (waters[at + 2] - ball[2]) ** 2;
    ball[3] = Math.max(ball[3], Math.sqrt(square) + ROUNDING);
  }
}
