import { COULOMB } from '@solvkit/core';
import { sphereSolvation } from '@solvkit/nonlocal-series';
import { assertClose, ubiquitin } from '#testing';
import { describe, expect, test } from 'vitest';
import { solvePotential, solveQuantities } from '../src';
import { cavity, energy, estimate, molecule } from './helpers';

const charges = [
  [0.3, 0.2, 2.6, 1],
  [-2.4, 1.1, -0.7, -0.6],
];
const SALT = { ionicStrength: 0.3, ionRadius: 1 };
const series = ({ solute, medium }) => sphereSolvation(solute, { ...medium, radius: solute.semiAxes[0] });
const COARSE = { spacing: 0.35 };

describe("against Kirkwood's series", () => {
  const problem = cavity(5, { charges }, SALT);

  test.each([
    { formulation: 'source-free' },
    { formulation: 'induced-charge' },
    { formulation: 'classical' },
    { boundary: 'debye-huckel' },
    { boundary: 'multipole' },
    { boundary: 'focus' },
    { boundary: 'coulomb', margin: 8 },
    { boundary: 'zero', margin: 8 },
  ])('%o is within 1%%, and its uncertainty covers its error', async (options) => {
    const { value, uncertainty } = await estimate(problem, 'polarEnergy', { spacing: 0.45, ...options });
    assertClose(value, series(problem).polarEnergy, { relative: 0.01 });
    assertClose(value, series(problem).polarEnergy, { absolute: 4 * uncertainty });
  });

  test('a zero boundary that is too near shows in the uncertainty', async () => {
    const ion = cavity(3, { charges: [[0, 0, 0, 1]] }, { solventDielectric: 8 });
    const { value, uncertainty } = await estimate(ion, 'polarEnergy', { boundary: 'zero', margin: 1, ...COARSE });
    assertClose(uncertainty, Math.abs(value - series(ion).polarEnergy), { relative: 0.15 });
  });

  test('forces on the charges', async () => {
    assertClose((await estimate(problem, 'polarForces', COARSE)).value, series(problem).polarForces, {
      relative: 0.01,
    });
  });

  test.each([
    ['dipole', [0.3, -0.5, 1], 1],
    ['quadrupole', [0, 0, 0, 0, 0, 1], 2],
    ['octupole', [0, 0, 0, 0, 0, 0, 0, 0, 0, 1], 3],
  ])('a %s at the centre has the energy of its order', async (name, moments, n) => {
    const expected =
      (COULOMB * Math.hypot(...moments) ** 2 * (n + 1) * (2 - 78.54)) /
      (2 * 2 * (n * 2 + (n + 1) * 78.54) * 4 ** (2 * n + 1));
    const ball = cavity(4, { multipoles: [{ position: [0, 0, 0], [name]: moments }] });
    assertClose(await energy(ball, { spacing: 0.3 }), expected, { relative: 0.02 });
  });

  test.each(['surface-flux', 'source-free', 'classical'])(
    'a dipole beside a charge is a close pair of charges, by %s',
    async (formulation) => {
      const pair = cavity(5, { charges: [charges[1], [1, 1.01, 1.5, 100], [1, 0.99, 1.5, -100]] });
      const dipole = cavity(5, { charges: [charges[1]], multipoles: [{ position: [1, 1, 1.5], dipole: [0, 2, 0] }] });
      assertClose(await energy(dipole, { formulation, ...COARSE }), series(pair).polarEnergy, { relative: 0.01 });
    },
  );
});

test("a Born ion's potential and field, inside, outside and beyond the grid", async () => {
  const { solute, medium } = cavity(3, { charges: [[0, 0, 0, 1]] });
  const solved = await solvePotential(solute, medium, { spacing: 0.2 });
  for (const r of [0.1, 2.97, 3.03, 5, 20, 5000]) {
    const point = Float64Array.of(0.6 * r, 0, -0.8 * r);
    const inside = r < 3;
    const potential = COULOMB * (inside ? (1 / r - 1 / 3) / 2 + 1 / (3 * 78.54) : 1 / (r * 78.54));
    const strength = COULOMB / ((inside ? 2 : 78.54) * r * r);
    assertClose(solved.potential(point), [potential], { relative: 0.02 });
    assertClose(solved.reactionPotential(point), [potential - COULOMB / (2 * r)], { relative: 2e-3 });
    assertClose(solved.field(point), [0.6 * strength, 0, -0.8 * strength], { relative: 0.1 });
  }
  expect(() => solved.potential(new Float64Array(3))).toThrow('points[0] lies on a charge');
});

