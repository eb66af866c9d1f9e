import { COULOMB, parseProblem, Registry } from '@solvkit/core';
import { assertClose, differences, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { spherePotentials, sphereSolvation } from '../src';
import { kirkwood } from '../src/method';

const SALTY = { radius: 6, soluteDielectric: 3, solventDielectric: 60, kappa: 0.3, ionRadius: 1.5 };
const one = (q, ...position) => ({ positions: Float64Array.from(position), charges: Float64Array.of(q) });

function randomCharges(random, count = 4) {
  const positions = Array.from({ length: count }, () => random.direction().map((x) => x * random.uniform(0, 5)));
  return {
    positions: Float64Array.from(positions.flat()),
    charges: Float64Array.from(positions, () => random.uniform(-1, 1)),
  };
}

test('a central charge has the energy of Born with the Debye–Hückel term', () => {
  const { radius, soluteDielectric, solventDielectric, kappa, ionRadius } = SALTY;
  const born = (1 / solventDielectric - 1 / soluteDielectric) / radius;
  const atmosphere = -kappa / (solventDielectric * (1 + kappa * (radius + ionRadius)));
  assertClose(sphereSolvation(one(2, 0, 0, 0), SALTY).polarEnergy, 0.5 * COULOMB * 4 * (born + atmosphere), {
    relative: 1e-14,
  });
});

test.each([0.5, 0.95, 0.999])('a charge at %d of a conducting sphere has the energy of its Kelvin image', (share) => {
  const { polarEnergy } = sphereSolvation(one(1, 0, 6 * share, 8 * share), {
    radius: 10,
    soluteDielectric: 1,
    solventDielectric: 1e9,
  });
  // A permittivity of 1e9 differs from a conductor by 2e-9.
  assertClose(polarEnergy, -COULOMB / (20 * (1 - share ** 2)), { relative: 3e-9 });
});

test('forces are minus the finite differences of the energy', () => {
  forSeeds(5, (random) => {
    const { positions, charges } = randomCharges(random);
    positions.fill(0, 0, 3);
    const expected = differences(
      (moved) => -sphereSolvation({ positions: moved, charges }, SALTY).polarEnergy,
      positions,
    );
    assertClose(sphereSolvation({ positions, charges }, SALTY).polarForces, expected, { relative: 1e-8 });
  });
});

test('the energy is half the charges times the reaction potential at them', () => {
  forSeeds(5, (random) => {
    const sources = randomCharges(random);
    const { reactionPotential } = spherePotentials(sources, SALTY, sources.positions);
    assertClose(
      sphereSolvation(sources, SALTY).polarEnergy,
      reactionPotential.reduce((sum, phi, i) => sum + 0.5 * phi * sources.charges[i], 0),
      { relative: 1e-13 },
    );
  });
});

test('potential and displacement are continuous at the surface and where the ions begin', () => {
  forSeeds(10, (random) => {
    const [sources, direction, step] = [randomCharges(random), random.direction(), 1e-4];
    const side = (radius, sense) => {
      const points = [1e-9, 1, 2].flatMap((k) => direction.map((x) => x * (radius + sense * k * step)));
      const [a, b, c] = spherePotentials(sources, SALTY, Float64Array.from(points)).potential;
      return { value: a, slope: (sense * (4 * b - 3 * a - c)) / (2 * step) };
    };
    for (const [radius, inner] of [
      [6, 3],
      [7.5, 60],
    ]) {
      const [below, above] = [side(radius, -1), side(radius, 1)];
      assertClose(above.value, below.value, { absolute: 1e-10 });
      // One-sided differences are good to step² times a third derivative of up to 1e3.
      assertClose(60 * above.slope, inner * below.slope, { absolute: 1e-4 });
    }
  });
});

test.each([
  [6.7, 0],
  [9, 0.09],
])('at %d Å from the centre, ∇²φ = %d·φ', (distance, kappa2) => {
  forSeeds(5, (random) => {
    const [sources, centre, h] = [randomCharges(random), random.direction().map((x) => x * distance), 1e-3];
    const points = [centre, ...[0, 1, 2].flatMap((k) => [-h, h].map((step) => centre.with(k, centre[k] + step)))];
    const [middle, ...around] = spherePotentials(sources, SALTY, Float64Array.from(points.flat())).potential;
    assertClose(around.reduce((sum, phi) => sum + phi - middle, 0) / h ** 2, kappa2 * middle, { absolute: 2e-6 });
  });
});

test('strong screening and far points give numbers, not overflow', () => {
  const { potential } = spherePotentials(
    one(1, 0, 0, 5.99),
    { ...SALTY, kappa: 20, ionRadius: 0 },
    Float64Array.of(0, 0, 6.01, 0, 0, 1e6),
  );
  expect(potential[0]).toBeGreaterThan(0);
  expect(potential[1]).toBe(0);
});

test('what it cannot do is named', async () => {
  expect(() => sphereSolvation(one(1, 6, 0, 0), SALTY)).toThrow('charge 0 is not inside the 6 Å sphere');
  expect(() => sphereSolvation(one(1, 6 - 1e-9, 0, 0), SALTY)).toThrow(/so near the surface/);
  const solve = (semiAxes, medium, quantities) =>
    new Registry([kirkwood]).solve(
      parseProblem({
        solute: { kind: 'cavity', semiAxes, charges: [[1, 0, 0, 1]] },
        medium,
        points: [
          [0, 0, 0],
          [1, 0, 0],
        ],
      }),
      { quantities },
    );
  await expect(solve([2, 2, 3], {})).rejects.toThrow('kirkwood needs a spherical cavity');
  await expect(solve([2, 2, 2], { equation: 'nonlinear', kappa: 0.1 })).rejects.toThrow('only the linear equation');
  await expect(solve([2, 2, 2], {}, ['potential'])).rejects.toThrow('points[1] lies on a charge');
  expect((await solve([2, 2, 2], {}, ['reactionPotential'])).quantities.reactionPotential.value[1]).toBeLessThan(0);
});
