import { COULOMB, compareMethods, parseProblem, Registry } from '@solvkit/core';
import { spherePotentials, sphereSolvation } from '@solvkit/nonlocal-series';
import { kirkwood, spheroidSeries } from '@solvkit/nonlocal-series/method';
import { Random } from '@solvkit/numerics';
import { assertClose, differences, forSeeds } from '#testing';
import { describe, expect, test } from 'vitest';
import { ellipsoidImages, ellipsoidReaction, sphereImages, sphereReaction } from '../src';
import { methods } from '../src/method';

const WATER = { soluteDielectric: 2, solventDielectric: 80 };
const SPHERE = { ...WATER, radius: 10 };
const GAMMA = -78 / 82;
const one = (...position) => ({ positions: Float64Array.from(position), charges: Float64Array.of(1) });

function scatter(random, count, semiAxes, reach = 0.95) {
  const place = (level) => random.direction().map((x, k) => x * level * semiAxes[k]);
  const positions = Float64Array.from(
    Array.from({ length: count }, () => place(reach * Math.cbrt(random.uniform()))).flat(),
  );
  return { positions, charges: Float64Array.from({ length: count }, () => random.uniform(-1, 1)) };
}

describe('line images', () => {
  test("without salt they give Kirkwood's energy, forces and potentials, whichever dielectric is the larger", () => {
    forSeeds(6, (random) => {
      const sphere = { ...SPHERE, soluteDielectric: 10 ** random.uniform(0, 2.2) };
      const sources = scatter(random, 8, [10, 10, 10]);
      sources.positions.fill(0, 0, 3);
      const points = Float64Array.of(0, 0, 0, 0, 9.9, 0, 3, 4, -5);
      const actual = sphereReaction(sources, sphere, { nodes: 40, points, forces: true, sumTolerance: 1e-9 });
      const exact = { ...sphereSolvation(sources, sphere), ...spherePotentials(sources, sphere, points) };
      for (const name of ['polarEnergy', 'polarForces', 'reactionPotential'])
        assertClose(actual[name], exact[name], { relative: 1e-8 });
    });
  });

  test.each([
    ['lines', 4],
    ['lines', 6],
    ['shared', 4],
    ['shared', 6],
  ])('with salt, %s converge at order %d in κa', (mode, order) => {
    const [coarse, fine] = [0.08, 0.04].map((kappa) => {
      const [sources, sphere] = [one(0, 0, 8), { ...SPHERE, kappa }];
      const actual = sphereReaction(sources, sphere, { mode, order, nodes: 40, sumTolerance: 1e-9 }).polarEnergy;
      return actual / sphereSolvation(sources, sphere).polarEnergy - 1;
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0);
  });

  test('a charge at the centre has the energy of Debye and Hückel for any salt, with a warning past κa = 1', () => {
    const { polarEnergy, polarForces, warnings } = sphereReaction(
      one(0, 0, 0),
      { ...SPHERE, kappa: 0.3 },
      { forces: true },
    );
    assertClose(polarEnergy, (COULOMB / 20) * (1 / (80 * 4) - 1 / 2), { relative: 1e-14 });
    assertClose(polarForces, [0, 0, 0], {});
    expect(warnings).toEqual([expect.stringContaining('κa is 3.00')]);
  });

  test("Friedman's image is Kelvin's, and the modified one is larger by εᵢ/εₒ", () => {
    for (const [mode, factor] of [
      ['friedman', 1],
      ['modified-friedman', 1 + 2 / 80],
    ]) {
      const { positions, charges } = sphereImages(one(0, 8, 0), SPHERE, { mode });
      assertClose([...positions, ...charges], [0, 12.5, 0, (factor * GAMMA) / 0.8], { relative: 1e-15 });
      const energy = (factor * COULOMB * GAMMA * 10) / (2 * 2 * (100 - 4));
      assertClose(sphereReaction(one(2, 0, 0), SPHERE, { mode, sumTolerance: 1e-9 }).polarEnergy, energy, {
        relative: 1e-9,
      });
    }
  });

  test('the listed images and their remainder add up to the reaction potential', () => {
    const [sources, sphere] = [scatter(new Random(2), 30, [10, 10, 10]), { ...SPHERE, kappa: 0.02 }];
    const point = Float64Array.of(0, 0, 9);
    const { positions, charges, remainder } = sphereImages(sources, sphere, { nodes: 30 });
    const sum = charges.reduce(
      (total, q, j) => total + q / Math.hypot(...point.map((x, k) => x - positions[3 * j + k])),
      0,
    );
    const exact = spherePotentials(sources, sphere, point).reactionPotential;
    assertClose((COULOMB / 2) * (sum + remainder(point).potentials[0]), exact, { relative: 1e-7 });
  });

  test('thousands of charges, summed by multipoles, keep the accuracy', () => {
    const sources = scatter(new Random(3), 2500, [10, 10, 10], 0.9);
    const actual = sphereReaction(sources, SPHERE, { nodes: 16, forces: true, sumTolerance: 1e-4 });
    const exact = sphereSolvation(sources, SPHERE);
    assertClose(actual.polarForces, exact.polarForces, { relative: 1e-4 });
    assertClose(actual.polarEnergy, exact.polarEnergy, { relative: 1e-4 });
  });
});

describe('the single image of an ellipsoid', () => {
  test.each([
    [8, 8, 12],
    [12, 8, 12],
    [7, 12, 9],
  ])('forces are the derivative of the energy for semi-axes %d, %d, %d', (...semiAxes) => {
    const cavity = { ...WATER, semiAxes };
    const { positions, charges } = scatter(new Random(5), 5, semiAxes, 0.9);
    const slope = differences(
      (moved) => -ellipsoidReaction({ positions: moved, charges }, cavity).polarEnergy,
      positions,
    );
    assertClose(ellipsoidReaction({ positions, charges }, cavity, { forces: true }).polarForces, slope, {
      relative: 1e-7,
    });
  });

  test("a nearly round cavity has nearly Friedman's image", () => {
    const { positions, charges } = ellipsoidImages(one(3, 0, 4), { ...WATER, semiAxes: [10, 10 + 1e-7, 10 + 2e-7] });
    assertClose([...positions, ...charges], [12, 0, 16, 2 * GAMMA], { relative: 1e-6 });
  });

  test("in a prolate spheroid it is the image written with Legendre's functions of the second kind", () => {
    const [x, z, focus] = [2, 3, 4];
    const [xi, wall] = [(Math.hypot(x, z - focus) + Math.hypot(x, z + focus)) / (2 * focus), 5 / focus];
    const q0 = (t) => Math.atanh(1 / t);
    // Q₁/P₁ and Q₁¹/P₁¹, each over Q₀.
    const along = (t) => 1 - 1 / (t * q0(t));
    const across = (t) => 1 - t / ((t * t - 1) * q0(t));
    const expected = [(x * across(xi)) / across(wall), 0, (z * along(xi)) / along(wall), (GAMMA * q0(xi)) / q0(wall)];
    const { positions, charges } = ellipsoidImages(one(x, 0, z), { ...WATER, semiAxes: [3, 3, 5] });
    assertClose([...positions, ...charges], expected, { relative: 1e-13 });
  });

  test('the focal set gives finite answers and a warning, and the centre of a sphere the limit', () => {
    for (const semiAxes of [
      [8, 8, 12],
      [12, 12, 8],
      [12, 9, 7],
    ]) {
      const { polarEnergy, polarForces, warnings } = ellipsoidReaction(
        one(0, 0, 0),
        { ...WATER, semiAxes },
        { forces: true },
      );
      expect(polarEnergy).toBeLessThan(-5);
      assertClose(polarForces, [0, 0, 0], { absolute: 1e-6 });
      expect(warnings).toEqual([expect.stringContaining('charges[0] is on or near')]);
    }
    const centre = ellipsoidReaction(one(0, 0, 0), { ...WATER, semiAxes: [10, 10, 10] });
    assertClose(centre.polarEnergy, (COULOMB * GAMMA) / 40, { relative: 1e-14 });
    expect(centre.warnings).toEqual([]);
  });
});

test('every mode agrees with the exact series within its declared error', async () => {
  const registry = new Registry([...methods, kirkwood, spheroidSeries]);
  const charges = [
    [0, 5, 6, 1],
    [-7, 1, 2, -1],
    [3, 3, 1, 0.5],
  ];
  const points = [
    [0, 0, 0],
    [0, -9, 1],
  ];
  const quantities = ['polarEnergy', 'reactionPotential'];
  for (const [semiAxes, kappa] of [
    [[10, 10, 10], 0],
    [[10, 10, 10], 0.08],
    [[10, 10, 10], 0.3],
    [[10, 10, 13], 0],
  ]) {
    const problem = parseProblem({ solute: { kind: 'cavity', semiAxes, charges }, medium: { kappa }, points });
    const { agree, results } = await compareMethods(registry, problem, { quantities });
    expect([agree, results.length > 1]).toEqual([true, true]);
    if (semiAxes[2] > 10) continue;
    const exact = sphereSolvation(problem.solute, { ...problem.medium, radius: 10 }).polarEnergy;
    for (const options of [{ mode: 'friedman' }, { mode: 'shared', nodes: 2 }, { order: 4, nodes: 3 }]) {
      const { value, modelError } = (await registry.solve(problem, { method: 'images', options })).quantities
        .polarEnergy;
      expect(Math.abs(value - exact)).toBeLessThan(modelError);
    }
  }
});

test('bad input is named', () => {
  expect(() => sphereReaction(one(0, 0, 10), SPHERE)).toThrow('charges[0] is not inside the cavity');
  expect(() => sphereReaction(one(0, 0, 1), SPHERE, { points: Float64Array.of(0, 11, 0) })).toThrow(
    'points[0] is outside',
  );
  expect(() => sphereReaction(one(0, 0, 1), SPHERE, { order: 5 })).toThrow('order must be 4 or 6');
  expect(() => ellipsoidImages(one(0, NaN, 1), { ...WATER, semiAxes: [3, 4, 5] })).toThrow('positions[0] holds NaN');
});
