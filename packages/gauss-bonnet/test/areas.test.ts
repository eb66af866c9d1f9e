import { measureUnion } from '@solvkit/power-diagram';
import { assertClose, ballsOf, forSeeds, randomTurn, testUnionOfBalls, tiedCluster, ubiquitin } from '#testing';
import { describe, test } from 'vitest';
import { testKernel } from '../../../tooling/testing/ball-kernel';
import { accessibleAreas, AreaEvaluator } from '../src';
import { plainAreas } from '../src/plain-areas';

const byCircles = (atoms, options) => accessibleAreas(atoms, { ...options, algorithm: 'circles' });

describe.each([
  ['half-spaces', accessibleAreas],
  ['circles', byCircles],
  ['the plain twin', plainAreas],
])('%s', (_, measure) => testUnionOfBalls(measure));

testKernel(accessibleAreas, AreaEvaluator, plainAreas, ['area']);

test.each([1.4, 0])(
  'ubiquitin with hydrogens, most centres outside their cells, matches the power diagram at probe %d',
  (probe) => {
    const atoms = ballsOf(ubiquitin());
    const [ours, theirs] = [accessibleAreas(atoms, { probe }), measureUnion(atoms, { probe })];
    for (const name of Object.keys(ours)) assertClose(ours[name], theirs[name], { relative: 1e-10 });
  },
);

test.each([0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-9, 1e-7, 1e-4])(
  'ties blurred by %d match the power diagram',
  (noise) => {
    forSeeds(1500, (random) => {
      const tied = tiedCluster(random, 12, noise);
      const atoms = ballsOf(random.uniform() < 0.5 ? tied : tied.map(randomTurn(random)));
      const measure = random.uniform() < 0.5 ? accessibleAreas : byCircles;
      const [ours, theirs] = [measure(atoms, { probe: 0 }), measureUnion(atoms, { probe: 0 })];
      assertClose([ours.area, ours.volume], [theirs.area, theirs.volume], { relative: 1e-9 });
      // Between two balls that differ only by noise, who owns what is as ill-conditioned as the noise is small.
      if (noise === 0 || noise >= 1e-7) assertClose(ours.atomAreas, theirs.atomAreas, { relative: 1e-7 });
    });
  },
);

test('a sphere with hundreds of small caps, overlapping or not, matches the power diagram', () => {
  forSeeds(5, (random) => {
    const specks = Array.from({ length: 300 }, () => [
      ...random.direction().map((x) => 10 * x),
      random.uniform(0.05, 0.4),
    ]);
    const atoms = ballsOf([[0, 0, 0, 10], ...specks]);
    assertClose(accessibleAreas(atoms, { probe: 0 }).atomAreas, measureUnion(atoms, { probe: 0 }).atomAreas, {
      relative: 1e-12,
    });
  });
});

test('a sphere between two that meet on it has no area, however the three are turned', () => {
  forSeeds(2000, (random) => {
    const rows = [
      [1, 0, 0, Math.sqrt(6)],
      [2, 0, 0, Math.sqrt(7)],
      [3, 0, 0, Math.sqrt(10)],
    ].map(randomTurn(random));
    assertClose(accessibleAreas(ballsOf(rows), { probe: 0 }).atomAreas[1], 0, { absolute: 1e-9 });
  });
});

test('three circles that coincide but for rounding are one circle', () => {
  forSeeds(3000, (random) => {
    // The spheres of these four balls share a circle on the first, whose caps face the same way or opposite ways.
    const side = random.uniform() < 0.5 ? 1 : -1;
    const blur = (x) => x + random.uniform(-2e-14, 2e-14);
    const rows = [0, 1, 2, side * 3].map((x) => [x, 0, 0, Math.hypot(x + 1, 2)].map(blur)).map(randomTurn(random));
    const { area } = measureUnion(ballsOf(rows), { probe: 0 });
    for (const measure of [accessibleAreas, byCircles, plainAreas])
      assertClose(measure(ballsOf(rows), { probe: 0 }).area, area, { relative: 1e-10 });
  });
});