test('potentials that cover one box share their grid, and so their errors', async () => {
  const cover = { min: [-3, -3, -3], max: [14, 3.3, 3.7] };
  const atCharge = async (atoms) => {
    const { solute } = molecule({ atoms });
    return (await solvePotential(solute, {}, { spacing: 0.6, cover })).reactionPotential(Float64Array.of(0, 0, 0));
  };
  // A small neutral ball 12 Å away changes it by a few parts in a million; a shifted grid would, by some in a thousand.
  const ion = [0, 0, 0, 2, 1];
  assertClose(await atCharge([ion, [12, 0, 0, 1.5, 0]]), await atCharge([ion]), { relative: 2e-5 });
});

test("the atoms' energies add up to the whole", async () => {
  const { quantities } = await solveQuantities(
    molecule({ atoms: ubiquitin().slice(0, 30) }, SALT),
    ['polarEnergy', 'atomEnergies'],
    COARSE,
  );
  assertClose(
    quantities.atomEnergies.value.reduce((a, b) => a + b),
    quantities.polarEnergy.value,
    { relative: 1e-4 },
  );
});

test('the accessible surface is that of balls grown by the probe', async () => {
  const born = (COULOMB * (1 / 78.54 - 1 / 2)) / (2 * 3.4);
  assertClose(await energy(molecule({ atoms: [[0, 0, 0, 2, 1]], surface: 'sas' }), COARSE), born, { relative: 1e-3 });
});

describe("a molecule's forces are differences of its energy", () => {
  const atoms = [
    [0, 0, 0, 2, 1],
    [2.6, 0.7, 0.3, 1.7, -0.4],
    [0.8, 2.9, -0.5, 1.8, 0],
  ];
  test.each([
    ['the dielectric boundary', 1, 'polarEnergy', 'polarForces', {}],
    ['ions alone', 0, 'polarEnergy', 'polarForces', { soluteDielectric: 78.54, ionicStrength: 1, ionRadius: 1 }],
    [
      'the nonlinear equation',
      1,
      'polarFreeEnergy',
      'freeEnergyForces',
      { soluteDielectric: 40, ionicStrength: 1, equation: 'nonlinear' },
    ],
  ])('with %s', async (_, axis, energyName, forceName, medium) => {
    const options = { spacing: 0.2, margin: 1.5 };
    const cover = { min: [-2.5, -2.5, -2.8], max: [4.8, 5.2, 2.5] };
    const { value } = await estimate(molecule({ atoms }, medium), forceName, options);
    // The third atom has no charge, so only the surface pushes it. The step spans nodes, to average their noise.
    // With no dielectric boundary two solves cancel exactly, where the surface sum's noise would hide so small a force.
    const formulation = medium.soluteDielectric === 78.54 ? 'classical' : undefined;
    const energyAt = async (step) => {
      const moved = molecule({ atoms: atoms.with(2, atoms[2].with(axis, atoms[2][axis] + step)) }, medium);
      return (await estimate({ ...moved, cover }, energyName, { ...options, formulation })).value;
    };
    assertClose(value[6 + axis], ((await energyAt(-0.2)) - (await energyAt(0.2))) / 0.4, { relative: 0.12 });
    const net = [0, 1, 2].map((k) => value[k] + value[3 + k] + value[6 + k]);
    assertClose(net, [0, 0, 0], { absolute: 0.15 * Math.max(...value.map(Math.abs)) });
  });
});

test('two distant ions bind by their screened Coulomb energy', async () => {
  const problem = molecule({
    atoms: [
      [0, 0, 0, 2, 1],
      [8, 6, 0, 2, -1],
    ],
    ligand: [1],
  });
  // Each also repels the other's cavity: by a³/(4·ε·r⁴), if that holds no field.
  const expected = (COULOMB / 78.54) * (-1 / 10 + (2 * 8) / (4 * 1e4));
  assertClose((await estimate(problem, 'bindingEnergy', { spacing: 0.3 })).value, expected, { relative: 0.03 });
});
