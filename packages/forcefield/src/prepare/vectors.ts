// Points and directions in space. Angles are in degrees.

export type Vector = readonly [number, number, number];

const RADIAN = Math.PI / 180;

export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const distance = (a: Vector, b: Vector): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** a + length·b. */
export const step = (a: Vector, length: number, b: Vector): Vector => [
  a[0] + length * b[0],
  a[1] + length * b[1],
  a[2] + length * b[2],
];

/** At unit length; along x if it has no direction. */
export function unit(a: Vector): Vector {
  const length = Math.sqrt(dot(a, a));
  return length > 1e-9 ? [a[0] / length, a[1] / length, a[2] / length] : [1, 0, 0];
}

/** Right-handed axes at `origin`: x towards `first`, and y towards `second`, or any way if that is in line. */
export class Frame {
  readonly #origin: Vector;
  readonly #axes: readonly [Vector, Vector, Vector];

  constructor(origin: Vector, first: Vector, second: Vector) {
    const x = unit(minus(first, origin));
    let normal = cross(x, minus(second, origin));
    if (dot(normal, normal) < 1e-12) normal = cross(x, Math.abs(x[1]) < 0.7 ? [0, 1, 0] : [0, 0, 1]);
    const z = unit(normal);
    this.#origin = origin;
    this.#axes = [x, cross(z, x), z];
  }

  toLocal(point: Vector): Vector {
    const offset = minus(point, this.#origin);
    return [dot(offset, this.#axes[0]), dot(offset, this.#axes[1]), dot(offset, this.#axes[2])];
  }

  toWorld(local: Vector): Vector {
    const axes = this.#axes;
    return step(step(step(this.#origin, local[0], axes[0]), local[1], axes[1]), local[2], axes[2]);
  }

  /** The point at `length` from the origin that makes `angle` with `first`, and `dihedral` with `second`. */
  polar(length: number, angle: number, dihedral: number): Vector {
    const across = length * Math.sin(angle * RADIAN);
    return this.toWorld([
      length * Math.cos(angle * RADIAN),
      across * Math.cos(dihedral * RADIAN),
      -across * Math.sin(dihedral * RADIAN),
    ]);
  }

  /** The dihedral angle second–first–origin–point. */
  dihedral(point: Vector): number {
    const local = this.toLocal(point);
    return Math.atan2(-local[2], local[1]) / RADIAN;
  }

  /** The point, with `angle` added to its dihedral. */
  turn(point: Vector, angle: number): Vector {
    const [x, y, z] = this.toLocal(point);
    const [cos, sin] = [Math.cos(angle * RADIAN), Math.sin(angle * RADIAN)];
    return this.toWorld([x, y * cos + z * sin, z * cos - y * sin]);
  }
}
