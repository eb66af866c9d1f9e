import { COULOMB, parseProblem, Registry } from '@solvkit/core';
import { sphereSolvation } from '@solvkit/nonlocal-series';
import { assertClose, randomTurn, ubiquitin } from '#testing';
import { Random } from '@solvkit/numerics';
import { describe, expect, test } from 'vitest';
import { solvePolarEnergy } from '../src';
import { fd } from '../src/method';

const cavity = (semiAxes, charges, medium = {}) =>
  parseProblem({ solute: { kind: 'cavity', semiAxes, charges }, medium });
const molecule = (atoms, medium = {}, more = {}) =>
  parseProblem({ solute: { kind: 'molecule', atoms, ...more }, medium });
const solve = ({ solute, medium }, options = {}, context = {}) => solvePolarEnergy(solute, medium, options, context);
const series = ({ solute, medium }) => sphereSolvation(solute, { ...medium, radius: solute.semiAxes[0] }).polarEnergy;

const CHARGES = [
  [0.3, 0.2, 3.1, 1],
  [-2.4, 1.1, -0.7, -0.6],
  [1, -3, 1, 0.4],
];
const PEPTIDE = ubiquitin().slice(0, 55);

describe("against Kirkwood's series", () => {
  test.each([
    ['water', {}],
    ['salt', { ionicStrength: 0.5 }],
    ['salt and an ion-free layer', { ionicStrength: 0.5, ionRadius: 2 }],
    ['a solvent of low contrast', { soluteDielectric: 2, solventDielectric: 4 }],
    ['a droplet in vacuum', { soluteDielectric: 80, solventDielectric: 1 }],
    ['salt alone, with no dielectric boundary', { soluteDielectric: 80, solventDielectric: 80, kappa: 0.3 }],
    ['a conductor', { soluteDielectric: 1, solventDielectric: 1e9 }],
  ])('%s: within 1%, and within three times the uncertainty', async (_, medium) => {
    const problem = cavity([5, 5, 5], CHARGES, medium);
    const { polarEnergy, uncertainty } = await solve(problem);
    assertClose(polarEnergy, series(problem), { relative: 0.01 });
    assertClose(polarEnergy, series(problem), { absolute: 3 * uncertainty });
    expect(uncertainty).toBeLessThan(0.01 * Math.abs(polarEnergy));
  });

  test('the small effect of salt is right, since the grid stays put', async () => {
    const [fresh, salty] = [{}, { ionicStrength: 0.15, ionRadius: 2 }].map((medium) =>
      cavity([5, 5, 5], CHARGES, medium),
    );
    assertClose((await solve(salty)).polarEnergy - (await solve(fresh)).polarEnergy, series(salty) - series(fresh), {
      relative: 0.03,
    });
  });

  test("the error's scatter falls as the square of the spacing, and its mean as the spacing", async () => {
    // Spreading a charge errs either way, by its place in a cell. Harmonic edges leave a small first-order bias.
    const random = new Random(1);
    const problems = Array.from({ length: 24 }, () => {
      const radius = random.uniform(3, 4);
      return cavity([radius, radius, radius], [[...random.direction().map((x) => x * (radius - 1.2)), 1]]);
    });
    const errorsAt = async (spacing) => {
      const errors = [];
      for (const problem of problems) errors.push((await solve(problem, { spacing })).polarEnergy - series(problem));
      const mean = errors.reduce((a, b) => a + b) / errors.length;
      return { mean, scatter: Math.hypot(...errors.map((error) => error - mean)) };
    };
    const [coarse, fine] = [await errorsAt(0.6), await errorsAt(0.15)];
    const order = (part) => Math.log(coarse[part] / fine[part]) / Math.log(4);
    assertClose([order('scatter'), order('mean')], [2, 1], { absolute: 0.35 });
  });

  test('a tolerance refines the grid until it is met', async () => {
    const problem = cavity([5, 5, 5], CHARGES);
    const estimates = [];
    const result = await solve(
      problem,
      { spacing: 0.7, tolerance: 1e-3 },
      { onEstimate: (estimate) => estimates.push(estimate.value) },
    );
    expect(estimates.length).toBeGreaterThan(1);
    expect(result.uncertainty).toBeLessThan(1e-3 * -result.polarEnergy);
    assertClose(result.polarEnergy, series(problem), { relative: 1e-3 });
  });

  test('a charge too shallow for the grid shows in the uncertainty', async () => {
    const problem = cavity([5, 5, 5], [[0.1, 0.2, 4.6, 1]]);
    const { polarEnergy, uncertainty } = await solve(problem, { spacing: 0.5 });
    assertClose(polarEnergy, series(problem), { absolute: 4 * uncertainty });
  });

  test.each(['ses', 'vdw'])('one atom that holds the others is a sphere, as %s', async (surface) => {
    const medium = { ionicStrength: 0.3, ionRadius: 1 };
    const atoms = [[0, 0, 0, 5, 0], ...CHARGES.map(([x, y, z, q]) => [x, y, z, 0, q])].map((row) =>
      row.with(0, row[0] + 1e5),
    );
    assertClose(
      (await solve(molecule(atoms, medium, { surface }))).polarEnergy,
      series(cavity([5, 5, 5], CHARGES, medium)),
      { relative: 2e-3 },
    );
  });
});

