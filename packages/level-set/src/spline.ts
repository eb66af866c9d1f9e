// C² tricubic splines on a lattice: Bajaj, Xu & Zhang (2008), section 3.
import type { Jet } from './derivatives';
import { fieldOfShape } from './field';
import type { Field } from './field';

/** The pole of the interpolation filter, z₁. */
const POLE = Math.sqrt(3) - 2;
/** The terms of eq. 5 beyond this many are below rounding (remark 3.1). */
const TERMS = 28;

/**
 * Turns the samples s(0) … s(n) of a line into B-spline coefficients by the recursion of eq. 5, in linear time. That
 * holds for zero ends, so the straight line through the ends, which is its own spline, is taken out and put back.
 */
function interpolateLine(data: Float64Array, first: number, stride: number, n: number): void {
  const start = data[first];
  const rise = (data[first + n * stride] - start) / n;
  for (let k = 1; k < n; k++) data[first + k * stride] -= start + k * rise;
  let causal = 0;
  for (let k = Math.min(n - 1, TERMS); k >= 1; k--) {
    const mirrored = n - k < TERMS / 2 ? POLE ** (2 * (n - k)) : 0;
    causal = POLE * (causal + data[first + k * stride] * (1 - mirrored));
  }
  causal /= (n < TERMS ? POLE ** (2 * n) : 0) - 1;
  for (let k = 1; k < n; k++) causal = data[first + k * stride] += POLE * causal;
  for (let k = n - 1, anticausal = 0; k >= 1; k--) {
    anticausal = POLE * (anticausal - data[first + k * stride]);
    data[first + k * stride] = 6 * anticausal + start + k * rise;
  }
}

/** The tricubic spline through a field's values, with natural ends. It is defined from one node inside each face. */
export class TricubicSpline {
  /** The B-spline coefficients. */
  readonly coefficients: Field;
  /** For each axis: four weights, their four first derivatives and their four second ones. */
  readonly #weights = new Float64Array(36);

  constructor({ values, origin, spacing }: Field) {
    this.coefficients = fieldOfShape(values.shape, origin, spacing);
    const { data, shape, stride } = this.coefficients.values;
    data.set(values.data);
    for (const [axis, u, v] of [
      [0, 1, 2],
      [1, 0, 2],
      [2, 0, 1],
    ]) {
      for (let j = 0; j < shape[v]; j++)
        for (let i = 0; i < shape[u]; i++)
          interpolateLine(data, i * stride[u] + j * stride[v], stride[axis], shape[axis] - 1);
    }
  }

  /** Sets the weights for a point, and returns the index of the first of its 64 coefficients. */
  #locate(point: ArrayLike<number>): number {
    const { values, origin, spacing } = this.coefficients;
    const w = this.#weights;
    const perStep = 1 / spacing;
    let first = 0;
    for (let axis = 0, at = 0; axis < 3; axis++, at += 12) {
      const last = values.shape[axis] - 2;
      const place = Math.max(1, Math.min(last, (point[axis] - origin[axis]) * perStep));
      const cell = Math.min(last - 1, place | 0);
      const t = place - cell;
      const s = 1 - t;
      first += (cell - 1) * values.stride[axis];
      w[at] = (s * s * s) / 6;
      w[at + 1] = 2 / 3 - t * t * (1 - t / 2);
      w[at + 2] = 2 / 3 - s * s * (1 - s / 2);
      w[at + 3] = (t * t * t) / 6;
      w[at + 4] = -0.5 * s * s * perStep;
      w[at + 5] = t * (1.5 * t - 2) * perStep;
      w[at + 6] = s * (2 - 1.5 * s) * perStep;
      w[at + 7] = 0.5 * t * t * perStep;
      w[at + 8] = s * perStep * perStep;
      w[at + 9] = (3 * t - 2) * perStep * perStep;
      w[at + 10] = (3 * s - 2) * perStep * perStep;
      w[at + 11] = t * perStep * perStep;
    }
    return first;
  }

  value(point: ArrayLike<number>): number {
    const first = this.#locate(point);
    const { data, stride } = this.coefficients.values;
    const w = this.#weights;
    let sum = 0;
    for (let k = 0; k < 4; k++) {
      for (let j = 0, at = first + k * stride[2]; j < 4; j++, at += stride[1])
        sum +=
          w[24 + k] * w[12 + j] * (w[0] * data[at] + w[1] * data[at + 1] + w[2] * data[at + 2] + w[3] * data[at + 3]);
    }
    return sum;
  }

  /** Writes the value and the first and second derivatives at a point. */
  jet(point: ArrayLike<number>, out: Jet): Jet {
    const first = this.#locate(point);
    const { data, stride } = this.coefficients.values;
    const w = this.#weights;
    for (let k = 0; k < 10; k++) out[k] = 0;
    for (let k = 0; k < 4; k++) {
      let f = 0;
      let x = 0;
      let y = 0;
      let xx = 0;
      let yy = 0;
      let xy = 0;
      for (let j = 0, at = first + k * stride[2]; j < 4; j++, at += stride[1]) {
        const row = w[0] * data[at] + w[1] * data[at + 1] + w[2] * data[at + 2] + w[3] * data[at + 3];
        const slope = w[4] * data[at] + w[5] * data[at + 1] + w[6] * data[at + 2] + w[7] * data[at + 3];
        f += w[12 + j] * row;
        x += w[12 + j] * slope;
        y += w[16 + j] * row;
        xx += w[12 + j] * (w[8] * data[at] + w[9] * data[at + 1] + w[10] * data[at + 2] + w[11] * data[at + 3]);
        yy += w[20 + j] * row;
        xy += w[16 + j] * slope;
      }
      out[0] += w[24 + k] * f;
      out[1] += w[24 + k] * x;
      out[2] += w[24 + k] * y;
      out[3] += w[28 + k] * f;
      out[4] += w[24 + k] * xx;
      out[5] += w[24 + k] * yy;
      out[6] += w[32 + k] * f;
      out[7] += w[24 + k] * xy;
      out[8] += w[28 + k] * y;
      out[9] += w[28 + k] * x;
    }
    return out;
  }
}

/**
 * Every other node of a field. With `smooth`, each takes the value of the trilinear function that best fits its 27
 * nodes (section 3.3), which at the middle one is their mean.
 */
export function coarsen({ values: { data, shape, stride }, origin, spacing }: Field, smooth: boolean): Field {
  const coarse = fieldOfShape(
    shape.map((count) => (count + 1) >> 1),
    origin,
    2 * spacing,
  );
  const [nx, ny, nz] = coarse.values.shape;
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, at++) {
        const node = 2 * (i + j * stride[1] + k * stride[2]);
        coarse.values.data[at] = data[node];
        if (!smooth || i * j * k === 0 || i === nx - 1 || j === ny - 1 || k === nz - 1) continue;
        let sum = 0;
        for (let layer = node - stride[2]; layer <= node + stride[2]; layer += stride[2])
          for (let row = layer - stride[1]; row <= layer + stride[1]; row += stride[1])
            sum += data[row - 1] + data[row] + data[row + 1];
        coarse.values.data[at] = sum / 27;
      }
    }
  }
  return coarse;
}
