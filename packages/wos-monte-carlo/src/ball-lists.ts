// What a walk inside needs of each ball: the charges in it, and the balls that cut its sphere. Both lists are in single
// precision, in blocks of four items with five fields each. Positions are from the ball's centre.
import type { ChargedBalls } from './solute';

export type Item = readonly [number, number, number, number, number];

/** Beyond this many neighbours, a ball leaves the search to the cells. */
const MOST_NEIGHBOURS = 48;

/** Rounding, over the square of the lengths that go into a power. */
const ROUNDING = 1e-6;

export const bytesFor = (items: readonly Item[]): number => 80 * Math.ceil(items.length / 4);

/** A charge's position; the ball's radius², less the square of that; and its potential at 1 Å. */
export function chargeItem([x, y, z]: readonly number[], radius: number, strength: number): Item {
  return [x, y, z, radius * radius - x * x - y * y - z * z, strength];
}

/**
 * On the ball's sphere, the power of a point p with respect to a neighbour is a·p + b. An item is a, b and the
 * neighbour's address. A power within `doubt` of zero may have the wrong sign.
 */
export function neighboursOf(
  { positions, radii, index }: ChargedBalls,
  ball: number,
  addressOf: (ball: number) => number,
) {
  const own = radii[ball];
  const { count, balls, offsets } = index.search(
    positions[3 * ball],
    positions[3 * ball + 1],
    positions[3 * ball + 2],
    own,
  );
  const items: Item[] = [];
  if (count > MOST_NEIGHBOURS) return { items, doubt: Infinity };
  let longest = 0;
  for (let hit = 0; hit < count; hit++) {
    const [x, y, z, radius] = offsets.subarray(4 * hit, 4 * hit + 4);
    const distance = Math.sqrt(x * x + y * y + z * z);
    if (balls[hit] === ball || distance + radius <= own) continue;
    items.push([-2 * x, -2 * y, -2 * z, own * own + distance * distance - radius * radius, addressOf(balls[hit])]);
    longest = Math.max(longest, own + distance + radius);
  }
  return { items, doubt: ROUNDING * longest * longest };
}

/** Writes a list at a byte address, and returns its end. The last block is filled up with `padding`. The fifth field goes through `last`. */
export function writeItems(
  singles: Float32Array,
  last: Float32Array | Uint32Array,
  at: number,
  items: readonly Item[],
  padding: Item,
): number {
  for (let i = 0; i < 4 * Math.ceil(items.length / 4); i++) {
    const [item, slot] = [items[i] ?? padding, at / 4 + 20 * (i >> 2) + (i & 3)];
    for (let field = 0; field < 5; field++) (field < 4 ? singles : last)[slot + 4 * field] = item[field];
  }
  return at + bytesFor(items);
}
