import type { Steps } from '@solvkit/core';
import { createFlags } from './grid';
import type { Grid, NodeFlags } from './grid';
import type { Box, Point, Solid } from './solid';

/** An ellipsoid about the origin, with its axes along x, y and z. */
export class Ellipsoid implements Solid {
  readonly bounds: Box;
  readonly #axes: readonly [number, number, number];

  constructor(semiAxes: readonly [number, number, number]) {
    this.#axes = semiAxes;
    this.bounds = { min: [-semiAxes[0], -semiAxes[1], -semiAxes[2]], max: semiAxes };
  }

  contains(point: Point): boolean {
    const axes = this.#axes;
    return (point[0] / axes[0]) ** 2 + (point[1] / axes[1]) ** 2 + (point[2] / axes[2]) ** 2 < 1;
  }

  /** Whether the point is inside, or less than `margin` Å outside. */
  isWithin(point: Point, margin: number): boolean {
    if (this.contains(point)) return true;
    const axes = this.#axes;
    if (
      margin === 0 ||
      Math.abs(point[0]) > axes[0] + margin ||
      Math.abs(point[1]) > axes[1] + margin ||
      Math.abs(point[2]) > axes[2] + margin
    ) {
      return false;
    }
    // The nearest point is pᵢaᵢ²/(aᵢ² + t), at the t where Σ (pᵢaᵢ/(aᵢ² + t))² = 1. That sum is convex and falls, so
    // Newton's steps from 0 rise to the root, and the distance with them.
    for (let t = 0; ;) {
      let level = 0;
      let slope = 0;
      let distance2 = 0;
      for (let axis = 0; axis < 3; axis++) {
        const scaled = point[axis] / (axes[axis] ** 2 + t);
        level += (scaled * axes[axis]) ** 2;
        slope += (2 * (scaled * axes[axis]) ** 2) / (axes[axis] ** 2 + t);
        distance2 += (scaled * t) ** 2;
      }
      if (distance2 >= margin * margin) return false;
      if (level - 1 < 1e-13) return true;
      t += (level - 1) / slope;
    }
  }

  crossing(inside: Point, outside: Point): number {
    let a = 0;
    let b = 0;
    let c = -1;
    for (let axis = 0; axis < 3; axis++) {
      const start = inside[axis] / this.#axes[axis];
      const step = (outside[axis] - inside[axis]) / this.#axes[axis];
      a += step * step;
      b += start * step;
      c += start * start;
    }
    return Math.min(1, Math.max(0, (Math.sqrt(Math.max(0, b * b - a * c)) - b) / a));
  }

  /** With a `margin`, the nodes less than that far outside count as inside. */
  *classify(grid: Grid, margin = 0): Steps<NodeFlags> {
    const flags = createFlags(grid);
    for (let k = 0; k < grid[2].length; k++) {
      yield { stage: 'mapping the cavity', fraction: k / grid[2].length };
      this.#classifyPlane(grid, k, margin, flags);
    }
    return flags;
  }

  #classifyPlane([xs, ys, zs]: Grid, k: number, margin: number, { data }: NodeFlags): void {
    const point = Float64Array.of(0, 0, zs[k]);
    for (let j = 0, node = k * xs.length * ys.length; j < ys.length; j++) {
      point[1] = ys[j];
      for (let i = 0; i < xs.length; i++, node++) {
        point[0] = xs[i];
        data[node] = Number(this.isWithin(point, margin));
      }
    }
  }
}
