// AssemblyScript.

export const ANGLE_SUM_BYTES = 32;

/** A sum of angles, held as a product of complex numbers and a count of turns, so that it costs one arctangent. */
@unmanaged
export class AngleSum {
  x: f64;
  y: f64;
  turns: i32;

  @inline clear(): void {
    this.x = 1;
    this.y = 0;
    this.turns = 0;
  }

  /** Adds atan2(y, x). */
  @inline add(y: f64, x: f64): void {
    const size = abs(x) + abs(y);
    if (size < 1e-150) return;
    const scale = 1 / size;
    const productY = (this.x * y + this.y * x) * scale;
    this.x = (this.x * x - this.y * y) * scale;
    // Two angles on one side of the axis, whose sum is on the other, have passed ±π.
    const below = <i32>(this.y < 0) + <i32>(y < 0);
    this.turns += ((<i32>(below === 0)) & (<i32>(productY < 0))) - ((<i32>(below === 2)) & (<i32>(productY >= 0)));
    this.y = productY;
    if (abs(this.x) + abs(productY) > 1e-30) return;
    this.x *= 1e30;
    this.y *= 1e30;
  }

  total(): f64 {
    const rest = this.y === 0 ? (this.x < 0 ? Math.PI : 0) : Math.atan2(this.y, this.x);
    return rest + 2 * Math.PI * this.turns;
  }
}
