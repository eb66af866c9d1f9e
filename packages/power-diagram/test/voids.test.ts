import { assertClose, ballsOf, forSeeds, randomCluster, randomTurn, tiedCluster } from '#testing';
import { expect, test } from 'vitest';
import { findVoids, measureUnion } from '../src';

const probe = 0;
/** Six balls round the origin that leave one void, which reaches 0.3·scale along the axes. */
const cage = (scale = 1) =>
  [0, 1, 2].flatMap((axis) => [-3, 3].map((at) => [0, 0, 0, 2.7 * scale].with(axis, at * scale)));
const voidsOf = (rows) => findVoids(ballsOf(rows), { probe });

function assertAddsUp(rows) {
  const [{ voids, outer }, whole] = [voidsOf(rows), measureUnion(ballsOf(rows), { probe })];
  const sum = (name) => voids.reduce((total, each) => total + each[name], 0);
  // Only closed shells have volumes that do not depend on where they are measured from.
  assertClose([outer.area + sum('area'), outer.volume - sum('volume')], [whole.area, whole.volume], { relative: 1e-8 });
  return voids;
}

test("a cage's void is what filling it takes from the area and adds to the volume", () => {
  const [open, filled] = [cage(), [...cage(), [0, 0, 0, 1.5]]].map((rows) => measureUnion(ballsOf(rows), { probe }));
  const { voids, outer } = voidsOf(cage());
  expect(voids.map(({ atoms }) => [...atoms])).toEqual([[0, 1, 2, 3, 4, 5]]);
  assertClose(
    [voids[0].area, voids[0].volume, outer.area, outer.volume],
    [open.area - filled.area, filled.volume - open.volume, filled.area, filled.volume],
    { absolute: 1e-11 },
  );
});

test('a cage that floats in a void lines it and keeps its own void, and a ball outside lines none', () => {
  forSeeds(20, (random) => {
    const rows = [...cage(), ...cage(0.04).map(randomTurn(random)), [20, 0, 0, 1]].map(randomTurn(random));
    const [alone, small] = [voidsOf(cage()), voidsOf(cage(0.04))];
    const { voids, outer } = voidsOf(rows);
    expect(voids.map(({ atoms }) => atoms.length)).toEqual([12, 6]);
    assertClose(
      [voids[0].area, voids[0].volume, voids[1].volume, outer.area],
      [
        alone.voids[0].area + small.outer.area,
        alone.voids[0].volume - small.outer.volume,
        small.voids[0].volume,
        alone.outer.area + 4 * Math.PI,
      ],
      { absolute: 1e-11 },
    );
  });
});

test('a cubic lattice has a void in each cell once its faces close', () => {
  const lattice = (radius) => Array.from({ length: 64 }, (_, i) => [i % 4, (i >> 2) % 4, i >> 4, radius]);
  expect(assertAddsUp(lattice(0.7))).toEqual([]);
  const voids = assertAddsUp(lattice(0.75));
  expect(voids.map(({ atoms }) => atoms.length)).toEqual(Array(27).fill(8));
  assertClose(voids[26].volume, voids[0].volume, { relative: 1e-11 });
  expect(assertAddsUp(lattice(Math.sqrt(0.75)))).toEqual([]);
});

test('the parts add up to the whole, and turning changes none of them', () => {
  let found = 0;
  forSeeds(30, (random) => {
    const rows = randomCluster(random, 150, 9);
    const [before, after] = [rows, rows.map(randomTurn(random)).reverse()].map(assertAddsUp);
    assertClose(
      after.map(({ volume }) => volume),
      before.map(({ volume }) => volume),
      { absolute: 1e-10 },
    );
    found += before.length;
  });
  expect(found).toBeGreaterThan(30);
  forSeeds(1000, (random) => assertAddsUp(tiedCluster(random, 14).map(randomTurn(random))));
});
