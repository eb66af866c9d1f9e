import { readFileSync } from 'node:fs';
import { COULOMB, debyeKappa } from '@solvkit/core';
import { assertClose, folderWith, solvkit } from '#testing';
import { expect, test } from 'vitest';

const ION = { 'ion.pqr': 'ATOM 1 NA NA 1 0 0 0 1.0 2.0\n' };

/** Debye and Hückel's term, and its slope by κ. */
const atmosphere = (strength) =>
  ((kappa) => [(-COULOMB * kappa) / (2 * 78.54 * (1 + 2 * kappa)), -COULOMB / (2 * 78.54 * (1 + 2 * kappa) ** 2)])(
    debyeKappa(strength, 78.54, 298.15),
  );

test.each([
  ['wos', 'tolerance=0.0002'],
  ['fd', 'spacing=0.25'],
])("an ion's curve by %s is Debye and Hückel's", (method, option) => {
  const cwd = folderWith(ION);
  const { json } = solvkit(
    [
      'salt',
      'ion.pqr',
      '--range',
      '0.01:1',
      '--count',
      '5',
      '-m',
      method,
      '--option',
      option,
      '--json',
      '--plot',
      'a.svg',
    ],
    { cwd },
  );
  expect([json.surface, json.rows.map(({ ionicStrength }) => ionicStrength)]).toEqual([
    'vdw',
    [0, 0.01, 0.0316, 0.1, 0.316, 1],
  ]);
  for (const row of json.rows) {
    const [change, slope] = atmosphere(row.ionicStrength);
    assertClose(row.change, change, { absolute: 4 * row.changeUncertainty, relative: 0.01 });
    assertClose(row.slopeByKappa, slope, { absolute: 4 * row.slopeByKappaUncertainty, relative: 0.01 });
    assertClose(row.slopeByLogSalt, (row.slopeByKappa * row.kappa * Math.LN10) / 2, { relative: 1e-14 });
  }
  expect(readFileSync(`${cwd}/a.svg`, 'utf8')).toMatch(`Salt curve by ${method}, vdw surface`);
});

test("a neutral molecule's slope at no salt is zero, and a change within the noise is called so", () => {
  const cwd = folderWith({ 'a.csv': '0,0,0,2,0.1\n0.1,0,0,2,0.2\n0,0.1,0,2,-0.3\n' });
  const { rows, warnings } = solvkit(['salt', 'a.csv', '--at', '0.001', '--option', 'tolerance=0.1', '--json'], {
    cwd,
  }).json;
  expect([rows[0].slopeByKappa, warnings]).toEqual([0, [expect.stringContaining('hardly above its noise')]]);
});

test('parts merge, and what is not a part is named', () => {
  const cwd = folderWith(ION);
  for (const part of [1, 2])
    solvkit(['salt', 'ion.pqr', '--at', '0.1', '--part', `${part}/2`, '-o', `${part}.json`], { cwd });
  expect(solvkit(['salt', '--merge', '2.json', '1.json', '--json'], { cwd }).json.rows).toEqual(
    solvkit(['salt', 'ion.pqr', '--at', '0.1', '--part', '1/1', '--json'], { cwd }).json.rows,
  );
  expect(solvkit(['salt', '--merge', '1.json', 'ion.pqr'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ion.pqr is not the JSON of a salt curve'),
  });
  expect(solvkit(['salt', 'ion.pqr', '--range', '1:0.1'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('runs upward'),
  });
});
