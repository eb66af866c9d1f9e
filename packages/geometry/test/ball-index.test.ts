import { ballsOf, forSeeds, randomCluster } from '#testing';
import { expect, test } from 'vitest';
import { BallIndex } from '../src';

const ARRANGEMENTS = {
  dense: (random) => randomCluster(random, 300),
  'far apart, so that the grid wraps': (random) =>
    [0, 1e3, 1e6].flatMap((shift) =>
      randomCluster(random, 80).map((row) => row.map((x, k) => (k < 3 ? x + shift * (k + 1) : x))),
    ),
  'along a diagonal': () => Array.from({ length: 500 }, (_, i) => [i, i, i, 1.5]),
  'of very unequal sizes, some without any': (random) =>
    randomCluster(random, 200).map((row, i) => row.with(3, i % 9 ? 10 ** random.uniform(-3, 1.5) : 0)),
  'all in one place': () => Array.from({ length: 300 }, () => [1, 2, 3, 1]),
};

test.each(Object.keys(ARRANGEMENTS))('finds what testing every ball finds: %s', (name) => {
  forSeeds(5, (random) => {
    const rows = ARRANGEMENTS[name](random);
    const index = new BallIndex(ballsOf(rows));
    expect([...index.order].sort((a, b) => a - b)).toEqual([...rows.keys()].filter((i) => rows[i][3] > 0));
    for (const row of rows.slice(0, 100).concat(rows.slice(-20))) {
      const [x, y, z] = row.map((value) => value + random.uniform(-3, 3));
      const reach = 10 ** random.uniform(-2, 2.5);
      const { count, balls, offsets } = index.search(x, y, z, reach);
      const expected = [...rows.keys()].filter(
        (i) => rows[i][3] > 0 && Math.hypot(rows[i][0] - x, rows[i][1] - y, rows[i][2] - z) < rows[i][3] + reach,
      );
      expect([...balls.subarray(0, count)].sort((a, b) => a - b)).toEqual(expected);
      if (count > 0)
        expect([...offsets.subarray(0, 4)]).toEqual(rows[balls[0]].map((value, k) => value - [x, y, z, 0][k]));
    }
  });
});
