import { expect, test } from 'vitest';
import { compareMethods, Registry } from '../src';
import { fixed, TWO_ATOMS } from './plugins';

const compare = (methods, request = {}) => compareMethods(new Registry(methods), TWO_ATOMS, request);
const area = (id, value, uncertainty = undefined, more = {}) => fixed(id, { area: { value, uncertainty } }, more);
const MODEL = { accuracy: 'model', modelError: () => 0.1 };

test.each([
  ['exact, within 1e-7', area('a', 1000), area('b', 1000.00009), true],
  ['exact, beyond 1e-7', area('a', 1000), area('b', 1000.00011), false],
  ['within 4·√(3² + 4²)', area('a', 1000, 3), area('b', 1019.9, 4), true],
  ['beyond 4·√(3² + 4²)', area('a', 1000, 3), area('b', 1020.1, 4), false],
  ['within a model error', area('a', 1099), area('b', 1000, undefined, MODEL), true],
  ['beyond a model error', area('a', 1101), area('b', 1000, undefined, MODEL), false],
])('%s', async (_, a, b, agree) => {
  expect((await compare([a, b])).agree).toBe(agree);
});

test('one wrong atom of one method in three is found', async () => {
  const areas = (id, ...values) => fixed(id, { atomAreas: { value: Float64Array.from(values) } });
  const { verdicts } = await compare([areas('a', 50, 0), areas('b', 50, 0), areas('wrong', 50, 0.01)], {
    quantities: ['atomAreas'],
  });
  expect(verdicts[0].verdict).toBe('disagree');
  expect(verdicts[0].pairs[0]).toMatchObject({ methods: ['a', 'wrong'], entry: 1, difference: 0.01 });
});

test('what only one method computed is unchecked, and not agreed', async () => {
  expect(await compare([area('a', 1)])).toMatchObject({
    agree: null,
    verdicts: [{ quantity: 'area', verdict: 'unchecked' }],
  });
});

test('a slow method runs only when it is named, or all are asked for', async () => {
  const methods = [area('a', 1), area('slow', 1, undefined, { cost: () => ({ seconds: 600, bytes: 0 }) })];
  expect((await compare(methods)).skipped).toEqual([
    { method: 'slow', reason: expect.stringContaining('about 10 min') },
  ]);
  expect((await compare(methods, { all: true })).results).toHaveLength(2);
  expect((await compare(methods, { methods: ['slow'] })).results[0].method).toBe('slow');
});

test("a method's crash costs only its own result", async () => {
  const crashing = area('b', 1, undefined, { load: () => Promise.reject(new TypeError('oops')) });
  expect(await compare([crashing, area('a', 1)])).toMatchObject({
    results: [{ method: 'a' }],
    skipped: [{ reason: 'b failed: oops', failed: true }],
  });
});
