import type { Field } from './field';

/** A function's value, its gradient, and its second derivatives xx, yy, zz, xy, yz and zx. */
export type Jet = Float64Array;
export const createJet = (): Jet => new Float64Array(10);

/** Second-order central differences at a node. */
export function centralJet({ values: { data, stride }, spacing }: Field, node: number, jet: Jet): Jet {
  const perStep = 1 / spacing;
  const value = (jet[0] = data[node]);
  for (let axis = 0; axis < 3; axis++) {
    const s = stride[axis];
    const t = stride[axis === 2 ? 0 : axis + 1];
    jet[1 + axis] = 0.5 * (data[node + s] - data[node - s]) * perStep;
    jet[4 + axis] = (data[node + s] - 2 * value + data[node - s]) * perStep * perStep;
    jet[7 + axis] =
      0.25 * (data[node + s + t] - data[node + s - t] - data[node - s + t] + data[node - s - t]) * perStep * perStep;
  }
  return jet;
}

/**
 * Writes the two principal curvatures, in Å⁻¹, of the level surface through a point: the larger first, and positive
 * where the solute is convex. Cheng, Li & Wang (2010), eqs 2.3 and 2.4, with the factor 1/|∇φ|² that 2.4 lacks.
 * Returns |∇φ|.
 */
export function principalCurvatures(jet: Jet, out: Float64Array): number {
  const slope = Math.sqrt(jet[1] * jet[1] + jet[2] * jet[2] + jet[3] * jet[3]);
  const perSlope = 1 / (slope + 1e-100);
  const x = jet[1] * perSlope;
  const y = jet[2] * perSlope;
  const z = jet[3] * perSlope;
  const xx = jet[4];
  const yy = jet[5];
  const zz = jet[6];
  const xy = jet[7];
  const yz = jet[8];
  const zx = jet[9];
  const mean =
    0.5 * (xx + yy + zz - (x * x * xx + y * y * yy + z * z * zz + 2 * (x * y * xy + y * z * yz + z * x * zx)));
  const gaussian =
    x * x * (yy * zz - yz * yz) +
    y * y * (zz * xx - zx * zx) +
    z * z * (xx * yy - xy * xy) +
    2 * (x * y * (yz * zx - xy * zz) + y * z * (zx * xy - yz * xx) + z * x * (xy * yz - zx * yy));
  const spread = Math.sqrt(Math.max(0, mean * mean - gaussian));
  out[0] = (mean + spread) * perSlope;
  out[1] = (mean - spread) * perSlope;
  return slope;
}

/** Fifth-order WENO, from five consecutive differences that start on the upwind side. */
function weno(a: number, b: number, c: number, d: number, e: number): number {
  const floor = 1e-6 * (b * b + c * c + d * d) + 1e-30;
  const first = floor + (13 / 12) * (a - 2 * b + c) ** 2 + 0.25 * (a - 4 * b + 3 * c) ** 2;
  const second = floor + (13 / 12) * (b - 2 * c + d) ** 2 + 0.25 * (b - d) ** 2;
  const third = floor + (13 / 12) * (c - 2 * d + e) ** 2 + 0.25 * (3 * c - 4 * d + e) ** 2;
  const u = (second * third) ** 2;
  const v = 6 * (first * third) ** 2;
  const w = 3 * (first * second) ** 2;
  return (u * (2 * a - 7 * b + 11 * c) + v * (5 * c + 2 * d - b) + w * (2 * c + 5 * d - e)) / (6 * (u + v + w));
}

/**
 * |∇φ| at a node by Godunov's upwind scheme, for a surface that moves outwards (`sign` 1) or inwards (−1).
 *
 * @param order 1, or 5 for WENO, which reads three nodes each way
 */
export function upwindSlope(
  { values: { data, stride }, spacing }: Field,
  node: number,
  sign: number,
  order: 1 | 5,
): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const s = stride[axis];
    const behind = data[node] - data[node - s];
    const ahead = data[node + s] - data[node];
    // First differences say which side is upwind. Only that side's high-order difference is needed.
    const back = sign * behind > -sign * ahead;
    let slope = back ? sign * behind : -sign * ahead;
    if (order === 5) {
      const t = back ? s : -s;
      const near = data[node - 2 * t];
      slope =
        sign *
        weno(
          near - data[node - 3 * t],
          data[node - t] - near,
          back ? behind : -ahead,
          back ? ahead : -behind,
          data[node + 2 * t] - data[node + t],
        );
    }
    if (slope > 0) sum += slope * slope;
  }
  return Math.sqrt(sum) / spacing;
}
