import { readFileSync } from 'node:fs';
import { COULOMB } from '@solvkit/core';
import { APBS_DATA, assertClose, need } from '#testing';
import { expect, test } from 'vitest';
import { runApbsDeck } from '../src';

const FILES = { 'ion.pqr': 'ATOM 1 I ION 1 0.0 0.0 0.0 1.0 3.0\n' };
const section = (name, sdie, more = '') => `elec name ${name}
  mg-auto dime 33 33 33 cglen 40 40 40 fglen 10 10 10 cgcent mol 1 fgcent 0 0 0 # two grids
  mol 1 lpbe bcfl mdh pdie 1 sdie ${sdie} srfm smol chgm spl2 srad 1.4 temp 298.15 calcenergy total ${more}
end`;
const deck = (more = '') =>
  `read mol pqr "ion.pqr" end\n${section('wet', 78.54, more)}\n${section('dry', 1)}\nprint elecEnergy wet - 2 end\nquit`;
const run = (text, options = {}) =>
  runApbsDeck(text, { name: 'a.in', readFile: async (path) => FILES[path], ...options });
const BORN = (4.184 * COULOMB * (1 / 78.54 - 1)) / 6;

test("both discretisations give Born's energy, in the line that scripts look for", async () => {
  const lines = [];
  assertClose((await run(deck(), { onReport: (text) => lines.push(text) })).energies, [BORN], { relative: 0.01 });
  expect(lines.join('\n')).toMatch(/^ {2}Global net ELEC energy = -2\.\d{12}E\+02 kJ\/mol$/m);
  assertClose((await run(deck(), { discretisation: 'solvkit' })).energies, [BORN], { relative: 2e-4 });
});

test("mg-para's blocks add up to the whole", async () => {
  const blocks = deck().replaceAll('mg-auto', 'mg-para pdime 2 1 1 ofrac 0.2');
  assertClose((await run(blocks)).energies, [BORN], { relative: 0.015 });
});

test.each(['apbs', 'solvkit'])('write pot gives kT/e on the fine grid, by %s', async (discretisation) => {
  const maps = [];
  await run(deck('write pot dx out'), { discretisation, onMap: (map) => maps.push(map) });
  expect(maps.map(({ path }) => path)).toEqual(['out.dx']);
  // The first node is a corner of the 10 Å cube.
  assertClose(maps[0].map.values[0], COULOMB / (78.54 * Math.sqrt(75) * 0.592485), { relative: 0.03 });
});

test('what is not supported is named, and skipped only if asked', async () => {
  const forces = deck('calcforce total');
  await expect(run(forces)).rejects.toMatchObject({
    code: 'not-applicable',
    message: expect.stringContaining('a.in, line 4: calcforce total'),
  });
  expect((await run(forces, { skipUnsupported: true })).warnings).toEqual([expect.stringContaining('calcforce total')]);
  // A keyword that would change the numbers takes its section with it.
  expect((await run(deck('usemap diel 1'), { skipUnsupported: true })).energies).toEqual([]);
});

test.each([
  ['', /no elec section/],
  [deck().replace('pdie 1', 'pdie one'), /line 4: pdie must be a number/],
  [deck().replace('temp 298.15', ''), /lacks temp/],
  [deck().replace('mol 1 lpbe', 'mol 2 lpbe'), /no mol 2/],
  [deck().replace('wet - 2', 'wet - damp'), /no elec section "damp"/],
  [deck().slice(0, 90), /the deck ends where/],
  [deck('ion 1 0.1 2'), /must be neutral/],
  [deck().replace('33 33 33', '2049 2049 2049'), /would need .* GB/],
])('a faulty deck is refused with its cause: %#', async (text, message) => {
  await expect(run(text)).rejects.toThrow(message);
});

// What APBS 3.4.1 prints last. `npm run validate -- apbs-decks` runs the longer decks.
test.for([
  ['solv/apbs-smol.in', -353.663],
  ['hca-bind/apbs-mol.in', -52.465],
  ['ion-pmf/ion-pmf.in', -1125.19],
])("%s gives APBS's energy", async ([name, expected], context) => {
  need(context, APBS_DATA, 'apbs-data');
  const readFile = async (path) => readFileSync(`${APBS_DATA}/${name.replace(/[^/]*$/, path)}`);
  const { energies } = await run(readFileSync(`${APBS_DATA}/${name}`, 'utf8'), { readFile, skipUnsupported: true });
  assertClose(energies.at(-1), expected, { absolute: 0.05 });
});
