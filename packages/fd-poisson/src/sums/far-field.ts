/** Chebyshev nodes along each axis of a box, and so terms of the polynomial along each. */
export const ORDER = 5;
export const FAR_NODES = ORDER ** 3;

const NODES = Array.from({ length: ORDER }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / ORDER));
const STRIDES = [1, ORDER, ORDER * ORDER];

/** A polynomial, by rising power, times (a + b·t). */
const timesLinear = (terms: readonly number[], a: number, b: number) =>
  [...terms, 0].map((term, power) => a * term + b * (terms[power - 1] ?? 0));

/** For each node, the polynomial that is 1 there and 0 at the others. */
const CARDINALS = NODES.map((own) =>
  NODES.filter((other) => other !== own).reduce(
    (terms, other) => timesLinear(terms, -other / (own - other), 1 / (own - other)),
    [1],
  ),
);

/** Takes entry i along an axis to stand for `polynomials[i]`, and gathers by power. */
function expandAlong(axis: number, polynomials: readonly (readonly number[])[], entries: Float64Array): Float64Array {
  const terms = new Float64Array(FAR_NODES);
  const stride = STRIDES[axis];
  for (let at = 0; at < FAR_NODES; at++) {
    const i = Math.floor(at / stride) % ORDER;
    for (let power = 0; power < polynomials[i].length; power++)
      terms[at + (power - i) * stride] += polynomials[i][power] * entries[at];
  }
  return terms;
}

/** How far the members reach along an axis, in the sense of `sign`. Nothing may follow the loop, or V8 drops its code. */
function farthest(positions: Float64Array, members: Int32Array, axis: number, sign: number): number {
  let most = -Infinity;
  for (let i = 0; i < members.length; i++) most = Math.max(most, sign * positions[3 * members[i] + axis]);
  return most;
}

/** The potential of distant charges over a box, as a polynomial in coordinates that run from −1 to 1 across it. */
export class FarField {
  readonly centre = new Float64Array(3);
  readonly half = new Float64Array(3);
  /** Half the box's diagonal, and its longest axis. */
  readonly radius: number;
  readonly longest: number;
  /** By rising powers, that of x fastest. */
  readonly terms: Float64Array;

  /** The box round some of the points, with the potential that a box round it already holds. */
  constructor(positions: Float64Array, members: Int32Array, outer: FarField | undefined) {
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [-farthest(positions, members, axis, -1), farthest(positions, members, axis, 1)];
      this.centre[axis] = (low + high) / 2;
      this.half[axis] = (high - low) / 2;
    }
    const widest = Math.max(...this.half);
    this.longest = this.half.indexOf(widest);
    // Slopes across a flat box need some thickness.
    for (let axis = 0; axis < 3; axis++) this.half[axis] = Math.max(this.half[axis], widest / 4, 1e-3);
    this.radius = Math.hypot(...this.half);
    this.terms = outer?.terms ?? new Float64Array(FAR_NODES);
    for (let axis = 0; outer && axis < 3; axis++) {
      const [shift, scale] = [this.centre[axis] - outer.centre[axis], this.half[axis]].map((x) => x / outer.half[axis]);
      const powers = [[1]];
      while (powers.length < ORDER) powers.push(timesLinear(powers[powers.length - 1], shift, scale));
      this.terms = expandAlong(axis, powers, this.terms);
    }
  }

  /** How far a Chebyshev node is from the centre along an axis. */
  offset(node: number, axis: number): number {
    return this.half[axis] * NODES[Math.floor(node / STRIDES[axis]) % ORDER];
  }

  /** Adds the polynomial that has these values at the Chebyshev nodes. */
  add(values: Float64Array): void {
    const terms = [0, 1, 2].reduce((entries, axis) => expandAlong(axis, CARDINALS, entries), values);
    for (let at = 0; at < FAR_NODES; at++) this.terms[at] += terms[at];
  }
}
