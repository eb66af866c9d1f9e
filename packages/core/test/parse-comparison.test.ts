import { expect, test } from 'vitest';
import { compareMethods, comparisonToJson, convertComparison, parseComparison, Registry, resultToJson } from '../src';
import { fixed, TWO_ATOMS } from './plugins';

const method = (id, energy) =>
  fixed(id, {
    polarEnergy: { value: energy, uncertainty: 1 },
    areaGradient: { value: Float64Array.of(1, 2, 3, 4, 5, 6), uncertainty: new Float64Array(6).fill(0.1) },
  });
const comparison = await compareMethods(new Registry([method('a', -10), method('b', -12)]), TWO_ATOMS, {
  quantities: ['polarEnergy', 'areaGradient'],
});
const saved = () => JSON.parse(JSON.stringify(comparisonToJson(comparison)));

test('a saved comparison, or a saved result, comes back whole', () => {
  expect(parseComparison(saved())).toEqual(comparison);
  expect(parseComparison(resultToJson(comparison.results[0])).results).toEqual([comparison.results[0]]);
});

test('verdicts follow the numbers, not what the file claims', () => {
  const data = saved();
  data.results[1].quantities.polarEnergy.value = -20;
  expect([data.agree, parseComparison(data).agree]).toEqual([true, false]);
});

test.each([
  [(data) => (data.formatVersion = 2), 'formatVersion must be 1'],
  [(data) => (data.results[1].quantities.polarEnergy.value = null), 'results[1].quantities.polarEnergy.value must be'],
  [(data) => data.results[0].quantities.areaGradient.uncertainty.pop(), 'uncertainty has 1 entries, not 2'],
  [(data) => (data.results[1].quantities.polarEnergy.unit = 'kT'), 'results[1] has polarEnergy in another unit'],
  [(data) => (data.results[1].method = 'a'), 'a second result by a'],
  [(data) => delete data.results[0].settings, 'results[0].settings is missing'],
])('damage is named: %#', (damage, message) => {
  const data = saved();
  damage(data);
  expect(() => parseComparison(data)).toThrow(message);
});

test('a change of unit scales the differences with the values', () => {
  const [energy, gradient] = convertComparison(comparison, 'kJ/mol').verdicts;
  expect(energy.pairs[0].difference).toBeCloseTo(2 * 4.184, 12);
  expect(gradient).toEqual(comparison.verdicts[1]);
});
