/** Stands for tan(π/2). Its fourth power is still finite. */
export const SEAM = 1e60;

/**
 * Arcs of circles, in no order. A point at angle t on its circle is held as τ = tan(t/2), which orders points like t
 * and costs no trigonometry. An arc runs from `low` up to `high`; one that passes t = π is held as two.
 */
export class Arcs {
  count = 0;
  circles = new Int32Array(64);
  low = new Float64Array(64);
  high = new Float64Array(64);

  add(circle: number, low: number, high: number): void {
    if (this.count === this.circles.length) {
      this.circles = Int32Array.from({ length: 2 * this.count }, (_, arc) => this.circles[arc] ?? 0);
      this.low = Float64Array.from(this.circles, (_, arc) => this.low[arc] ?? 0);
      this.high = Float64Array.from(this.circles, (_, arc) => this.high[arc] ?? 0);
    }
    this.circles[this.count] = circle;
    this.low[this.count] = low;
    this.high[this.count++] = high;
  }

  /** Removes the part of a circle from τ = `from` anticlockwise to `to`. Returns how many arcs it has left. */
  bury(circle: number, from: number, to: number): number {
    let left = 0;
    for (let arc = this.count - 1; arc >= 0; arc--) {
      if (this.circles[arc] !== circle) continue;
      let low = this.low[arc];
      let high = this.high[arc];
      if (from > to) {
        if (to > low) low = to;
        if (from < high) high = from;
      } else if (to > low && from < high) {
        if (from <= low) low = to;
        else {
          if (to < high) {
            this.add(circle, to, high);
            left++;
          }
          high = from;
        }
      }
      if (low < high) left++;
      else {
        const last = --this.count;
        this.circles[arc] = this.circles[last];
        low = this.low[last];
        high = this.high[last];
      }
      this.low[arc] = low;
      this.high[arc] = high;
    }
    return left;
  }
}
