import type { Balls } from '@solvkit/core';
import { CellList, Hits } from './cell-list';

/** What a search found. It holds until the next search of the same index. */
export interface Found {
  readonly count: number;
  readonly balls: Int32Array;
  /** Four numbers for each ball: its centre less the point searched from, and its radius. */
  readonly offsets: Float64Array;
}

/** Radii within this factor share a cell list, so that one huge ball does not make every cell huge. */
const SIZE_RATIO = 4;

/** The same balls with `margin` added to every radius. */
export function grow({ positions, radii }: Balls, margin: number): Balls {
  return { positions, radii: radii.map((radius) => radius + margin) };
}

/** Finds the balls near a point. Building takes linear time and memory, however far apart or unequal they are. */
export class BallIndex {
  /** The balls of positive radius, near ones together: visiting them in this order keeps the caches warm. */
  readonly order: Int32Array;
  readonly #lists: CellList[] = [];
  readonly #hits = new Hits();

  constructor({ positions, radii }: Balls) {
    const order = (this.order = new Int32Array(radii.reduce((count, radius) => count + Number(radius > 0), 0)));
    for (let ceiling = Infinity, filled = 0; filled < order.length;) {
      const largest = radii.reduce((most, radius) => (radius <= ceiling && radius > most ? radius : most), 0);
      const begin = filled;
      ceiling = largest / SIZE_RATIO;
      for (let ball = 0; ball < radii.length; ball++)
        if (radii[ball] > ceiling && radii[ball] <= largest) order[filled++] = ball;
      const list = new CellList(positions, radii, order.subarray(begin, filled));
      order.set(list.members, begin);
      this.#lists.push(list);
    }
  }

  /**
   * The balls of positive radius that overlap the ball of radius `reach` at the point; touching is not overlapping.
   * With a `reach` of 0, those that hold the point.
   */
  search(x: number, y: number, z: number, reach: number): Found {
    const lists = this.#lists;
    this.#hits.count = 0;
    for (let i = 0; i < lists.length; i++) lists[i].search(x, y, z, reach, this.#hits);
    return this.#hits;
  }
}
