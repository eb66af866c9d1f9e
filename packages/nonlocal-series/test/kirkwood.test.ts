import { COULOMB, parseProblem, Registry } from '@solvkit/core';
import { assertClose, differences, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { spherePotentials, sphereSolvation } from '../src';
import { kirkwood } from '../src/method';
import { bothSides, chargesWithin, laplacian, one } from './fields';

const SALTY = { radius: 6, soluteDielectric: 3, solventDielectric: 60, kappa: 0.3, ionRadius: 1.5 };
const randomCharges = (random, count = 4) => chargesWithin(random, [6, 6, 6], 0.83, count);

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
    const [sources, direction] = [randomCharges(random), random.direction()];
    const field = (points) => spherePotentials(sources, SALTY, points).potential;
    for (const [radius, inner] of [
      [6, 3],
      [7.5, 60],
    ]) {
      const [below, above] = bothSides(
        field,
        direction.map((x) => x * radius),
        direction,
      );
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
    const sources = randomCharges(random);
    const at = laplacian(
      (points) => spherePotentials(sources, SALTY, points).potential,
      random.direction().map((x) => x * distance),
    );
    assertClose(at.laplacian, kappa2 * at.value, { absolute: 2e-6 });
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

test('moments and pairs give the same sums', () => {
  forSeeds(5, (random) => {
    const sources = randomCharges(random, 6);
    sources.positions.fill(0, 0, 3);
    const points = Float64Array.from([0, 3, 5.9, 6, 7, 9, 40].flatMap((r) => random.direction().map((x) => r * x)));
    const [pairs, moments] = ['pairs', 'moments'].map((summation) => ({
      ...sphereSolvation(sources, SALTY, { summation }),
      reactionPotential: spherePotentials(sources, SALTY, points, { summation }).reactionPotential,
    }));
    for (const name of Object.keys(pairs)) assertClose(moments[name], pairs[name], { relative: 1e-13 });
  });
});

test.each([1e-8, 1e-3, 1, 100])(
  'with κa = %d, a charge at 0.999 of the radius meets both interface conditions',
  (product) => {
    const sphere = { ...SALTY, kappa: product / 6, ionRadius: 0 };
    const field = (points) => spherePotentials(one(1, 0, 0, 0.999 * 6), sphere, points).potential;
    const normal = [0.01, 0, Math.sqrt(1 - 1e-4)];
    const [below, above] = bothSides(
      field,
      normal.map((x) => 6 * x),
      normal,
      1e-5,
    );
    assertClose(above.value, below.value, { relative: 1e-9 });
    // The point is 0.06 Å from the charge, so the differences are good to about (1e-5/0.06)² of its bare field.
    assertClose(60 * above.slope, 3 * below.slope, { relative: 1e-5 });
    expect(sphereSolvation(one(1, 0, 0, 0.999 * 6), sphere).polarForces[2]).toBeGreaterThan(0);
  },
);
