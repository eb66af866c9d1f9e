import { finish } from '@solvkit/core';
import { assertClose, ballsOf, forSeeds, randomCluster } from '#testing';
import { expect, test } from 'vitest';
import { traceBoundary } from '../src';

function pointOn({ centre, radius, axis, start }, angle) {
  const onward = (k) => axis[(k + 1) % 3] * start[(k + 2) % 3] - axis[(k + 2) % 3] * start[(k + 1) % 3];
  return centre.map((x, k) => x + radius * (Math.cos(angle) * start[k] + Math.sin(angle) * onward(k)));
}

test('two balls meet in one whole circle', () => {
  const { arcs } = finish(
    traceBoundary(
      ballsOf([
        [0, 0, 0, 5],
        [0, 0, 6, 5],
      ]),
      { probe: 0 },
    ),
  );
  expect(arcs).toHaveLength(1);
  assertClose([...arcs[0].centre, arcs[0].radius, arcs[0].sweep], [0, 0, 3, 4, 2 * Math.PI], { absolute: 1e-14 });
});

test('arcs are exposed all along, and three of them end at each vertex', () => {
  forSeeds(30, (random) => {
    const rows = randomCluster(random, 25);
    const { arcs } = finish(traceBoundary(ballsOf(rows), { probe: 0 }));
    for (const arc of arcs) {
      const point = pointOn(arc, random.uniform(0, arc.sweep));
      const gaps = rows.map(([x, y, z, r]) => Math.hypot(point[0] - x, point[1] - y, point[2] - z) - r);
      assertClose([Math.min(...gaps), gaps[arc.balls[0]], gaps[arc.balls[1]]], [0, 0, 0], { absolute: 1e-12 });
    }
    const ends = arcs
      .filter(({ sweep }) => sweep < 2 * Math.PI)
      .flatMap((arc) => [pointOn(arc, 0), pointOn(arc, arc.sweep)]);
    for (const end of ends)
      expect(ends.filter((other) => Math.hypot(...other.map((x, k) => x - end[k])) < 1e-9)).toHaveLength(3);
  });
});
