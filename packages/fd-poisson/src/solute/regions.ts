import type { Steps } from '@solvkit/core';
import type { Grid, NodeFlags, Point } from '@solvkit/geometry';

/** Space is cut into regions of one permittivity each. Objects with one of their own are numbered from 2. */
export const SOLVENT: number = 0;
export const SOLUTE: number = 1;

export interface Regions {
  regionAt(point: Point): number;
  /** Where the segment from a, which is in `region`, to b, which is not, leaves it, as a fraction of the segment. */
  crossing(a: Point, b: Point, region: number): number;
  /** The region of each node. */
  classify(grid: Grid): Steps<NodeFlags>;
}
