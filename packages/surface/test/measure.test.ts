import { measureMesh } from '@solvkit/geometry';
import { measureUnion } from '@solvkit/power-diagram';
import { assertClose, ballsOf, forSeeds, randomCluster, randomTurn, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { measureExcluded, meshSurface } from '../src';

const sum = (values) => values.reduce((a, b) => a + b, 0);

test.for([1.5, 4.5, 5.8])('two atoms %f Å apart match their profile, turned about the axis', (distance) => {
  const [radius, probe, half, steps] = [1.7, 1.4, distance / 2, 2e5];
  const ring = Math.sqrt((radius + probe) ** 2 - half ** 2);
  const contact = (half * probe) / (radius + probe);
  const profile = (x) =>
    Math.max(
      0,
      x < contact ? ring - Math.sqrt(probe ** 2 - x * x) : Math.sqrt(Math.max(0, radius ** 2 - (x - half) ** 2)),
    );
  const dx = (half + radius) / steps;
  let [area, volume] = [0, 0];
  for (let i = 0; i < steps; i++) {
    const [a, b] = [profile(i * dx), profile((i + 1) * dx)];
    area += 2 * Math.PI * (a + b) * Math.hypot(dx, b - a);
    volume += (2 * Math.PI * dx * (a * a + a * b + b * b)) / 3;
  }
  const found = measureExcluded(
    ballsOf([
      [-half, 0, 0, radius],
      [half, 0, 0, radius],
    ]),
    { perAtom: true },
  );
  // The frusta are of order dx^1.5 wrong at the pole.
  assertClose(
    [found.area, found.volume, ...found.atomAreas, ...found.atomVolumes],
    [area, volume, area / 2, area / 2, volume / 2, volume / 2],
    { relative: 1e-6 },
  );
});

test('clusters with overlapping probes match the limit of their meshes', () => {
  forSeeds(4, (random) => {
    const atoms = ballsOf(randomCluster(random, 10, 8));
    const exact = measureExcluded(atoms);
    const [coarse, fine] = [0.3, 0.15].map((edgeLength) => measureMesh(meshSurface(atoms, { edgeLength })));
    // Extrapolation removes the h² term. Creases leave one of order h in the area.
    assertClose((4 * fine.volume - coarse.volume) / 3, exact.volume, { relative: 5e-4 });
    assertClose((4 * fine.area - coarse.area) / 3, exact.area, { relative: 3e-3 });
  });
});

test('turning a cluster changes nothing, atom by atom', () => {
  forSeeds(10, (random) => {
    const rows = randomCluster(random, 40, 12);
    const [a, b] = [rows, rows.map(randomTurn(random))].map((each) =>
      measureExcluded(ballsOf(each), { perAtom: true }),
    );
    assertClose(
      [b.area, b.volume, ...b.atomAreas, ...b.atomVolumes],
      [a.area, a.volume, ...a.atomAreas, ...a.atomVolumes],
      { absolute: 1e-6 },
    );
  });
});

test('a probe wedged among four atoms, or rolling on three, is the limit of its neighbours', () => {
  const square = [0, 1, 2, 3].map((k) => [3.6 * (k & 1), 3.6 * (k >> 1), 0, 1.7]);
  const oneCircle = [-3, 0, 3].map((x) => [x, 0, 0, Math.hypot(x, 4) - 1.4]);
  for (const rows of [square, oneCircle]) {
    const tied = measureExcluded(ballsOf(rows));
    const nudged = measureExcluded(
      ballsOf(rows.map((row, i) => row.map((x, k) => x + 1e-5 * Math.sin(7 * i * i + k)))),
    );
    assertClose([tied.area, tied.volume], [nudged.area, nudged.volume], { absolute: 5e-3 }); // 1e-5 Å over some 200 Å²
  }
});

test("the atoms' shares add up, and none is less than the atom's own ball, hydrogens included", () => {
  const atoms = ballsOf(ubiquitin());
  const { area, volume, atomAreas, atomVolumes } = measureExcluded(atoms, { perAtom: true });
  const whole = measureExcluded(atoms);
  assertClose([sum(atomAreas), sum(atomVolumes), area, volume], [whole.area, whole.volume, whole.area, whole.volume], {
    relative: 1e-10,
  });
  expect(Math.min(...atomAreas)).toBeGreaterThan(-1e-9);
  expect(measureUnion(atoms, { probe: 0 }).atomVolumes.every((own, atom) => atomVolumes[atom] >= own)).toBe(true);
});

test('without a probe it is the union of the atoms', () => {
  const atoms = ballsOf(ubiquitin().slice(0, 100));
  const [found, union] = [measureExcluded(atoms, { probe: 0 }), measureUnion(atoms, { probe: 0 })];
  assertClose([found.area, found.volume], [union.area, union.volume], { relative: 1e-13 });
});
