import { COULOMB } from '@solvkit/core';
import { spherePotentials, sphereSolvation } from '@solvkit/nonlocal-series';
import { Random } from '@solvkit/numerics';
import { assertClose, differences } from '#testing';
import { expect, test } from 'vitest';
import { cavitySolvation, closedFormPotentials } from '../src';
import { ellipsoidHeight } from '../src/shapes';
import { ellipsoidSize } from '../src/size';

const MEDIUM = { soluteDielectric: 4, solventDielectric: 40 };
const SPHERE = {
  semiAxes: [5, 5, 5],
  positions: Float64Array.of(0, 0, 0, 1, 2, 3, -4, 0.5, 0),
  charges: Float64Array.of(0.3, 1, -0.7),
};
const random = new Random(1);
const POINTS = Float64Array.from([0, 2, 4.9, 5, 5.1, 8, 40].flatMap((r) => random.direction().map((x) => r * x)));

test.each([1, 3, 10, 200])("at order %d the potential is within its bound of Kirkwood's", async (order) => {
  const { reactionPotential, errorBound } = await closedFormPotentials(SPHERE, MEDIUM, POINTS, { order });
  const exact = spherePotentials(SPHERE, { ...MEDIUM, radius: 5 }, POINTS).reactionPotential;
  exact.forEach((value, p) => assertClose(reactionPotential[p], value, { absolute: errorBound[p] + 1e-13 }));
  expect(Math.max(...errorBound)).toBeLessThan(7 * 0.8 ** order);
});

test('in a conductor it is exact, and so is a central charge among ions', async () => {
  const conductor = { soluteDielectric: 1, solventDielectric: 1e9 };
  assertClose(
    (await cavitySolvation(SPHERE, conductor)).polarEnergy,
    sphereSolvation(SPHERE, { ...conductor, radius: 5 }).polarEnergy,
    { relative: 1e-9 },
  );
  const [ion, salty] = [
    { ...SPHERE, charges: Float64Array.of(1, 0, 0) },
    { ...MEDIUM, kappa: 0.2, ionRadius: 2 },
  ];
  assertClose(
    (await closedFormPotentials(ion, salty, POINTS)).reactionPotential,
    spherePotentials(ion, { ...salty, radius: 5 }, POINTS).reactionPotential,
    { relative: 1e-13 },
  );
});

test.each([
  [[5, 5, 5], { order: 4 }, {}],
  [[7, 5, 4], {}, { kappa: 0.3, ionRadius: 1 }],
])(
  '%j: the potential is continuous at the surface, and the forces are differences of the energy',
  async (semiAxes, options, salt) => {
    const [cavity, medium] = [
      { ...SPHERE, semiAxes, positions: SPHERE.positions.map((x) => x + 0.1) },
      { ...MEDIUM, ...salt },
    ];
    const across = Float64Array.from(
      [1 - 1e-12, 1 + 1e-12].flatMap((scale) => [0.6, 0, 0.8].map((x, k) => scale * x * semiAxes[k])),
    );
    const { potential } = await closedFormPotentials(cavity, medium, across, options);
    assertClose(potential[0], potential[1], { relative: 1e-9 });
    const energies = new Map();
    const moves = [];
    differences((moved) => moves.push(moved), cavity.positions);
    for (const positions of moves)
      energies.set(String(positions), (await cavitySolvation({ ...cavity, positions }, medium, options)).polarEnergy);
    assertClose(
      (await cavitySolvation(cavity, medium, options)).polarForces,
      differences((moved) => -energies.get(String(moved)), cavity.positions),
      { relative: 1e-8 },
    );
  },
);

test("a spheroid's size is its capacitance, and its centre is as deep as its shortest axis", () => {
  assertClose([ellipsoidSize([3, 3, 5]), ellipsoidSize([5, 3, 5])], [4 / Math.log(3), 4 / Math.asin(0.8)], {
    relative: 1e-14,
  });
  // From (x, 0) within the evolute, an ellipse is b·√(1 − x²/(a² − b²)) away.
  assertClose(
    [
      [0, 0, 0],
      [2, 0, 0],
      [9, 0, 0],
    ].map((point) => ellipsoidHeight([5, 3, 4], point).height),
    [-3, -3 * Math.sqrt(0.75), 4],
    { absolute: 1e-12 },
  );
});

test('a molecule of one ball is that sphere', async () => {
  const molecule = { positions: SPHERE.positions, radii: Float64Array.of(5, 0, 0), charges: SPHERE.charges };
  const [ball, sphere] = [
    await closedFormPotentials(molecule, MEDIUM, POINTS),
    await closedFormPotentials(SPHERE, MEDIUM, POINTS),
  ];
  assertClose(ball.reactionPotential, sphere.reactionPotential, { absolute: 1e-12 * COULOMB });
  await expect(closedFormPotentials(molecule, MEDIUM, POINTS, { order: 2 })).rejects.toThrow('only for a sphere');
});
