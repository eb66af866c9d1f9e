import { COULOMB, parseProblem, Registry } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { assertClose, differences, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { hybridReaction } from '../src';
import { addCharge, addValue, emptyExpansion } from '../src/harmonics';
import { methods } from '../src/method';
import { translate } from '../src/translate';

const column = (rows, k) => Float64Array.from(rows, (row) => row[k]);
const places = (rows) => Float64Array.from(rows.flatMap((row) => row.slice(0, 3)));
const ions = (...rows) => ({ positions: places(rows), charges: column(rows, 3) });
const among = (...rows) => ({
  spheres: { positions: places(rows), radii: column(rows, 3), dielectrics: column(rows, 4) },
  solventDielectric: 80,
});
const PAIR = among([-1.1, 0, 0, 1, 2], [1.6, 0.2, 0, 1.5, 400]);
const THREE = ions([0, 1.2, 0.3, 1], [-2.2, 0, 0.4, -1], [3, 3, 1, 2]);

test('a charge carried up, across and down in any directions keeps its potential and field', () => {
  forSeeds(5, (random) => {
    const near = (distance, { x, y, z } = { x: 0, y: 0, z: 0 }) =>
      random.direction().map((u, k) => [x, y, z][k] + distance * u);
    const ball = ([x, y, z], radius) => emptyExpansion({ x, y, z, radius }, 24);
    const [outer, far] = [ball([0, 0, 0], 1), ball(near(5), 1.2)];
    const [inner, last] = [ball(near(0.5), 0.4), ball(near(0.6, far), 0.5)];
    const [source, point] = [near(0.3, inner), near(0.4, last)].map((row) => Float64Array.from(row));
    addCharge(inner, source, 0, 1, 24, true);
    translate('up', outer, inner, 24, 24);
    translate('across', far, outer, 24, 24);
    translate('down', last, far, 24, 24);
    const offset = point.map((x, k) => x - source[k]);
    const r = Math.hypot(...offset);
    for (const [expansion, local] of [
      [last, true],
      [outer, false],
    ]) {
      const out = { potentials: new Float64Array(1), fields: new Float64Array(3) };
      addValue(out, expansion, point, 0, 24, local);
      assertClose([...out.potentials, ...out.fields], [1 / r, ...offset.map((x) => x / r ** 3)], { relative: 1e-13 });
    }
  });
});

test.each([2, 80.5, 1e9])(
  'an ion beside one sphere of dielectric %d has the potential of the Legendre series',
  (dielectric) => {
    const heights = [1.5, -1, 0.5, 0, 1 / 1.05];
    const series = (z) => {
      let sum = 0;
      for (let n = 1; n < 2000; n++) {
        const radial = Math.abs(z) < 1 ? z ** n : z ** -n / Math.abs(z);
        sum += (((n * (80 - dielectric)) / (n * dielectric + (n + 1) * 80)) * radial) / 1.05 ** (n + 1);
      }
      return (COULOMB / 80) * sum;
    };
    const points = places(heights.map((z) => [0, 0, z]));
    const actual = hybridReaction(ions([0, 0, 1.05, 1]), among([0, 0, 0, 1, dielectric]), { points, tolerance: 1e-8 });
    assertClose(actual.reactionPotential, heights.map(series), { relative: 1e-8 });
    assertClose(actual.polarEnergy, series(1.05) / 2, { relative: 1e-8 });
  },
);

test('images and plain moments agree, and the images need a far lower order', () => {
  const options = {
    points: places([
      [0, 0, 0.5],
      [-1, 0.2, 0.1],
      [5, 0, 0],
    ]),
    forces: true,
    tolerance: 1e-6,
  };
  const [hybrid, moments] = ['hybrid', 'moments'].map((algorithm) =>
    hybridReaction(THREE, PAIR, { ...options, algorithm }),
  );
  for (const name of ['polarEnergy', 'polarForces', 'reactionPotential'])
    assertClose(hybrid[name], moments[name], { relative: 2e-6 });
  expect(hybrid.order).toBeLessThan(moments.order);
});

test('forces are the derivative of the energy', () => {
  const options = { order: 24, tolerance: 1e-9 };
  const slope = differences(
    (positions) => -hybridReaction({ ...THREE, positions }, PAIR, options).polarEnergy,
    THREE.positions,
  );
  assertClose(hybridReaction(THREE, PAIR, { ...options, forces: true }).polarForces, slope, { relative: 1e-6 });
});

test('the uncertainty covers the error among many spheres', () => {
  const random = new Random(8);
  const site = (k, shift) => [k % 4, (k >> 2) % 4, k >> 4].map((i) => 3 * (i + shift) + random.uniform(-0.3, 0.3));
  const spheres = among(...Array.from({ length: 48 }, (_, k) => [...site(k, 0), 1, k % 3 ? 2 : 1000]));
  const charges = ions(...Array.from({ length: 48 }, (_, k) => [...site(k, 0.5), k % 2 ? 1 : -1]));
  const exact = hybridReaction(charges, spheres, { algorithm: 'moments', order: 16, tolerance: 1e-8, forces: true });
  const actual = hybridReaction(charges, spheres, { tolerance: 1e-3, forces: true });
  expect(actual.shortfall).toBeUndefined();
  assertClose(actual.polarEnergy, exact.polarEnergy, { absolute: actual.uncertainty.polarEnergy });
  actual.polarForces.forEach((force, k) =>
    assertClose(force, exact.polarForces[k], { absolute: actual.uncertainty.polarForces[k] }),
  );
});

test('an order too low for the tolerance is a shortfall, and nothing to polarise is zero', () => {
  expect(hybridReaction(THREE, PAIR, { order: 3, tolerance: 1e-8 }).shortfall).toBe('order 3 is too low');
  expect(hybridReaction(THREE, among()).polarEnergy).toBe(0);
  expect(hybridReaction(ions(), PAIR).polarEnergy).toBe(0);
  expect(hybridReaction(THREE, among([9, 0, 0, 1, 80]))).toMatchObject({ polarEnergy: 0, shortfall: undefined });
});

test('overlaps, ions in spheres and points on ions are refused by index; touching spheres are not', async () => {
  const touching = [
    [0, 0, 0, 0.1, 2],
    [0.3, 0, 0, 0.2, 2],
  ];
  expect(hybridReaction(THREE, among(...touching)).polarEnergy).toBeGreaterThan(0);
  expect(() => hybridReaction(THREE, among(...touching, [0.6, 0, 0, 0.2, 2]))).toThrow(
    'spheres[1] overlaps spheres[2]',
  );
  expect(() => hybridReaction(ions([9, 0, 0, 1], [2, 0, 0, 1]), PAIR)).toThrow('charges[1] is inside spheres[1]');
  const problem = parseProblem({
    solute: { kind: 'spheres', spheres: [touching[0]], charges: [[1, 0, 0, 1]] },
    points: [[1, 0, 0]],
  });
  await expect(new Registry(methods).solve(problem, { quantities: ['potential'] })).rejects.toThrow(
    'points[0] lies on a charge',
  );
});
