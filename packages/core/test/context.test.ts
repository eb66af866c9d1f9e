import { expect, test } from 'vitest';
import { drive, finish, inChunks } from '../src';

test('chunks cover the range once, whether finished or driven', async () => {
  const [ranges, fractions] = [[], []];
  const steps = () => inChunks('counting', 10, 4, (...range) => ranges.push(range.join('-')));
  finish(steps());
  await drive(steps(), { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(ranges).toEqual(['0-4', '4-8', '8-10', '0-4', '4-8', '8-10']);
  expect(fractions).toEqual([0, 0.4, 0.8]);
});

test('a timer can cancel endless work, which then cleans up', async () => {
  let cleaned = false;
  function* endless() {
    try {
      for (;;) yield { stage: 'spinning', fraction: 0 };
    } finally {
      cleaned = true;
    }
  }
  await expect(drive(endless(), { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({ code: 'cancelled' });
  expect(cleaned).toBe(true);
});
