import { parseProblem } from '@solvkit/core';
import { assertClose, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { solveOnGrid } from '../src/one-grid';
import { prepareJob } from '../src/refine';

const problem = parseProblem({
  solute: { kind: 'molecule', atoms: ubiquitin().slice(0, 19) },
  medium: { ionicStrength: 0.15 },
});
const { job } = await prepareJob(problem, ['polarEnergy'], {}, {});

test.each([0.6, 0.5, 0.45])('the SIMD kernels and their plain twins agree at %d Å', async (spacing) => {
  const [fast, plain] = [await solveOnGrid(job, spacing, {}), await solveOnGrid({ ...job, plain: true }, spacing, {})];
  // Both store single precision, but round their sums differently.
  assertClose([fast.polarEnergy, fast.gap], [plain.polarEnergy, plain.gap], { relative: 2e-6 });
  expect(fast.iterations).toBe(plain.iterations);
});

test('fifty times the nodes take at most two more iterations', async () => {
  const [coarse, fine] = [await solveOnGrid(job, 0.4, {}), await solveOnGrid(job, 0.1, {})];
  expect(fine.iterations).toBeLessThanOrEqual(coarse.iterations + 2);
});
