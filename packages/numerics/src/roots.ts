/** Finds the real roots of polynomials in an interval, without allocating. */
export class RootFinder {
  /** The roots last found, in increasing order. */
  readonly roots: Float64Array;
  readonly #degree: number;
  /** Row d holds the derivative that has degree d, the constant term first. */
  readonly #rows: Float64Array;

  constructor(degree: number) {
    this.#degree = degree;
    this.roots = new Float64Array(degree);
    this.#rows = new Float64Array((degree + 1) ** 2);
  }

  /**
   * Finds where the polynomial changes sign between `low` and `high`, and returns how often it does. A polynomial is
   * monotonic between the roots of its derivative, so each derivative's roots bracket the next one's.
   *
   * @param coefficients the constant term first
   */
  find(coefficients: ArrayLike<number>, low: number, high: number): number {
    const { roots } = this;
    const rows = this.#rows;
    const width = this.#degree + 1;
    for (let k = 0; k < width; k++) rows[this.#degree * width + k] = coefficients[k];
    for (let d = this.#degree - 1; d >= 0; d--) {
      for (let k = 0; k <= d; k++) rows[d * width + k] = (k + 1) * rows[(d + 1) * width + k + 1];
    }
    let count = 0;
    for (let d = 1; d < width; d++) {
      let found = 0;
      let left = low;
      let negative = this.#value(d, low) < 0;
      for (let piece = 0; piece <= count; piece++) {
        const right = piece < count ? roots[piece] : high;
        if (this.#value(d, right) < 0 !== negative) {
          roots[found++] = this.#bracketedRoot(d, left, right, negative);
          negative = !negative;
        }
        left = right;
      }
      count = found;
    }
    return count;
  }

  #value(degree: number, x: number): number {
    const row = degree * (this.#degree + 1);
    let value = 0;
    for (let k = degree; k >= 0; k--) value = value * x + this.#rows[row + k];
    return value;
  }

  /** Newton's method, with bisection whenever a step would leave the bracket. */
  #bracketedRoot(degree: number, low: number, high: number, rising: boolean): number {
    const resolution = 4 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
    let x = 0.5 * (low + high);
    for (let step = 0; step < 100 && high - low > resolution; step++) {
      const value = this.#value(degree, x);
      if (value < 0 === rising) low = x;
      else high = x;
      const next = x - value / this.#value(degree - 1, x);
      if (Math.abs(next - x) <= resolution) break;
      x = next > low && next < high ? next : 0.5 * (low + high);
    }
    return x;
  }
}
