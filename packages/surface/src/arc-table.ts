import type { Balls } from '@solvkit/core';
import type { Arc } from '@solvkit/power-diagram';

/** Numbers kept for each arc: its circle's centre, then a frame of three unit vectors, then the three below. */
export const ARC = 15;
export const RADIUS = 12;
/** Cosine and sine of half the arc's angle. */
export const COS = 13;
export const SIN = 14;

/**
 * The arcs along which a probe rolls on two atoms, laid out for distance queries. In an arc's own frame its circle
 * lies about the z axis, and x points at the arc's middle.
 */
export class ArcTable {
  readonly rows: Float64Array;
  /** For each arc, a ball that holds every probe centred on it. */
  readonly reaches: Balls;

  constructor(arcs: readonly Arc[], probe: number) {
    const rows = (this.rows = new Float64Array(ARC * arcs.length));
    const { positions, radii } = (this.reaches = {
      positions: new Float64Array(3 * arcs.length),
      radii: new Float64Array(arcs.length),
    });
    for (const [arc, { centre, radius, axis, start, sweep }] of arcs.entries()) {
      const at = ARC * arc;
      const [cos, sin] = [Math.cos(sweep / 2), Math.sin(sweep / 2)];
      for (let k = 0; k < 3; k++) {
        const onward = axis[(k + 1) % 3] * start[(k + 2) % 3] - axis[(k + 2) % 3] * start[(k + 1) % 3];
        rows[at + k] = centre[k];
        rows[at + 3 + k] = cos * start[k] + sin * onward;
        rows[at + 6 + k] = cos * onward - sin * start[k];
        rows[at + 9 + k] = axis[k];
        positions[3 * arc + k] = centre[k] + radius * Math.max(0, cos) * rows[at + 3 + k];
      }
      rows[at + RADIUS] = radius;
      rows[at + COS] = cos;
      rows[at + SIN] = sin;
      radii[arc] = radius * (cos > 0 ? sin : 1) + probe + 1e-9;
    }
  }

  /** Writes a point's coordinates in the arc's frame to `out`. */
  toFrame(arc: number, point: Float64Array, out: Float64Array): void {
    const { rows } = this;
    const at = ARC * arc;
    const x = point[0] - rows[at];
    const y = point[1] - rows[at + 1];
    const z = point[2] - rows[at + 2];
    out[0] = x * rows[at + 3] + y * rows[at + 4] + z * rows[at + 5];
    out[1] = x * rows[at + 6] + y * rows[at + 7] + z * rows[at + 8];
    out[2] = x * rows[at + 9] + y * rows[at + 10] + z * rows[at + 11];
  }

  /** Writes the point with these coordinates in the arc's frame to `out`. */
  fromFrame(arc: number, x: number, y: number, z: number, out: Float64Array): Float64Array {
    const { rows } = this;
    for (let k = 0, at = ARC * arc; k < 3; k++, at++)
      out[k] = rows[at] + x * rows[at + 3] + y * rows[at + 6] + z * rows[at + 9];
    return out;
  }

  /** The squared distance to the arc from a point in its frame. The nearest point's x and y go to `foot`. */
  distance2(arc: number, local: Float64Array, foot: Float64Array): number {
    const { rows } = this;
    const at = ARC * arc;
    const radius = rows[at + RADIUS];
    const x = local[0];
    const y = local[1];
    const span = Math.sqrt(x * x + y * y);
    const abreast = x > span * rows[at + COS];
    foot[0] = radius * (abreast ? x / span : rows[at + COS]);
    foot[1] = radius * (abreast ? y / span : y < 0 ? -rows[at + SIN] : rows[at + SIN]);
    return (x - foot[0]) * (x - foot[0]) + (y - foot[1]) * (y - foot[1]) + local[2] * local[2];
  }
}
