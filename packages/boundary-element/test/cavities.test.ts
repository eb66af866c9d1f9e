import { COULOMB } from '@solvkit/core';
import { spherePotentials, sphereSolvation, spheroidPotentials } from '@solvkit/nonlocal-series';
import { assertClose } from '#testing';
import { describe, expect, test } from 'vitest';
import { bibeeEnergy, solveElements } from '../src';
import { assertMeets, cavity, energyOn, sphereOf } from './helpers';

const CHARGES = [
  [0.3, 0.2, 2.6, 1],
  [-2.4, 1.1, -0.7, -0.6],
];
/** In the solute, just under and just over its surface, in the layer, and in the salt. */
const POINTS = [
  [1, -1, 0],
  [0, 4.99, 0],
  [3.006, 0, 4.008],
  [0, -3.6, 4.8],
  [7.2, 0, 0],
  [0, 20, 5],
];

describe("against Kirkwood's series", () => {
  test.each([
    ['without salt', {}, {}],
    ['by the apparent charge', {}, { formulation: 'apparent-charge' }],
    ['in salt', { ionicStrength: 0.3 }, {}],
    ['with an ion-free layer', { ionicStrength: 0.3, ionRadius: 2 }, {}],
    ['with the solute the more polar', { soluteDielectric: 20, solventDielectric: 4 }, {}],
  ])('%s', async (_, medium, options) => {
    const problem = cavity(5, CHARGES, medium, POINTS);
    const names = ['polarEnergy', 'polarForces', 'reactionPotential', 'potential'];
    const { quantities, shortfall } = await solveElements(problem, names, { ...options, tolerance: 0.01 });
    const exact = {
      ...sphereSolvation(problem.solute, sphereOf(problem)),
      ...spherePotentials(problem.solute, sphereOf(problem), problem.points),
    };
    for (const name of names) assertMeets(quantities[name], exact[name], 0.01);
    expect(shortfall).toBeUndefined();
  });

  test.each([
    ['yoon-lenhoff', 2.5],
    ['apparent-charge', 1.8],
  ])('the error of %s falls at least as the edge to the power %d', (formulation, order) => {
    const problem = cavity(5, [[0, 2.4, 3.2, 1]]);
    const { polarEnergy: energy } = sphereSolvation(problem.solute, sphereOf(problem));
    const [coarse, fine] = [0.8, 0.4].map((edge) => Math.abs(energyOn(problem, edge, formulation) - energy));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order);
  });

  test('a charge 0.05 Å under a 10 Å sphere gets a mesh that is fine over it alone', async () => {
    const problem = cavity(10, [[0, 5.97, 7.96, 1]]);
    const { quantities, details } = await solveElements(problem, ['polarEnergy'], { tolerance: 0.005 });
    assertMeets(quantities.polarEnergy, sphereSolvation(problem.solute, sphereOf(problem)).polarEnergy, 0.005);
    // An even mesh with edges as short as the charge is deep would have 600,000.
    expect(details.nodes).toBeLessThan(10_000);
  });
});

test("a spheroid's reaction potential is that of its series", async () => {
  const problem = cavity([4, 4, 6], CHARGES, {}, [
    [1, -1, 0],
    [0, 0, -5],
  ]);
  const { quantities } = await solveElements(problem, ['reactionPotential'], { tolerance: 0.005 });
  const exact = spheroidPotentials(problem.solute, { ...problem.medium, semiAxes: [4, 4, 6] }, problem.points);
  assertMeets(quantities.reactionPotential, exact.reactionPotential, 0.005);
});

test('a uniform medium, or no charge, gives exactly nothing', async () => {
  for (const problem of [
    cavity(5, CHARGES, { soluteDielectric: 7, solventDielectric: 7 }),
    cavity(5, [[0, 0, 1, 0]]),
  ]) {
    const { value, uncertainty } = (await solveElements(problem, ['polarEnergy'])).quantities.polarEnergy;
    expect([Math.abs(value), uncertainty]).toEqual([0, 0]);
  }
});

test('a force that vanishes by symmetry is not refined for ever', async () => {
  const { quantities, details } = await solveElements(cavity(3, [[0, 0, 0, 1]]), ['polarForces'], { tolerance: 0.01 });
  assertClose(quantities.polarForces.value, [0, 0, 0], { absolute: 1e-4 });
  expect(details.nodes).toBeLessThan(1000);
});

describe('bibee', () => {
  test("gives an ion its closed form: Born's energy, times 2ε_out/(ε_in + ε_out)", async () => {
    const born = (-COULOMB / (2 * 3)) * (1 / 2 - 1 / 78.54);
    assertClose(await bibeeEnergy(cavity(3, [[0, 0, 0, 1]])), (born * 2 * 78.54) / 80.54, { relative: 1e-3 });
  });

  test('is a lower bound', async () => {
    const problem = cavity(5, CHARGES);
    expect(await bibeeEnergy(problem)).toBeLessThan(sphereSolvation(problem.solute, sphereOf(problem)).polarEnergy);
  });
});
