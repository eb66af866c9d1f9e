import { finish } from '@solvkit/core';
import { assertClose, differences } from '#testing';
import { expect, test } from 'vitest';
import { buildPeptide, minimize, TorsionEnergy } from '../src';
import { descend } from '../src/torsion/minimizers';
import { total, twoChains } from './peptides';

const MINIMIZERS = ['lbfgs', 'cg', 'newton'];
const HELIX = buildPeptide('AEAAKA', { helices: '1-6' });

function rosenbrock([x, y], gradient) {
  gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

const solve = (energy, start, settings) =>
  finish(
    descend({ energy, preconditioner: () => () => undefined, noise: 0 }, Float64Array.from(start), {
      iterations: 500,
      ...settings,
    }),
  );

test.each(MINIMIZERS)("%s finds the end of Rosenbrock's valley, and stops on a kink", (minimizer) => {
  assertClose(solve(rosenbrock, [-1.2, 1], { minimizer, tolerance: 1e-8 }).x, [1, 1], { absolute: 1e-7 });
  const kink = ([x], gradient) => ((gradient[0] = x < 0 ? -1 : 2), x * gradient[0]);
  const { x, stop } = solve(kink, [0.7], { minimizer, tolerance: 1e-8 });
  expect(stop).toBe('energy');
  assertClose(x, [0], { absolute: 1e-4 });
});

test('all three reach one minimum, where differences find no slope, and Newton in the fewest steps', async () => {
  const results = await Promise.all(
    MINIMIZERS.map((minimizer) => minimize(HELIX, { minimizer, tolerance: 1e-6, helices: '1-6' })),
  );
  for (const { finalEnergy, initialEnergy, terms, positions, stop } of results) {
    expect(stop).toBe('gradient');
    expect(finalEnergy).toBeLessThan(initialEnergy);
    assertClose([total(terms), finalEnergy], [finalEnergy, results[0].finalEnergy], { absolute: 1e-9 });
    const there = new TorsionEnergy({ ...HELIX, positions }, { helices: '1-6' });
    const slopes = differences((at) => total(there.evaluate(at)), there.start, 1e-6);
    assertClose(
      slopes,
      slopes.map(() => 0),
      { absolute: 2e-5 },
    );
  }
  expect(results[2].iterations).toBeLessThan(Math.min(results[0].iterations, results[1].iterations) / 2);
});

test('with the backbone frozen the rmsd is zero, and with no iterations nothing moves', async () => {
  assertClose((await minimize(HELIX, { torsions: 'side' })).rmsd, 0, { absolute: 1e-10 });
  const { positions, stop } = await minimize(HELIX, { iterations: 0 });
  expect(stop).toBe('iterations');
  assertClose(positions, HELIX.positions, { absolute: 1e-10 });
});

test('two chains of opposite charge come together, and a heavy surface term shrinks the surface', async () => {
  const [plain, heavy] = await Promise.all(
    [1, 40].map((surfaceWeight) => minimize(twoChains(), { surfaceWeight, tolerance: 0.1 })),
  );
  expect(plain.terms.coulomb).toBeLessThan(plain.initialTerms.coulomb);
  expect(heavy.terms.surface / 40).toBeLessThan(0.9 * plain.initialTerms.surface);
});

test("any force field will do: a user's own spring reaches its length", async () => {
  const last = HELIX.positions.length - 3;
  const spring = {
    name: 'spring',
    potential: () => ({
      charges: HELIX.charges,
      evaluate(positions, gradient) {
        const offset = [0, 1, 2].map((k) => positions[last + k] - positions[k]);
        const length = Math.hypot(...offset);
        offset.forEach((x, k) => {
          gradient[last + k] += (2 * (length - 14) * x) / length;
          gradient[k] -= (2 * (length - 14) * x) / length;
        });
        return { spring: (length - 14) ** 2 };
      },
    }),
  };
  const { positions } = await minimize(HELIX, { forceField: spring, solvation: 'none', tolerance: 1e-7 });
  assertClose(Math.hypot(...[0, 1, 2].map((k) => positions[last + k] - positions[k])), 14, { absolute: 1e-6 });
});

test('with Born radii from the surface it goes on past the jumps in the energy, to a small gradient', async () => {
  const { gradient, initialEnergy, finalEnergy } = await minimize(buildPeptide('KD'), {
    polar: 'alpb',
    bornRadii: 'surface',
    tolerance: 0.05,
  });
  expect(gradient).toBeLessThan(0.05);
  expect(finalEnergy).toBeLessThan(initialEnergy);
  await expect(minimize(HELIX, { polar: 'alpb', bornRadii: 'surface', minimizer: 'newton' })).rejects.toThrow(
    /take lbfgs or cg/,
  );
});

test('it can be cancelled', async () => {
  const controller = new AbortController();
  const context = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(minimize(HELIX, {}, context)).rejects.toMatchObject({ code: 'cancelled' });
});

test('L-BFGS follows a kink to its end', () => {
  const valley = ([x, y], gradient) => {
    const side = Math.sign(y - x * x) || 1;
    gradient.set([2 * (x - 1) - 20 * x * side, 10 * side]);
    return (x - 1) ** 2 + 10 * Math.abs(y - x * x);
  };
  assertClose(solve(valley, [-0.5, 1], { minimizer: 'lbfgs', tolerance: 0 }).x, [1, 1], { absolute: 0.02 });
});
