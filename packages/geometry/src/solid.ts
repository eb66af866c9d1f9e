import type { Balls, Steps } from '@solvkit/core';
import type { Grid, NodeFlags } from './grid';

/** Three coordinates, in any kind of array. */
export type Point = ArrayLike<number>;

export interface Box {
  readonly min: readonly [number, number, number];
  readonly max: readonly [number, number, number];
}

/** A region of space, as solvers on grids need to know it. */
export interface Solid {
  /** A box that holds it. */
  readonly bounds: Box;
  contains(point: Point): boolean;
  /** Where the segment from a point inside to a point outside first leaves it, as a fraction of the segment. */
  crossing(inside: Point, outside: Point): number;
  /** 1 at the grid's nodes inside, and 0 at the others. */
  classify(grid: Grid): Steps<NodeFlags>;
}

/** The smallest box that holds the balls. */
export function boundsOf({ positions, radii }: Balls): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let ball = 0; ball < radii.length; ball++) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], positions[3 * ball + axis] - radii[ball]);
      max[axis] = Math.max(max[axis], positions[3 * ball + axis] + radii[ball]);
    }
  }
  return { min, max };
}
