import { drive } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { expect, test } from 'vitest';
import { planSum, sumSteps } from '../src';
import { plainSum } from './plain';

const random = new Random(9);
const numbers = (count) => Float64Array.from({ length: count }, () => random.uniform(-1, 1));
const points = (count, place) => Float64Array.from(Array.from({ length: count }, (_, i) => place(i)).flat());
const SHAPES = {
  cube: () => [...numbers(3)],
  sphere: () => random.direction(),
  cluster: () =>
    random.direction().map(
      (
        (radius) => (x) =>
          x * radius
      )(10 ** random.uniform(-4, 0)),
    ),
  lattice: (i) => [(i % 17) / 8, (Math.floor(i / 17) % 17) / 8, Math.floor(i / 289) / 8],
  line: () => [0, 0, random.uniform()],
};

/** Root mean square error over that of the answer, on as many entries as the answer has. */
function error(actual, expected) {
  const squares = (term) => expected.reduce((sum, value, i) => sum + term(value, i) ** 2, 0);
  return Math.sqrt(squares((value, i) => value - actual[i]) / squares((value) => value));
}

function expectWithin(plan, problem, tolerance) {
  const count = problem.sources.length;
  for (const strengths of [{ charges: numbers(count / 3) }, { dipoles: numbers(count) }]) {
    const exact = plainSum({ ...problem, ...strengths, targets: (problem.targets ?? problem.sources).slice(0, 300) });
    const { potentials, fields } = plan.apply(strengths, { fields: true });
    expect(error(potentials, exact.potentials)).toBeLessThan(tolerance);
    expect(error(fields, exact.fields)).toBeLessThan(tolerance);
  }
}

test.each([0, 3])('the direct sum with κ = %d is the plain one, with and without fields', (kappa) => {
  const problem = { sources: numbers(3 * 301), kappa };
  const plan = planSum(problem);
  expect(plan.algorithm).toBe('direct');
  expectWithin(plan, problem, 1e-12); // the kernels' exponential is good to 3e-13
  for (const strengths of [{ charges: numbers(301) }, { charges: numbers(301), dipoles: numbers(903) }]) {
    expect(error(plan.apply(strengths).potentials, plainSum({ ...problem, ...strengths }).potentials)).toBeLessThan(
      1e-12,
    );
  }
});

test.each(Object.keys(SHAPES))('each tolerance is met by both kernels on a %s', (shape) => {
  const sources = points(4913, SHAPES[shape]);
  for (const [tolerance, kappa] of [
    [1e-3, 0],
    [1e-3, 40],
    [1e-6, 2],
    [1e-9, 0],
  ]) {
    expectWithin(planSum({ sources, kappa, tolerance, algorithm: 'multipole' }), { sources, kappa }, tolerance);
  }
});

test.each([
  [4000, 4000],
  [30000, 20],
  [20, 30000],
])('%d sources reach %d targets beside them', (from, to) => {
  const sources = points(from, SHAPES.cube);
  const targets = points(to, () => SHAPES.cube().map((x, axis) => x + (axis ? 0.3 : 2.5)));
  for (const [tolerance, kappa] of [
    [1e-3, 0],
    [1e-4, 3],
    [1e-6, 0],
    [1e-9, 1],
  ]) {
    const problem = { sources, targets, kappa };
    expectWithin(planSum({ ...problem, tolerance, algorithm: 'multipole' }), problem, tolerance);
  }
});

test('points that coincide, or lie far from the origin, are summed like any others', () => {
  const sources = points(3000, (i) => (i % 2 ? [1e6, 1e6, 1e6] : SHAPES.cube().map((x) => x + 1e6)));
  expectWithin(planSum({ sources, tolerance: 1e-4, algorithm: 'multipole' }), { sources }, 1e-4);
});

test('two threads give the same bits as one, and a plan forgets its last sum', () => {
  const [sources, charges] = [numbers(3 * 9001), numbers(9001)];
  const plan = planSum({ sources, tolerance: 1e-4, threads: 2 });
  for (let i = 0; i < 3; i++) plan.apply({ dipoles: sources }, { fields: true });
  expect(plan.apply({ charges })).toEqual(planSum({ sources, tolerance: 1e-4 }).apply({ charges }));
  plan.close();
});

test('no sources give zeros, and no targets nothing', () => {
  const none = new Float64Array(0);
  expect([...planSum({ sources: none, targets: numbers(6) }).apply({ charges: none }).potentials]).toEqual([0, 0]);
  expect(planSum({ sources: none }).apply({}, { fields: true })).toEqual({ potentials: none, fields: none });
});

test('bad input is named, and a sum can be cancelled', async () => {
  const sources = numbers(6);
  expect(() => planSum({ sources: Float64Array.of(0, 0, 0, 1, NaN, 0) })).toThrow('sources: point 1 has NaN');
  expect(() => planSum({ sources, targets: numbers(4) })).toThrow('targets must hold 6 numbers');
  expect(() => planSum({ sources, tolerance: 0 })).toThrow('tolerance must be');
  expect(() => planSum({ sources, kappa: -1 })).toThrow('kappa must be');
  expect(() => planSum({ sources }).apply({ charges: numbers(3) })).toThrow('charges must hold 2 numbers');
  await expect(drive(sumSteps({ sources }), { signal: AbortSignal.abort() })).rejects.toThrow('cancelled');
});
