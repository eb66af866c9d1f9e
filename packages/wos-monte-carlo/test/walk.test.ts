import { readFileSync } from 'node:fs';
import { COULOMB, parseProblem, Registry } from '@solvkit/core';
import { solvePolarEnergy } from '@solvkit/fd-poisson';
import { readStructure } from '@solvkit/io';
import { spherePotentials, sphereSolvation } from '@solvkit/nonlocal-series';
import { APBS_DATA, assertClose, need, ubiquitin } from '#testing';
import { describe, expect, test } from 'vitest';
import { estimatesOf, mergeTallies, walk } from '../src';
import { wos } from '../src/method';

const soluteOf = (solute) => parseProblem({ solute }).solute;
const molecule = (atoms) => soluteOf({ kind: 'molecule', atoms, surface: 'vdw' });
const CAVITY = soluteOf({
  kind: 'cavity',
  semiAxes: [5, 5, 5],
  charges: [
    [0, 1, 3.5, 1],
    [-2, 0, -1, 0.5],
  ],
});
const MEDIUM = { soluteDielectric: 4, solventDielectric: 60 };
const sphere = (kappa, medium = MEDIUM) => ({ ...medium, radius: 5, kappa });
const series = (kappa, medium = MEDIUM) => sphereSolvation(CAVITY, sphere(kappa, medium)).polarEnergy;

/** Four standard errors, which chance exceeds once in 16,000 times. */
function assertWithinErrors({ values, errors }, expected) {
  expected.forEach((value, k) => assertClose(values[k], value, { absolute: 4 * errors[k] + 1e-9 }));
}

describe("against Kirkwood's series", () => {
  test.each([
    [1, 80],
    [4, 8],
    [5, 5],
    [1, 1e9],
  ])('permittivities %d and %d', async (soluteDielectric, solventDielectric) => {
    const medium = { soluteDielectric, solventDielectric };
    const { polarEnergy } = await walk(CAVITY, { ...medium, kappas: [0.2] }, { tolerance: 0.005 });
    assertWithinErrors(polarEnergy.value, [series(0.2, medium)]);
    expect(polarEnergy.value.errors[0]).toBeLessThanOrEqual(-0.005 * polarEnergy.value.values[0]);
  });

  test('one set of walks gives the salt curve, its differences with far smaller errors, and its slopes', async () => {
    const kappas = [0, 0.003, 0.03, 0.1, 0.11, 0.5];
    const { value, change, step, slope } = (await walk(CAVITY, { ...MEDIUM, kappas }, { tolerance: 0.002 }))
      .polarEnergy;
    assertWithinErrors(
      value,
      kappas.map((kappa) => series(kappa)),
    );
    assertWithinErrors(
      change,
      kappas.map((kappa) => series(kappa) - series(0)),
    );
    assertWithinErrors(
      step,
      kappas.map((kappa, k) => series(kappa) - series(kappas[k - 1] ?? 0)),
    );
    expect(step.errors[4]).toBeLessThan(value.errors[4] / 20);
    assertClose(slope.values[0], (series(1e-7) - series(0)) / 1e-7, { relative: 1e-5 });
    assertWithinErrors(slope, [
      slope.values[0],
      ...kappas.slice(1).map((kappa) => (series(kappa + 1e-5) - series(kappa - 1e-5)) / 2e-5),
    ]);
  });

  test('potentials inside, on a charge, on the surface and outside', async () => {
    const points = Float64Array.of(1, 1, 1, 0, 1, 3.5, 0, 3, 4, 0, 0, 5.5, 30, 0, 0);
    const { reactionPotentials } = await walk(
      CAVITY,
      { ...MEDIUM, kappas: [0, 0.1] },
      { energy: false, points, tolerance: 0.001 },
    );
    const expected = [0, 0.1].map((kappa) => spherePotentials(CAVITY, sphere(kappa), points).reactionPotential);
    for (const [p, { value }] of reactionPotentials.entries())
      assertWithinErrors(
        value,
        expected.map((values) => values[p]),
      );
  });

  test('over 200 seeds the exact energy is within two standard errors about 95% of the time', async () => {
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const { values, errors } = (await walk(CAVITY, MEDIUM, { seed })).polarEnergy.value;
      covered += Number(Math.abs(values[0] - series(0)) < 2 * errors[0]);
    }
    // 190 ± 3.1.
    assertClose(covered, 190, { absolute: 8 });
  });

  test('the error bar holds far from a shallow charge, which few walks find', async () => {
    const shallow = soluteOf({ kind: 'cavity', semiAxes: [5, 5, 5], charges: [[0, 0, 4.8, 1]] });
    const points = Float64Array.of(0, 0, -4.5);
    const [exact] = spherePotentials(shallow, sphere(0), points).reactionPotential;
    let squares = 0;
    for (let seed = 0; seed < 50; seed++) {
      const [{ value }] = (await walk(shallow, MEDIUM, { energy: false, points, seed, tolerance: 0.05 }))
        .reactionPotentials;
      squares += ((value.values[0] - exact) / value.errors[0]) ** 2;
    }
    // Their mean is 1 ± 0.2 for a true standard error.
    assertClose(squares / 50, 1, { absolute: 0.6 });
  });
});