test('a spheroid changes nothing by lying along another axis', async () => {
  const along = await solve(cavity([7, 4, 4], [[4, 1, 0.5, 1]], { kappa: 0.1, ionRadius: 2 }));
  const across = await solve(cavity([4, 4, 7], [[1, 0.5, 4, 1]], { kappa: 0.1, ionRadius: 2 }));
  assertClose(along.polarEnergy, across.polarEnergy, { relative: 1e-5 });
});

test("two distant ions have their Born energies and Coulomb's screened interaction", async () => {
  const contrast = COULOMB * (1 / 78.54 - 1 / 2);
  const { polarEnergy } = await solve(
    molecule([
      [0, 0, 0, 2, 1],
      [12, 9, 0, 2, -1],
    ]),
    { spacing: 0.3 },
  );
  // Polarising each other adds (2/15)⁴ of a Born term, times 1/40.
  assertClose(polarEnergy, contrast * (1 / 2 - 1 / 15), { relative: 5e-4 });
});

test.each(['ses', 'vdw'])('turning a peptide (%s) moves its energy as the uncertainty allows', async (surface) => {
  const random = new Random(3);
  const results = [];
  for (let turn = 0; turn < 3; turn++)
    results.push(await solve(molecule(PEPTIDE.map(randomTurn(random)), {}, { surface }), { spacing: 0.4 }));
  const converged = await solve(molecule(PEPTIDE, {}, { surface }), { spacing: 0.12 });
  for (const { polarEnergy, uncertainty } of results) {
    // Two standard errors of a difference.
    assertClose(polarEnergy, results[0].polarEnergy, { absolute: 2 * Math.hypot(uncertainty, results[0].uncertainty) });
    assertClose(polarEnergy, converged.polarEnergy, { absolute: 3 * uncertainty });
  }
});

test('ubiquitin is within 1% of its converged energy, in few iterations, and the same on any number of threads', async () => {
  const problem = molecule(ubiquitin(), { ionicStrength: 0.15, ionRadius: 2 });
  const [one, three] = [await solve(problem), await solve(problem, {}, { threads: 3 })];
  // APBS and a separate finite-difference program, each extrapolated to zero spacing, give −557.8 ± 0.7.
  assertClose(one.polarEnergy, -557.8, { relative: 0.01 });
  assertClose(one.polarEnergy, -557.8, { absolute: 2 * one.uncertainty });
  expect(one.grid.iterations).toBeLessThan(10);
  expect(three).toEqual(one);
});

test('no charge, or no contrast, is no energy', async () => {
  expect(await solve(molecule([[0, 0, 0, 2, 0]]))).toEqual({ polarEnergy: 0, uncertainty: 0 });
  expect(await solve(cavity([2, 2, 2], [[0, 0, 0, 1]], { solventDielectric: 2 }))).toEqual({
    polarEnergy: 0,
    uncertainty: 0,
  });
});

describe('refusals', () => {
  test('a charge outside the solute is bad input', async () => {
    await expect(
      solve(
        molecule([
          [0, 0, 0, 2, 1],
          [6, 0, 0, 0, 0.4],
        ]),
      ),
    ).rejects.toMatchObject({
      code: 'input',
      message: expect.stringMatching(/^atom 1 has a charge but is not inside/),
    });
  });

  test('a grid that cannot fit is refused before any work, with a spacing that would', async () => {
    const refusal = await solve(molecule(PEPTIDE), { spacing: 0.01, memory: 0.05 }).catch((error) => error);
    expect(refusal.code).toBe('not-applicable');
    const spacing = Number(/a spacing of ([\d.]+) Å would fit/.exec(refusal.message)[1]);
    expect((await solve(molecule(PEPTIDE), { spacing, memory: 0.05 })).grid.spacing).toBe(spacing);
    await expect(
      solve(
        molecule([
          [0, 0, 0, 2, 1],
          [1e6, 1e6, 0, 2, 1],
        ]),
      ),
    ).rejects.toThrow(/would need .* GB/);
  });

  test('a tolerance out of reach still gives the result, and says what stopped it', async () => {
    const result = await new Registry([fd]).solve(cavity([5, 5, 5], CHARGES), {
      options: { tolerance: 1e-6, memory: 0.03 },
    });
    expect(result.shortfall).toMatch(/above the tolerance of 0.000001: a grid finer than .* would not fit in 0.03 GB/);
    assertClose(result.quantities.polarEnergy.value, series(cavity([5, 5, 5], CHARGES)), { relative: 0.01 });
  });

  test('cancelling stops the solve', async () => {
    const controller = new AbortController();
    const stages = [];
    const onProgress = ({ stage }) => void (stages.push(stage) && stage === 'solving' && controller.abort());
    await expect(
      solve(molecule(PEPTIDE), {}, { signal: controller.signal, onProgress, threads: 2 }),
    ).rejects.toMatchObject({ code: 'cancelled' });
    expect(stages.filter((stage) => stage === 'solving')).toHaveLength(1);
  });
});
