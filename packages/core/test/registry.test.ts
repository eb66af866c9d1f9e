import { expect, test, vi } from 'vitest';
import { Registry, resultToJson } from '../src';
import { fixed, TWO_ATOMS } from './plugins';

const AREA = { area: { value: 1 } };
const solve = (method, request = {}) => new Registry([method]).solve(TWO_ATOMS, request);

test("a third party's method brings its own quantity, whose vectors become rows in JSON", async () => {
  const drift = { name: 'drift', label: 'Drift', unit: 'Å', per: 'atom', vector: true };
  const result = await solve(
    fixed('mine', { drift: { value: Float64Array.of(1, 2, 3, 4, 5, 6) } }, { quantities: [drift] }),
  );
  expect(resultToJson(result)).toMatchObject({
    formatVersion: 1,
    method: 'mine',
    atoms: 2,
    quantities: {
      drift: {
        value: [
          [1, 2, 3],
          [4, 5, 6],
        ],
        unit: 'Å',
      },
    },
  });
});

test('the best method is the most accurate that applies, then the quickest; planning loads none', () => {
  const load = vi.fn();
  const taking = (seconds) => ({ load, cost: () => ({ seconds, bytes: 0 }) });
  const registry = new Registry([
    fixed('rough', AREA, { ...taking(0), accuracy: 'numerical' }),
    fixed('unfit', AREA, { ...taking(0), whyNot: () => 'needs luck' }),
    fixed('slow', AREA, taking(9)),
    fixed('quick', AREA, taking(2)),
  ]);
  expect(registry.plan(TWO_ATOMS, { quantities: ['area'] }).method.id).toBe('quick');
  expect(load).not.toHaveBeenCalled();
});

test.each([
  [{ needsCharges: true }, 'm needs charges'],
  [{ solutes: ['cavity'] }, 'm needs a cavity, not a molecule'],
  [{ whyNot: () => 'needs luck' }, 'm needs luck'],
])('a method that does not apply says why: %j', async (more, reason) => {
  await expect(solve(fixed('m', AREA, more))).rejects.toMatchObject({
    code: 'not-applicable',
    message: expect.stringContaining(reason),
  });
});

test.each([
  [{ area: { value: NaN } }, 'not finite'],
  [{ area: undefined }, 'no value for area'],
  [{ area: { value: 1, uncertainty: -1 } }, 'negative uncertainty'],
  [{ atomAreas: { value: new Float64Array(3) } }, 'Float64Array of 2'],
])('a faulty answer never reaches the caller: %j', async (estimates, fault) => {
  await expect(solve(fixed('m', estimates))).rejects.toMatchObject({
    code: 'computation',
    message: expect.stringContaining(fault),
  });
});

test('a missed tolerance keeps the result, and says so', async () => {
  const method = fixed(
    'm',
    { area: { value: 100, uncertainty: 2 } },
    { options: { tolerance: { type: 'number', help: '' } } },
  );
  expect((await solve(method, { options: { tolerance: 0.03 } })).shortfall).toBeUndefined();
  expect((await solve(method, { options: { tolerance: 0.01 } })).shortfall).toMatch('0.020 of its size');
});

test.each([
  [fixed('taken', AREA), 'already registered'],
  [fixed('Bad Name', AREA), 'lower-case words'],
  [fixed('m', AREA, { load: undefined, accuracy: 'model' }), 'missing or wrong modelError and load'],
  [fixed('m', AREA, { quantities: [{ name: 'area', unit: 'nm²', per: 'solute' }] }), 'redefines the quantity area'],
])('a faulty plugin is refused when it is registered: $1', (method, fault) => {
  expect(() => new Registry([fixed('taken', AREA)]).register(method)).toThrow(fault);
});
