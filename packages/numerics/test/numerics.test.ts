import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { besselIRatios, besselKRatios, conjugateGradients, Random, RootFinder } from '../src';

test('finds the roots that a quartic was built from, and only those in the interval', () => {
  const finder = new RootFinder(4);
  forSeeds(300, (random) => {
    const roots = [0, 1, 2, 3].map((i) => i + random.uniform(0, 0.99));
    const coefficients = roots.reduce((p, root) => [...p, 0].map((c, k) => (p[k - 1] ?? 0) - root * c), [1]);
    const [low, high] = [random.uniform(-1, 2), random.uniform(2, 5)];
    const found = finder.roots.subarray(0, finder.find(coefficients, low, high));
    assertClose(
      found,
      roots.filter((root) => root > low && root < high),
      { absolute: 1e-10 },
    );
  });
  expect(finder.find([1, 0, 1, 0, 1], -9, 9)).toBe(0);
  assertClose(finder.roots.subarray(0, finder.find([-1, 2, 0, 0, 0], 0, 1)), [0.5], { absolute: 1e-15 });
});

test('Bessel ratios match the closed forms of k₀, k₁ and k₂, and stay finite at high order', () => {
  for (const x of [1e-8, 0.3, 100]) {
    const k = [1, 1 + 1 / x, 1 + 3 / x + 3 / x ** 2];
    assertClose(besselKRatios(x, 3), [x, (x * k[0]) / k[1], (x * k[1]) / k[2]], { relative: 1e-15 });
    assertClose(besselKRatios(x, 100_001)[100_000], (x * x) / 199_999, { relative: 1e-6 });
  }
});

test('conjugate gradients solve n equations in n steps', () => {
  const n = 12;
  const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
  const fill = (out, v, entry) => (out.set(v.map(entry)), dot(out, v));
  const system = {
    multiply: (out, v) => fill(out, v, (x, i) => (2 + i) * x - (v[i - 1] ?? 0) - (v[i + 1] ?? 0)),
    precondition: (out, v) => fill(out, v, (x, i) => x / (2 + i)),
    combine: (out, a, factor, b) => out.set(a.map((x, i) => x + factor * b[i])),
  };
  const truth = Float64Array.from({ length: n }, (_, i) => Math.sin(i));
  const [solution, residual, direction, scratch] = [0, 1, 2, 3].map(() => new Float64Array(n));
  system.multiply(residual, truth);
  const steps = conjugateGradients(system, { solution, residual, direction, scratch });
  const errors = Array.from({ length: n }, () => steps.next().value);
  assertClose(solution, truth, { absolute: 1e-12 });
  expect(errors.at(-1)).toBeLessThan(1e-12);
});

test('a seed fixes the numbers, which have the moments of uniform ones', () => {
  const draw = (seed, length) => ((random) => Array.from({ length }, () => random.uniform()))(new Random(seed));
  expect(draw(7, 5)).toEqual(draw(7, 5));
  expect(draw(7, 5)).not.toEqual(draw(8, 5));
  const xs = draw(0, 1e5);
  const mean = (f) => xs.reduce((sum, x, i) => sum + f(x, i), 0) / xs.length;
  // Four standard errors of 0.3/√1e5.
  assertClose([mean((x) => x), mean((x) => x * x), mean((x, i) => x * xs.at(i - 1))], [1 / 2, 1 / 3, 1 / 4], {
    absolute: 4e-3,
  });
});

test.each([1e-3, 2, 28, 30, 1e4])('ratios of the growing Bessel functions at %d match their closed forms', (x) => {
  // Below 0.01 the closed forms cancel, and the series' first two terms are good to x⁴.
  const first = x < 0.01 ? (x * x) / 3 - x ** 4 / 45 : x / Math.tanh(x) - 1;
  const second = x < 0.01 ? (x * x) / 5 - x ** 4 / 175 : (x * x) / first - 3;
  assertClose(besselIRatios(x, 3).subarray(0, 2), [first, second], { relative: 1e-12 });
});
