import { finish } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { farPotential } from '../src/grid/far-potential';
import { referencePotential } from '../src/solute/sources';
import { referencePotentials } from '../src/sums/many-points';

const random = new Random(6);
const numbers = (length, low, high) => Float64Array.from({ length }, () => random.uniform(low, high));
const COUNT = 4000;
const sources = {
  positions: numbers(3 * COUNT, -20, 20),
  charges: numbers(COUNT, -1, 1),
  radii: numbers(COUNT, 1, 2),
  dielectrics: numbers(COUNT, 1, 4),
  firstSample: COUNT - 20,
  blur: 5,
  multipoles: [],
};

test('many points together get what each gets alone, and one on a charge no finite value', () => {
  const points = numbers(3 * 8000, -25, 25);
  points.set(sources.positions.subarray(0, 3), 300);
  const rows = finish(referencePotentials(sources, points, true));
  const alone = Array.from({ length: 100 }, (_, i) => [
    ...referencePotential(sources, points.subarray(3 * i), new Float64Array(4)),
  ]);
  assertClose(rows.subarray(0, 400), alone, { relative: 1e-6 });
  expect(Number.isFinite(rows[400])).toBe(false);
});

test.each([2, 60])('a lone sphere of radius %d Å in strong salt has the potential of Debye and Hückel', (radius) => {
  const ion = { positions: new Float64Array(3), charges: Float64Array.of(1), radii: Float64Array.of(radius) };
  const at = farPotential('debye-huckel', ion, { soluteDielectric: 2, solventDielectric: 80, kappa: 1 });
  assertClose(finish(at(Float64Array.of(0, radius + 2, 0))), Math.exp(-2) / (80 * (1 + radius) * (radius + 2)), {
    relative: 1e-12,
  });
});
