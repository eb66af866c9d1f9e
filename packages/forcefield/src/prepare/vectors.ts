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

export function distance(a: Vector, b: Vector): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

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
  readonly #x: Vector;
  readonly #y: Vector;
  readonly #z: Vector;

  constructor(origin: Vector, first: Vector, second: Vector) {
    const x = unit(minus(first, origin));
    let normal = cross(x, minus(second, origin));
    if (dot(normal, normal) < 1e-12) normal = cross(x, Math.abs(x[1]) < 0.7 ? [0, 1, 0] : [0, 0, 1]);
    this.#origin = origin;
    this.#x = x;
    this.#z = unit(normal);
    this.#y = cross(this.#z, x);
  }

  #along(axis: Vector, point: Vector): number {
    const origin = this.#origin;
    return (point[0] - origin[0]) * axis[0] + (point[1] - origin[1]) * axis[1] + (point[2] - origin[2]) * axis[2];
  }

  #pointAt(a: number, b: number, c: number): Vector {
    const origin = this.#origin;
    const x = this.#x;
    const y = this.#y;
    const z = this.#z;
    return [
      origin[0] + a * x[0] + b * y[0] + c * z[0],
      origin[1] + a * x[1] + b * y[1] + c * z[1],
      origin[2] + a * x[2] + b * y[2] + c * z[2],
    ];
  }

  toLocal(point: Vector): Vector {
    return [this.#along(this.#x, point), this.#along(this.#y, point), this.#along(this.#z, point)];
  }

  toWorld(local: Vector): Vector {
    return this.#pointAt(local[0], local[1], local[2]);
  }

  /** The point at `length` from the origin that makes `angle` with `first`, and `dihedral` with `second`. */
  polar(length: number, angle: number, dihedral: number): Vector {
    const across = length * Math.sin(angle * RADIAN);
    return this.#pointAt(
      length * Math.cos(angle * RADIAN),
      across * Math.cos(dihedral * RADIAN),
      -across * Math.sin(dihedral * RADIAN),
    );
  }

  /** The dihedral angle second–first–origin–point. */
  dihedral(point: Vector): number {
    const local = this.toLocal(point);
    return Math.atan2(-local[2], local[1]) / RADIAN;
  }

  /** The point, with `angle` added to its dihedral. */
  turn(point: Vector, angle: number): Vector {
    const local = this.toLocal(point);
    const cos = Math.cos(angle * RADIAN);
    const sin = Math.sin(angle * RADIAN);
    return this.#pointAt(local[0], local[1] * cos + local[2] * sin, local[2] * cos - local[1] * sin);
  }
}