test.each([6, 60])('an ion of %d balls that all but coincide has the energy of one', async (count) => {
  const place = (k) => [1e-7 * Math.cos(k), 1e-7 * Math.sin(k), 0, 2, k === 0 ? 1 : 0];
  const ion = molecule(Array.from({ length: count }, (_, k) => place(k)));
  const { polarEnergy } = await walk(ion, MEDIUM, { tolerance: 0.002 });
  assertWithinErrors(polarEnergy.value, [(COULOMB / 4) * (1 / 60 - 1 / 4)]);
});

test("two distant ions have their Born energies and Coulomb's interaction, whatever twins and points they hide", async () => {
  const ions = molecule([
    [1e5, 0, 0, 2, 1],
    [1e5, 0, 0, 2, 0],
    [1e5 + 300, 400, 0, 2, 0],
    [1e5 + 300, 400, 0, 0, -1],
  ]);
  assertWithinErrors((await walk(ions, {}, { tolerance: 0.001 })).polarEnergy.value, [
    COULOMB * (1 / 78.54 - 1 / 2) * (1 / 2 - 1 / 500),
  ]);
});

test('a peptide, creases and all, agrees with a fine grid', async () => {
  const peptide = molecule(ubiquitin().slice(0, 36));
  const { values, errors } = (await walk(peptide, { kappas: [0.127] }, { tolerance: 0.002 })).polarEnergy.value;
  const grid = await solvePolarEnergy(peptide, { kappa: 0.127 }, { spacing: 0.12 });
  assertClose(values[0], grid.polarEnergy, { absolute: 3 * Math.hypot(errors[0], grid.uncertainty) });
});

test('a seed gives the same answer on any number of threads, and another seed another', async () => {
  const run = async (seed, threads) =>
    (await walk(molecule(ubiquitin().slice(0, 19)), {}, { seed }, { threads })).polarEnergy;
  expect(await run(7, 3)).toEqual(await run(7, 1));
  expect(await run(8, 1)).not.toEqual(await run(7, 1));
});

test('parts from several machines, stored as JSON and merged in any order, are exactly the whole', async () => {
  const tallies = async (part, parts, seed = 1) =>
    JSON.parse(JSON.stringify((await walk(CAVITY, MEDIUM, { part, parts, seed, tolerance: 0.1 })).tallies));
  const pieces = [await tallies(3, 4), await tallies(1, 4), await tallies(4, 4), await tallies(2, 4)];
  expect(estimatesOf(mergeTallies([mergeTallies(pieces.slice(2)), ...pieces.slice(0, 2)]))).toEqual(
    estimatesOf(await tallies(1, 1)),
  );
  expect(() => mergeTallies([pieces[0], pieces[0]])).toThrow('part 3 is there twice');
  const other = await tallies(2, 4, 2);
  expect(() => mergeTallies([pieces[0], other])).toThrow('run 2 has another problem');
  expect(() => mergeTallies([{ ...other, sums: ['x'] }])).toThrow('not the tallies of a walk');
});

test("the grid's error bar holds on a ligand for which two grids agree by chance", async (context) => {
  const path = `${APBS_DATA}/pka-lig/bx6_7_lig_apbs.pqr`;
  need(context, path, 'apbs-data');
  const atoms = await readStructure(readFileSync(path), path);
  const { solute, medium } = parseProblem(
    { solute: { kind: 'molecule', surface: 'vdw' }, medium: { kappa: 0.127 } },
    atoms,
  );
  const walks = (await walk(solute, { kappas: [medium.kappa] }, { tolerance: 7e-4 })).polarEnergy.value;
  const { polarEnergy: value, uncertainty } = await solvePolarEnergy(solute, medium, { tolerance: 0.005 });
  assertClose(value, walks.values[0], { absolute: 2.5 * Math.hypot(uncertainty, walks.errors[0]) });
});

test('it reports as it goes, and a time budget ends it with what it has', async () => {
  const problem = parseProblem({ solute: { kind: 'cavity', semiAxes: [5, 5, 5], charges: [[0, 0, 3, 1]] } });
  const solve = (options, context = {}) => new Registry([wos]).solve(problem, { options }, context);
  const estimates = [];
  const { quantities } = await solve({ tolerance: 5e-4 }, { onEstimate: ({ value }) => estimates.push(value) });
  expect([estimates.length > 1, estimates.at(-1)]).toEqual([true, quantities.polarEnergy.value]);
  expect((await solve({ tolerance: 1e-6, seconds: 0 })).shortfall).toMatch('its 0 s ran out');
});

test('without charge there is no energy, and what it cannot do is named', async () => {
  expect((await walk(molecule([[0, 0, 0, 2, 0]]))).polarEnergy.value).toEqual({
    values: Float64Array.of(0),
    errors: Float64Array.of(0),
  });
  await expect(
    walk(
      molecule([
        [0, 0, 0, 2, 1],
        [5, 0, 0, 0, 1],
      ]),
    ),
  ).rejects.toThrow('atom 1 has a charge but is not inside');
  await expect(walk(CAVITY, { soluteDielectric: 80, solventDielectric: 1 })).rejects.toThrow(
    "at least the solute's permittivity",
  );
  await expect(walk(CAVITY, { kappas: [0.1, 0] })).rejects.toThrow('ascending');
  await expect(walk(CAVITY, {}, { points: CAVITY.positions, potentials: ['potential'] })).rejects.toThrow(
    'points[0] lies on a charge',
  );
});
