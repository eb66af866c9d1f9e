import { assertClose, ballsOf, forSeeds, randomCluster, testUnionOfBalls } from '#testing';
import { describe, expect, test } from 'vitest';
import { testKernel } from '../../../tooling/testing/ball-kernel';
import { measureUnion, UnionEvaluator } from '../src';
import { plainMeasures } from '../src/plain-measure';

describe.each([
  ['the kernel', measureUnion],
  ['the plain twin', plainMeasures],
])('%s', (_, measure) => testUnionOfBalls(measure));

testKernel(measureUnion, UnionEvaluator, plainMeasures, ['area', 'volume']);

test('a buried ball of a cubic lattice has its unit cell as volume, and no area at all', () => {
  const rows = Array.from({ length: 27 }, (_, i) =>
    [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9), 1].map((x) => 2 * x),
  );
  const { atomVolumes, atomAreas } = measureUnion(ballsOf(rows), { probe: 0 });
  assertClose(atomVolumes[13], 8, { relative: 1e-13 });
  expect(atomAreas[13]).toBe(0);
});

test("atoms' volumes match a count of the lattice points that each owns", () => {
  forSeeds(3, (random) => {
    const rows = randomCluster(random, 8, 3);
    const [step, counted] = [0.0625, rows.map(() => 0)];
    for (let x = -2; x < 5; x += step) {
      for (let y = -2; y < 5; y += step) {
        for (let z = -2; z < 5; z += step) {
          const powers = rows.map(
            (ball) => (x - ball[0]) ** 2 + (y - ball[1]) ** 2 + (z - ball[2]) ** 2 - ball[3] ** 2,
          );
          if (Math.min(...powers) < 0) counted[powers.indexOf(Math.min(...powers))] += step ** 3;
        }
      }
    }
    // About 8000 boundary cells of 2.4e-4 Å³ each miscount at random: 0.02 Å³ is three standard deviations.
    assertClose(measureUnion(ballsOf(rows), { probe: 0 }).atomVolumes, counted, { absolute: 0.03 });
  });
});

test('a ball with hundreds of faces outgrows the first buffers', () => {
  const shell = Array.from({ length: 400 }, (_, i) => {
    const [z, angle] = [1 - (2 * i + 1) / 400, i * 2.399963];
    return [3 * Math.sqrt(1 - z * z) * Math.cos(angle), 3 * Math.sqrt(1 - z * z) * Math.sin(angle), 3 * z, 2];
  });
  // Its cell is a polyhedron whose 400 faces touch a sphere of radius 1.5: under 1% larger than that sphere.
  const excess =
    measureUnion(ballsOf([[0, 0, 0, 2], ...shell]), { probe: 0 }).atomVolumes[0] / ((4 * Math.PI * 1.5 ** 3) / 3) - 1;
  expect(excess).toBeGreaterThan(0);
  expect(excess).toBeLessThan(0.01);
});
