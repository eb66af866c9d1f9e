import { finish, GAS_CONSTANT } from '@solvkit/core';
import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { buildPeptide, fold, Folding, minimize, TorsionEnergy } from '../src';
import { distinct } from '../src/torsion/conformations';
import { adapt, parseStages } from '../src/torsion/schedule';
import { DEGREE } from '../src/vectors';
import { total, withTorsions } from './peptides';

const PEPTIDE = buildPeptide('GAFG');
const SHORT = { stages: '4:180:40,4:30:1', stepIterations: 8, runs: 2, open: true };

test('the temperature drops on a record, and rises after each ten steps without one', () => {
  const settings = { lowestTemperature: 5, heating: 500, patience: 10 };
  let state = { temperature: 300, lowest: 0, waited: 0 };
  const seen = [...new Array(10).fill(1), -1, ...new Array(20).fill(0)].map(
    (energy) => (state = adapt(state, energy, settings)).temperature,
  );
  expect(seen).toEqual([...new Array(9).fill(300), 800, ...new Array(10).fill(5), ...new Array(10).fill(505), 1005]);
  expect(parseStages('3:90:40,2:10:0:180')[1]).toEqual({
    end: 5,
    backbone: 10 * DEGREE,
    side: Math.PI,
    surfaceWeight: 0,
  });
});

test("without minimisation, at a fixed temperature, the moves sample Boltzmann's distribution", () => {
  const atoms = buildPeptide('GG');
  const options = { torsions: 'psi@1', solvation: 'none' };
  const temperature = 2000;
  const folding = new Folding(atoms, {
    ...options,
    stages: '4000:180:0',
    stepIterations: 0,
    temperature,
    lowestTemperature: temperature,
    heating: 0,
  });
  const seen = [];
  for (let state; seen.length <= 4000;) seen.push((state = finish(folding.advance(0, state))).current.energy);
  const energy = new TorsionEnergy(atoms, options);
  const levels = Array.from({ length: 360 }, (_, degrees) => total(energy.evaluate([degrees * DEGREE])));
  const average = (f) => {
    const weights = levels.map((level) => Math.exp(-level / (GAS_CONSTANT * temperature)));
    return total(levels.map((level, k) => f(level) * weights[k])) / total(weights);
  };
  const mean = average((level) => level);
  const error = Math.sqrt((3 * average((level) => (level - mean) ** 2)) / seen.length); // about three steps make one sample
  assertClose(total(seen) / seen.length, mean, { absolute: 4 * error });
  expect(total(levels) / 360 - mean).toBeGreaterThan(8 * error);
});

test('the search finds the lowest of all the minima that a grid of starts gives', async () => {
  const atoms = buildPeptide('GAG');
  const options = { torsions: 'backbone@2', solvation: 'none', tolerance: 1e-4 };
  const starts = [-150, -60, 60].flatMap((phi) =>
    [-150, -60, 60, 150].map((psi) => ({ 'phi of ALA A 2': phi, 'psi of ALA A 2': psi })),
  );
  const ends = await Promise.all(starts.map((degrees) => minimize(withTorsions(atoms, degrees), options)));
  const energies = ends.map(({ finalEnergy }) => finalEnergy);
  const highest = withTorsions(atoms, starts[energies.indexOf(Math.max(...energies))]);
  const { minima } = await fold(highest, { ...options, stages: '30:180:0', runs: 2 });
  assertClose(minima[0].energy, Math.min(...energies), { absolute: 1e-6 });
  // Both runs find it, and it is listed once.
  expect(minima[1].energy - minima[0].energy).toBeGreaterThan(0.01);
});

test('a search resumed through JSON at every move ends as an unbroken one does, and another seed does not', async () => {
  const whole = await fold(PEPTIDE, SHORT);
  let text = JSON.stringify(new Folding(PEPTIDE, SHORT).checkpoint([]));
  for (;;) {
    const folding = new Folding(PEPTIDE, SHORT);
    const runs = folding.restore(JSON.parse(text));
    const run = [0, 1].find((each) => folding.progress(runs[each]) < 1);
    if (run === undefined) {
      expect(folding.rank(runs)).toEqual(whole);
      break;
    }
    runs[run] = finish(folding.advance(run, runs[run]));
    text = JSON.stringify(folding.checkpoint(runs));
  }
  for (const { energy, terms } of whole.minima) expect(total(terms)).toBe(energy);
  expect(whole.runs[0].rmsd).not.toBe(whole.runs[1].rmsd);
  expect((await fold(PEPTIDE, { ...SHORT, seed: 2 })).runs).not.toEqual(whole.runs);

  const restore =
    (change, options = SHORT, atoms = PEPTIDE) =>
    () =>
      new Folding(atoms, options).restore({ ...JSON.parse(text), ...change });
  expect(restore({}, { ...SHORT, runs: 3 })()).toHaveLength(2);
  expect(restore({}, { ...SHORT, seed: 2 })).toThrow(/another search: its seed is 1, not 2/);
  expect(restore({}, SHORT, buildPeptide('GAYG'))).toThrow(/another structure/);
  expect(restore({ formatVersion: 2 })).toThrow(/needs a newer solvkit/);
  expect(restore({ runs: [{ run: 0 }] })).toThrow(/damaged/);
});

test('conformations differ by 8° in the backbone or 10° in a side chain, but not by a flip of a ring or by hydrogens', () => {
  const { variables, start } = new TorsionEnergy(PEPTIDE);
  const count = (name, degrees) => {
    const values = start.map((value, k) => value + (variables[k].name.startsWith(name) ? degrees * DEGREE : 0));
    return distinct(
      [
        { values: start, energy: 0 },
        { values, energy: 1 },
      ],
      variables,
    ).length;
  };
  expect([
    count('phi', 7),
    count('phi', 9),
    count('phi', 361),
    count('chi1', 9),
    count('chi1', 180),
    count('chi2', 180),
    count('CA–CB', 60),
  ]).toEqual([1, 2, 1, 1, 2, 1, 1]);
});

test.each([
  [{ stages: '80:180' }, /must be STEPS:DEGREES:WEIGHT/],
  [{ stages: '80:180:1,0:1:1' }, /field 1 of stage 2 must be a whole number/],
  [{ helices: '1-4' }, /every phi and psi is restrained/],
  [{ torsions: 'side', variable: 'phi' }, /variable: no torsion that can turn is phi/],
  [{ reference: buildPeptide('GG') }, /the reference has 2 amino acids, but the structure has 4/],
])('a search with wrong options is refused (%#)', (options, message) => {
  expect(() => new Folding(PEPTIDE, options)).toThrow(message);
});
