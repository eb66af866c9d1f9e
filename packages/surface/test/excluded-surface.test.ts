import { finish } from '@solvkit/core';
import { assertClose, ballsOf, forSeeds, randomCluster, tiedCluster, ubiquitin } from '#testing';
import { describe, expect, test } from 'vitest';
import { excludedSurface } from '../src';

const between = (a, b, t) => Array.from(a, (x, k) => x + t * (b[k] - x));
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
const randomPoint = (random, { min, max }) => min.map((low, k) => random.uniform(low - 0.5, max[k] + 0.5));

describe('closed forms', () => {
  const pair = (half) =>
    excludedSurface(
      ballsOf([
        [0, 0, -half, 1.6],
        [0, 0, half, 1.6],
      ]),
    );

  test('between two atoms, the waist is a probe radius inside the circle that the probe rolls on', () => {
    const waist = Math.sqrt(3 ** 2 - 2 ** 2) - 1.4;
    assertClose(pair(2).crossing([0, 0, 0], [0.6, 0.8, 0]), waist, { absolute: 1e-13 });
    assertClose(pair(2).nearest([0.3, 0.4, 0]).point, [0.6 * waist, 0.8 * waist, 0], { absolute: 1e-13 });
    assertClose(
      [0, 1, 5].map((x) => pair(2).nearest([x, 0, 0]).distance),
      [-waist, 1 - waist, Math.hypot(5, 2) - 1.6],
      { absolute: 1e-13 },
    );
  });

  test('where the torus crosses its own axis, the surface ends in two cusps', () => {
    const cusp = Math.sqrt(1.4 ** 2 - (3 ** 2 - 2.8 ** 2));
    expect([0, cusp - 1e-6, cusp + 1e-6].map((z) => pair(2.8).contains([0, 0, z]))).toEqual([false, false, true]);
    assertClose(pair(2.8).crossing([0, 0, 1], [0, 0, 0]), 1 - cusp, { absolute: 1e-7 });
    assertClose(pair(2.8).nearest([0.05, 0, 0.2]).point, [0, 0, cusp], { absolute: 1e-13 });
  });

  test('probes either side of three atoms overlap, and leave a hole with a sharp rim', () => {
    const rows = [0, 1, 2].map((i) => [
      2.8 * Math.cos((2 * Math.PI * i) / 3),
      2.8 * Math.sin((2 * Math.PI * i) / 3),
      0,
      1.6,
    ]);
    const rim = Math.sqrt(1.4 ** 2 - (3 ** 2 - 2.8 ** 2));
    assertClose(excludedSurface(ballsOf(rows)).nearest([0.2, 0, 0.05]).point, [rim, 0, 0], { absolute: 1e-12 });
  });

  test('a void is solvent only if it can hold the probe', () => {
    const cage = ballsOf([0, 1, 2].flatMap((axis) => [-4, 4].map((at) => [0, 0, 0, 2.5].with(axis, at))));
    expect([1.4, 1.6, 0].map((probe) => excludedSurface(cage, { probe }).contains([0, 0, 0]))).toEqual([
      false,
      true,
      false,
    ]);
  });
});

const CLUSTERS = {
  random: (random) => randomCluster(random, 14, 8),
  tied: (random) => tiedCluster(random, 8).map((row) => row.map((x, k) => (k < 3 ? 2 * x : x))),
};

describe.each(Object.keys(CLUSTERS).flatMap((name) => [1.4, 0.5, 0].map((probe) => [name, probe])))(
  '%s clusters, probe %d',
  (name, probe) => {
    const eachSurface = (runs, property) =>
      forSeeds(runs, (random) => {
        const rows = CLUSTERS[name](random);
        property(excludedSurface(ballsOf(rows), { probe }), random, rows);
      });

    test('a point is solvent just if a probe that overlaps no atom can cover it', () => {
      eachSurface(6, (surface, random, rows) => {
        const fits = (centre) => rows.every((ball) => distance(centre, ball) >= ball[3] + probe);
        const centres = rows
          .flatMap((ball) =>
            Array.from({ length: 6000 }, () =>
              random.direction().map((x, k) => ball[k] + x * (ball[3] + probe + 1e-9)),
            ),
          )
          .filter(fits);
        for (let trial = 0; trial < 150; trial++) {
          const point = randomPoint(random, surface.bounds);
          const sampled = fits(point)
            ? 0
            : centres.reduce((least, centre) => Math.min(least, distance(point, centre)), Infinity);
          if (sampled <= probe) expect(surface.contains(point)).toBe(false);
          if (!surface.contains(point)) continue;
          expect(-surface.nearest(point).distance).toBeLessThanOrEqual(sampled - probe);
        }
        // Conversely, the probe that the surface finds behind each of its nearest points is a real one.
        for (const ball of rows) {
          const inside = ball.slice(0, 3).map((x) => x + random.uniform(-0.2, 0.2));
          const { point, distance: signed } = surface.nearest(inside);
          const centre = between(inside, point, 1 - probe / signed);
          expect(Math.min(...rows.map((other) => distance(centre, other) - other[3] - probe))).toBeGreaterThan(-1e-9);
        }
      });
    });

    test('a crossing is the first change from inside to outside', () => {
      eachSurface(10, (surface, random) => {
        for (let found = 0; found < 150;) {
          const a = randomPoint(random, surface.bounds);
          const b = random.direction().map((x, k) => a[k] + 1.5 * x);
          if (!surface.contains(a) || surface.contains(b)) continue;
          found++;
          const t = surface.crossing(a, b);
          expect(surface.contains(between(a, b, t + 1e-7))).toBe(false);
          for (const share of [0.2, 0.4, 0.6, 0.8, 1])
            expect(surface.contains(between(a, b, share * (t - 1e-7)))).toBe(true);
        }
      });
    });

    test('the nearest point is on the surface, and nothing nearer is', () => {
      eachSurface(10, (surface, random) => {
        for (let trial = 0; trial < 150; trial++) {
          const from = randomPoint(random, surface.bounds);
          const { point, distance: signed } = surface.nearest(from);
          expect(signed < 0).toBe(surface.contains(from));
          assertClose([distance(from, point), surface.nearest(point).distance], [Math.abs(signed), 0], {
            absolute: 1e-6,
          });
          const within = Array.from({ length: 40 }, () =>
            random.direction().map((x, k) => from[k] + 0.999_999 * signed * x),
          );
          expect(within.filter((other) => surface.contains(other) !== signed < 0)).toEqual([]);
        }
      });
    });
  },
);

test('classifying a grid at once equals asking node by node', () => {
  const surface = excludedSurface(ballsOf(ubiquitin()));
  const grid = surface.bounds.min.map((low) =>
    Float64Array.from({ length: 45 }, (_, i) => low + 0.87 * i + 0.001 * i * i),
  );
  const { data } = finish(surface.classify(grid));
  const asked = data.map((_, node) =>
    surface.contains([grid[0][node % 45], grid[1][Math.floor(node / 45) % 45], grid[2][Math.floor(node / 2025)]]),
  );
  expect(data.findIndex((flag, node) => flag !== asked[node])).toBe(-1);
  expect(data.reduce((sum, flag) => sum + flag)).toBeGreaterThan(10_000);
});

test('nonsense is refused, and does not search for ever', () => {
  expect(() => excludedSurface(ballsOf([[0, 0, 0, 0]]), { probe: 0 })).toThrow('no atom has a radius');
  expect(() => excludedSurface(ballsOf([[0, 0, 0, 1]])).nearest([0, NaN, 0])).toThrow('is not a point');
});
