import { COULOMB, finish } from '@solvkit/core';
import { solveQuantities } from '@solvkit/fd-poisson';
import { meshComponents, meshFault } from '@solvkit/geometry';
import { sphereSolvation } from '@solvkit/nonlocal-series';
import { Random } from '@solvkit/numerics';
import { assertClose, randomTurn, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { solveElements, splitComplex } from '../src';
import { assertMeets, energyOn, molecule } from './helpers';

const born = (radius) => (-COULOMB / (2 * radius)) * (1 / 2 - 1 / 78.54);
const energyOf = async (problem, options) =>
  (await solveElements(problem, ['polarEnergy'], options)).quantities.polarEnergy;
/** Ubiquitin's first two residues. */
const PEPTIDE = ubiquitin().slice(0, 36);

test('a peptide in salt has the energy that a grid gives it, however it is turned', async () => {
  const medium = { ionicStrength: 0.15, ionRadius: 2 };
  const grid = await solveQuantities(molecule(PEPTIDE, medium), ['polarEnergy'], { spacing: 0.35 });
  const turn = randomTurn(new Random(1));
  for (const atoms of [PEPTIDE, PEPTIDE.map(turn)])
    assertClose((await energyOf(molecule(atoms, medium))).value, grid.quantities.polarEnergy.value, { relative: 0.01 });
});

test('two separate ions have their own energies, and a screened interaction', async () => {
  const problem = molecule([
    [0, 0, 0, 2, 1],
    [20, 0, 0, 3, -1],
  ]);
  const exact = born(2) + born(3) + (COULOMB / 20) * (1 / 2 - 1 / 78.54);
  assertMeets(await energyOf(problem, { tolerance: 0.002 }), exact, 0.002);
});

test('a void is solvent', async () => {
  // A cage of balls round a hole, with a charge in its wall.
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [-1, 1].flatMap((a) =>
    [-golden, golden].flatMap((b) => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  );
  const cage = corners.map((corner, k) => [...corner.map((x) => 2.5 * x), 2.5, Number(k === 0)]);
  const { quantities, mesh } = await solveElements(molecule(cage), ['polarEnergy']);
  expect(meshComponents(mesh).components.map(({ kind }) => kind)).toContain('void');
  const [hollow, filled] = await Promise.all(
    [cage, [...cage, [0, 0, 0, 3, 0]]].map(
      async (atoms) =>
        (await solveQuantities(molecule(atoms), ['polarEnergy'], { spacing: 0.35 })).quantities.polarEnergy.value,
    ),
  );
  assertClose(quantities.polarEnergy.value, hollow, { absolute: (filled - hollow) / 4 });
});

test('forces are the derivative of the energy, with the surface moving too', async () => {
  const medium = { ionicStrength: 0.5 };
  const atoms = (x) => [
    [0, 0, 0, 2, 1],
    [x, 0, 0, 1.6, -0.5],
  ];
  const { value } = (await solveElements(molecule(atoms(2.6), medium), ['polarForces'], { edgeLength: 0.3 })).quantities
    .polarForces;
  // The step is long, so that the meshes' noise is a small part of the difference.
  const [near, far] = [2.4, 2.8].map((x) => energyOn(molecule(atoms(x), medium), 0.3));
  const force = (near - far) / 0.4;
  assertClose(value, [-force, 0, 0, force, 0, 0], { relative: 0.03 });
});

test("an ion that binds inside a ball has the energy of Kirkwood's series", async () => {
  const problem = molecule(
    [
      [0, 0, 0, 6, -1],
      [3, 0, 0, 2, 1],
    ],
    {},
    { ligand: [1] },
  );
  const whole = sphereSolvation(problem.solute, { ...problem.medium, radius: 6 }).polarEnergy;
  const { bindingEnergy } = (await solveElements(problem, ['bindingEnergy'], { tolerance: 0.01 })).quantities;
  assertMeets(bindingEnergy, whole - born(6) - born(2) - COULOMB / (2 * 3), 0.01);
});

test("a complex's meshes are closed, and finer at the interface alone", () => {
  const rod = Array.from({ length: 10 }, (_, k) => [2 * k, 0, 0, 2, 0.1]);
  const { solute, medium } = molecule([...rod, [-2.5, 0, 0, 2, 1]], {}, { ligand: [10] });
  const { mesh } = finish(finish(splitComplex(solute, medium, solute.charges)).mesher.mesh(0.8)).dielectric;
  const within = (low) => mesh.positions.filter((x, at) => at % 3 === 0 && x > low && x < low + 3).length;
  expect(meshFault(mesh)).toBeUndefined();
  expect(within(-2) / within(12)).toBeGreaterThan(2);
});

test("a small ligand's short edges do not shorten those over the receptor's charges too", () => {
  const nodes = (charge) => {
    const { solute, medium } = molecule(
      [
        [0, 0, 0, 12, 0],
        [-10, 0, 0, 0, charge],
        [13, 0, 0, 2, 1],
      ],
      {},
      { ligand: [2] },
    );
    return finish(finish(splitComplex(solute, medium, solute.charges)).mesher.mesh(1.2)).dielectric.mesh.positions
      .length;
  };
  // At 2 Å deep the charge is shallow for the large ball alone, but not for edges of 1.2 Å.
  expect(nodes(1)).toBe(nodes(0));
});

test('the answer does not depend on the threads', async () => {
  const problem = molecule(ubiquitin().slice(0, 250));
  const [one, two] = [
    await solveElements(problem, ['polarEnergy'], { edgeLength: 0.7, formulation: 'apparent-charge' }),
    await solveElements(problem, ['polarEnergy'], { edgeLength: 0.7, formulation: 'apparent-charge' }, { threads: 2 }),
  ];
  expect(two.quantities).toEqual(one.quantities);
});
