// What tests import as '#testing'.
import { readFileSync } from 'node:fs';
import { Random } from '@solvkit/numerics';
import fc from 'fast-check';
import { expect } from 'vitest';
import { howToGet, isInstalled } from '../src/system';
import { ROOT } from './cli';

export * from '../src/balls';
export { APBS_DATA, FREESASA_DATA } from '../src/system';

export * from './batch';
export * from './cli';
export * from './slurm';

const flat = (value) => (typeof value === 'number' ? [value] : Array.from(value).flat());

/** Every entry must be within `absolute`, plus `relative` times the largest expected entry. */
export function assertClose(actual, expected, { relative = 0, absolute = 0 }) {
  const [got, wanted] = [flat(actual), flat(expected)];
  expect(got.length).toBe(wanted.length);
  const allowed = absolute + relative * wanted.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const wrong = got.findIndex((x, i) => !(Math.abs(x - wanted[i]) <= allowed));
  if (wrong >= 0) expect.fail(`entry ${wrong} is ${got[wrong]}, not within ${allowed} of ${wanted[wrong]}`);
}

/** Checks a property on `runs` seeded generators. A failure names its seed. */
export function forSeeds(runs, property) {
  fc.assert(
    fc.property(fc.noBias(fc.noShrink(fc.nat())), (seed) => void property(new Random(seed))),
    { seed: 1, numRuns: runs },
  );
}

/** Skips a test, saying how to get what it lacks. In CI nothing is skipped: the test fails. */
export function need({ skip }, name, debianPackage = name) {
  if (isInstalled(name)) return;
  if (process.env.CI) throw new Error(howToGet(name, debianPackage));
  console.warn(`skipped: ${howToGet(name, debianPackage)}`);
  skip(howToGet(name, debianPackage));
}

/** The derivative of f by each of `positions`, by central differences. */
export function differences(f, positions, step = 1e-5) {
  return positions.map((x, i) => (f(positions.with(i, x + step)) - f(positions.with(i, x - step))) / (2 * step));
}

/** The example's ubiquitin, as rows of x, y, z, radius and charge. */
export function ubiquitin() {
  const lines = readFileSync(`${ROOT}examples/1ubq.pqr`, 'utf8').match(/^ATOM.*/gm);
  return lines
    .map((line) => line.split(/\s+/).slice(-5).map(Number))
    .map(([x, y, z, charge, radius]) => [x, y, z, radius, charge]);
}

export { testUnionOfBalls } from './union-of-balls';
