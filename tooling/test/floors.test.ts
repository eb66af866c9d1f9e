import { ESLint } from 'eslint';
import { ROOT } from '#testing';
import { expect, test } from 'vitest';

const eslint = new ESLint({ cwd: ROOT });

test.each([
  ['@solvkit/geometry', undefined],
  ['./cell', undefined],
  ['@solvkit/surface', 'only from floors below'],
  ['@solvkit/gauss-bonnet', 'only from floors below'],
  ['@solvkit/geometry/src/grid', 'through its index'],
  ['../../geometry/src', 'by its name'],
  ['node:fs', 'no Node modules'],
])('power-diagram importing %s: %s', async (source, fault) => {
  const [{ messages }] = await eslint.lintText(`export * from '${source}';\n`, {
    filePath: 'packages/power-diagram/src/new.ts',
  });
  expect(messages.map(({ message }) => message)).toEqual(fault ? [expect.stringContaining(fault)] : []);
});
