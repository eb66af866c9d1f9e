// Small vectors, for work that is done once per shape.
import type { Triple } from '@solvkit/core';
import type { Point } from '@solvkit/geometry';

export const triple = (at: (axis: number) => number): Triple => [at(0), at(1), at(2)];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const minus = (a: Point, b: Point): Triple => triple((k) => a[k] - b[k]);
export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const unit = (a: Point): Triple => triple((k) => a[k] / norm(a));
export const cross = (a: Point, b: Point): Triple =>
  triple((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

export const distance = (a: Point, b: Point): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** Two unit vectors at right angles to `axis` and to each other. */
export function across(axis: Point): [Triple, Triple] {
  const first = unit(cross(axis, Math.abs(axis[0]) < 0.7 * norm(axis) ? [1, 0, 0] : [0, 1, 0]));
  return [first, unit(cross(axis, first))];
}

/** Direction `i` of `count` that cover the sphere evenly, on a Fibonacci spiral. */
export function spiralDirection(i: number, count: number): Triple {
  const z = 1 - (2 * i + 1) / count;
  const [radius, angle] = [Math.sqrt(1 - z * z), i * Math.PI * (3 - Math.sqrt(5))];
  return [radius * Math.cos(angle), radius * Math.sin(angle), z];
}
