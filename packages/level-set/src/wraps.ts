// Starting surfaces: Cheng, Li & Wang (2010), step 1.
import type { Balls } from '@solvkit/core';
import { forRowsInBall, grow } from '@solvkit/geometry';
import { WIDTH } from './band';
import { fillField, gridOf } from './field';
import type { Field } from './field';

/** The union of the balls. */
export function tightWrap(field: Field, balls: Balls): void {
  const grid = gridOf(field);
  const { data } = field.values;
  const { positions, radii } = balls;
  const reached = grow(balls, WIDTH * field.spacing);
  data.fill(Infinity);
  radii.forEach((radius, ball) => {
    if (radius === 0) return;
    forRowsInBall(grid, reached, ball, (begin, end, row, y, z) => {
      const aside = (y - positions[3 * ball + 1]) ** 2 + (z - positions[3 * ball + 2]) ** 2;
      for (let i = begin; i < end; i++)
        data[row + i] = Math.min(data[row + i], Math.sqrt((grid[0][i] - positions[3 * ball]) ** 2 + aside) - radius);
    });
  });
}

/** A convex polyhedron round all the balls. It has no more way to shrink than it must, as a large sphere would. */
export function looseWrap(field: Field, { positions, radii }: Balls): void {
  const planes: number[] = [];
  for (let code = 0; code < 125; code++) {
    const way = [code % 5, Math.floor(code / 5) % 5, Math.floor(code / 25)].map((digit) => digit - 2);
    if (way.every((step) => step % 2 === 0)) continue;
    const [x, y, z] = way.map((step) => step / Math.hypot(...way));
    const height = (ball: number) =>
      x * positions[3 * ball] + y * positions[3 * ball + 1] + z * positions[3 * ball + 2];
    planes.push(
      x,
      y,
      z,
      radii.reduce((most, radius, ball) => Math.max(most, height(ball) + radius), -Infinity),
    );
  }
  fillField(field, (x, y, z) => {
    let farthest = -Infinity;
    for (let at = 0; at < planes.length; at += 4)
      farthest = Math.max(farthest, x * planes[at] + y * planes[at + 1] + z * planes[at + 2] - planes[at + 3]);
    return farthest;
  });
}
