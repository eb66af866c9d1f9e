import { ballsOf, forSeeds, randomCluster } from '#testing';
import { expect, test } from 'vitest';
import { createFlags, markBalls } from '../src';

test('marks exactly the nodes inside balls, on an uneven grid that some of them overhang', () => {
  forSeeds(10, (random) => {
    const rows = randomCluster(random, 6, 8);
    const grid = [13, 9, 11].map((length) => Float64Array.from({ length }, () => random.uniform(1, 7)).sort());
    const flags = createFlags(grid);
    markBalls(grid, flags, 4, ballsOf(rows));
    grid[0].forEach((x, i) =>
      grid[1].forEach((y, j) =>
        grid[2].forEach((z, k) => {
          expect(flags.get(i, j, k)).toBe(
            rows.some((ball) => Math.hypot(x - ball[0], y - ball[1], z - ball[2]) < ball[3]) ? 4 : 0,
          );
        }),
      ),
    );
  });
});
