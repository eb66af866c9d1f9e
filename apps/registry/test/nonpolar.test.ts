import { readFileSync } from 'node:fs';
import { parseProblem } from '@solvkit/core';
import { assertClose, ROOT } from '#testing';
import { expect, test } from 'vitest';
import { compare, loadProblem, solve } from '../src';

const quantities = ['nonpolarEnergy', 'nonpolarGradient'];
const ubiquitin = () => loadProblem(readFileSync(`${ROOT}examples/1ubq.pqr`));
const ball = (medium = {}) => parseProblem({ solute: { kind: 'molecule', atoms: [[0, 0, 0, 1.6]] }, medium });
const energy = async (problem, options) =>
  (await solve(problem, { quantities, options })).quantities.nonpolarEnergy.value;

test('one ball has the energy γ·4πr² + p·4πr³/3', async () => {
  const expected = 0.005 * 36 * Math.PI + 0.03 * 36 * Math.PI;
  assertClose(await energy(ball(), { surfaceTension: 0.005, pressure: 0.03 }), expected, { relative: 1e-14 });
});

test.each(['apolar', 'oons', 'wwe'])('%s: both methods agree, and the gradient is the slope', async (parameters) => {
  const problem = await ubiquitin();
  const options = { parameters, pressure: 0.01 };
  const { agree, results } = await compare(problem, {
    quantities,
    options,
    methods: ['gauss-bonnet', 'power-diagram'],
  });
  expect([agree, results[0].warnings]).toEqual([true, problem.warnings]);
  const { positions } = problem.solute;
  const direction = positions.map((_, i) => Math.sin(i * i));
  const moved = (step) =>
    energy(
      { ...problem, solute: { ...problem.solute, positions: positions.map((x, i) => x + step * direction[i]) } },
      options,
    );
  const slope = results[0].quantities.nonpolarGradient.value.reduce((sum, x, i) => sum + x * direction[i], 0);
  // Rounding of 1e-12 in each energy, over a step of 1e-7.
  assertClose(((await moved(1e-7)) - (await moved(-1e-7))) / 2e-7, slope, { absolute: 2e-5 });
});

test("σ by element weighs the atoms' own areas, which a set's radii leave alone", async () => {
  const problem = await ubiquitin();
  const request = { quantities: ['atomAreas', 'nonpolarEnergy'] };
  const { atomAreas } = (await solve(problem, { ...request, options: { parameters: 'oons' } })).quantities;
  const sigma = (atom) => ({ C: 0.02, O: -0.1 })[problem.solute.labels.elements[atom]] ?? 0.001;
  const expected = atomAreas.value.reduce((sum, area, atom) => sum + sigma(atom) * area, 0);
  assertClose(await energy(problem, { sigmas: 'C=0.02, O=-0.1', surfaceTension: 0.001 }), expected, {
    relative: 1e-12,
  });
});

test('what cannot be computed is refused, with the cause', async () => {
  await expect(energy(ball(), {})).rejects.toThrow(/needs named atoms/);
  await expect(energy(await ubiquitin(), { sigmas: 'C' })).rejects.toThrow(/sigmas must be a list/);
  await expect(energy(await ubiquitin(), { sigmas: 'Xx=1' })).rejects.toThrow(/"Xx" is neither an element/);
});
