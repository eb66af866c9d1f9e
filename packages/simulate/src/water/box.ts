// The cell and the cavity of Deng, Xue, Baumketner, Jacobs & Cai (2013), sections 3.4 and 4.
import type { Vector } from '../vectors';

export interface BoxShape {
  readonly width: number;
  readonly height: number;
  readonly buffer: number;
  readonly bufferShape: 'uniform' | 'scaled';
}

/** The corners' distance from the centre of a regular box of width 1. */
const CORNER = Math.sqrt(5) / 4;

/** A truncated octahedron about the origin, stretched along z, and the spheroidal cavity round it. In Å. */
export class Box {
  readonly width: number;
  readonly height: number;
  readonly volume: number;
  /** The distance to the nearest face. Nearest images are unique within it. */
  readonly inradius: number;
  /** The cavity's semi-axes across and along z. */
  readonly minor: number;
  readonly major: number;
  /** The lattice vectors that may take a point of the box into the cavity. Usually the 14 through its faces do. */
  readonly translations: readonly Vector[];
  readonly #slant: number;

  constructor({ width, height, buffer, bufferShape }: BoxShape) {
    this.width = width;
    this.height = height;
    this.volume = (width * width * height) / 2;
    this.#slant = 1 / Math.sqrt(2 / width ** 2 + 1 / height ** 2);
    this.inradius = Math.min(width / 2, 0.75 * this.#slant);
    this.minor = CORNER * width + buffer;
    this.major = bufferShape === 'scaled' ? (this.minor * height) / width : CORNER * height + buffer;

    // In units of the edges the cavity is no wider than minor/width. Hydrogens stick out of the box by under 1 Å.
    const reach = (this.minor + 1) / width;
    const most = Math.ceil(2 * (reach + CORNER));
    const translations: Vector[] = [];
    for (let i = -most; i <= most; i++) {
      for (let j = -most; j <= most; j++) {
        for (let k = -most; k <= most; k++) {
          if ((i ^ j) & 1 || (i ^ k) & 1) continue;
          const [a, b] = [i, j, k].map((n) => Math.abs(n) / 2).sort((p, q) => q - p);
          const length = Math.hypot(i, j, k) / 2;
          // Along this vector, the box reaches as far as its corner (½, ¼, 0) does.
          if (length > 0 && length - (a / 2 + b / 4) / length < reach)
            translations.push([(i * width) / 2, (j * width) / 2, (k * height) / 2]);
        }
      }
    }
    this.translations = translations;
  }

  /** Writes the copy of a point that is in the box. That of an offset is its nearest image, within `inradius`. */
  wrap(x: number, y: number, z: number, out: Float64Array): void {
    const { width, height } = this;
    x -= width * Math.round(x / width);
    y -= width * Math.round(y / width);
    z -= height * Math.round(z / height);
    const half = (Math.abs(x) + Math.abs(y)) / width + Math.abs(z) / height > 0.75 ? 0.5 : 0;
    out[0] = x - (x < 0 ? -half : half) * width;
    out[1] = y - (y < 0 ? -half : half) * width;
    out[2] = z - (z < 0 ? -half : half) * height;
  }

  /** By how much the box would have to be scaled for the point to lie on its surface. */
  gauge(x: number, y: number, z: number): number {
    const [u, v, w] = [Math.abs(x) / this.width, Math.abs(y) / this.width, Math.abs(z) / this.height];
    return Math.max(2 * u, 2 * v, 2 * w, (u + v + w) / 0.75);
  }

  /** At least how far outside the box a point is. */
  beyond(x: number, y: number, z: number): number {
    const slanted = ((Math.abs(x) + Math.abs(y)) / this.width + Math.abs(z) / this.height - 0.75) * this.#slant;
    return Math.max(Math.max(Math.abs(x), Math.abs(y)) - this.width / 2, Math.abs(z) - this.height / 2, slanted);
  }

  /** The square of the `gauge` for the cavity: below 1 inside it. */
  level(x: number, y: number, z: number): number {
    return (x * x + y * y) / (this.minor * this.minor) + (z * z) / (this.major * this.major);
  }

  /** At least how far outside the cavity all of a point's periodic images are. The inner region is where this is positive. */
  clearance([x, y, z]: Vector): number {
    const levels = this.translations.map(([a, b, c]) => this.level(x + a, y + b, z + c));
    return this.minor * (Math.sqrt(Math.min(...levels)) - 1);
  }
}
