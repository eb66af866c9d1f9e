/** Chebyshev nodes along each axis of a box. */
const ORDER = 5;
export const FAR_NODES = ORDER ** 3;

const NODES = Float64Array.from({ length: ORDER }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / ORDER));

/** Row i holds the coefficients, by rising power, of the polynomial that is 1 at node i and 0 at the others. */
const CARDINALS = Float64Array.from(
  [...NODES].flatMap((own) =>
    NODES.reduce(
      (terms, other) =>
        other === own
          ? terms
          : [...terms, 0].map((term, power) => ((terms[power - 1] ?? 0) - other * term) / (own - other)),
      [1],
    ),
  ),
);

/** For each axis, each node's weight; then along one axis, its weight in the slope and in half the curvature. */
const weights = new Float64Array(5 * ORDER);
const STRIDES = [1, ORDER, ORDER * ORDER];

/** The potential of distant charges over a box, as a polynomial. */
export class FarField {
  readonly centre = new Float64Array(3);
  /** Half the box's diagonal, and its longest axis. */
  readonly radius: number;
  readonly longest: number;
  /** At the box's Chebyshev nodes. */
  readonly values = new Float64Array(FAR_NODES);
  readonly #half = new Float64Array(3);

  /** The box round some of the points, with the potential that a box round it already holds. */
  constructor(positions: Float64Array, members: Int32Array, outer: FarField | undefined) {
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let i = 0; i < members.length; i++) {
        low = Math.min(low, positions[3 * members[i] + axis]);
        high = Math.max(high, positions[3 * members[i] + axis]);
      }
      this.centre[axis] = (low + high) / 2;
      this.#half[axis] = (high - low) / 2;
    }
    const widest = Math.max(...this.#half);
    this.longest = this.#half.indexOf(widest);
    // Slopes across a flat box need some thickness.
    for (let axis = 0; axis < 3; axis++) this.#half[axis] = Math.max(this.#half[axis], widest / 4, 1e-3);
    this.radius = Math.hypot(...this.#half);
    const [point, out] = [new Float64Array(3), new Float64Array(3)];
    for (let node = 0; outer && node < FAR_NODES; node++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = this.centre[axis] + this.offset(node, axis);
      outer.read(point, 0, 0, out);
      this.values[node] = out[0];
    }
  }

  /** How far a Chebyshev node is from the centre along an axis. */
  offset(node: number, axis: number): number {
    return this.#half[axis] * NODES[Math.floor(node / STRIDES[axis]) % ORDER];
  }

  /** Writes the value at one of `positions`, and the slope and half the curvature along an axis. */
  read(positions: Float64Array, index: number, along: number, out: Float64Array): void {
    for (let turn = 2; turn >= 0; turn--) {
      const axis = (along + turn) % 3;
      const t = (positions[3 * index + axis] - this.centre[axis]) / this.#half[axis];
      for (let i = 0; i < ORDER; i++) {
        let value = 0;
        let slope = 0;
        let bend = 0;
        for (let power = ORDER - 1; power >= 0; power--) {
          bend = bend * t + slope;
          slope = slope * t + value;
          value = value * t + CARDINALS[ORDER * i + power];
        }
        weights[turn * ORDER + i] = value;
        weights[3 * ORDER + i] = slope;
        weights[4 * ORDER + i] = bend;
      }
    }
    const { values } = this;
    const second = STRIDES[(along + 1) % 3];
    const third = STRIDES[(along + 2) % 3];
    out[0] = out[1] = out[2] = 0;
    for (let i = 0; i < ORDER; i++) {
      let plane = 0;
      for (let j = 0; j < ORDER; j++) {
        let row = 0;
        for (let k = 0, at = i * STRIDES[along] + j * second; k < ORDER; k++, at += third)
          row += weights[2 * ORDER + k] * values[at];
        plane += weights[ORDER + j] * row;
      }
      out[0] += plane * weights[i];
      out[1] += (plane * weights[3 * ORDER + i]) / this.#half[along];
      out[2] += (plane * weights[4 * ORDER + i]) / this.#half[along] ** 2;
    }
  }
}
