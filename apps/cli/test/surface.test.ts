import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COULOMB, GAS_CONSTANT } from '@solvkit/core';
import { measureMesh, meshFault } from '@solvkit/geometry';
import { readMsms } from '@solvkit/io';
import { assertClose, folderWith, need, solvkit, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { MSMS_SOURCE } from '../../../tooling/src/msms';

const ION = 'ATOM      1  NA   NA A   1       0.000   0.000   0.000  1.0000 2.0000\n';
const GLYCINE = [
  'N   -1.195   0.201  -0.206',
  'CA   0.230   0.318  -0.502',
  'C    1.059  -0.390   0.542',
  'O    0.545  -0.975   1.499',
  'OXT  2.300  -0.370   0.380',
]
  .map((line, i) => `ATOM      ${i + 1}  ${line.slice(0, 3)} GLY A   1     ${line.slice(3)}  1.00  0.00\n`)
  .join('');
const readPair = (folder, name) =>
  readMsms(...['vert', 'face'].map((ending) => readFileSync(join(folder, `${name}.${ending}`))));

test("an ion is painted with Coulomb's potential one probe radius out", () => {
  const cwd = folderWith({ 'ion.pqr': ION });
  const { json } = solvkit(
    ['surface', 'ion.pqr', '--color', 'potential', '-o', 'ion.glb', '--residues', 'ion.csv', '--json'],
    { cwd },
  );
  const expected = COULOMB / (78.54 * 3.4 * GAS_CONSTANT * 298.15);
  const { least, greatest, residues } = json.potential;
  assertClose([least, greatest, residues[0].mean], [expected, expected, expected], { relative: 0.02 }); // fd's usual grid
  assertClose(residues[0].area, json.area, { relative: 1e-12 });
  expect(readdirSync(cwd).sort()).toEqual(['ion.csv', 'ion.glb', 'ion.pqr']);
});

test('a PDB file is prepared before it is painted', () => {
  const { json } = solvkit(['surface', 'gly.pdb', '--color', 'potential', '--json'], {
    cwd: folderWith({ 'gly.pdb': GLYCINE }),
  });
  expect([json.potential.least, json.potential.greatest].map(Math.sign)).toEqual([-1, 1]); // a zwitterion
});

test("MSMS's mesh and ours enclose the same volume, and it finds the same area", async (context) => {
  need(context, 'msms', MSMS_SOURCE);
  const rows = ubiquitin()
    .slice(0, 19)
    .filter((row) => row[3] > 1.6);
  const cwd = folderWith({ 'a.xyzr': rows.map((row) => `${row.slice(0, 4).join(' ')}\n`).join('') });
  const { stdout } = spawnSync('msms', ['-if', 'a.xyzr', '-of', 'theirs', '-probe_radius', '1.4', '-density', '20'], {
    cwd,
    encoding: 'utf8',
  });
  solvkit(['surface', 'a.xyzr', '--edge-length', '0.22', '-o', 'ours.vert'], { cwd });
  const [theirs, ours] = await Promise.all(['theirs', 'ours'].map((name) => readPair(cwd, name)));
  expect(meshFault(ours)).toBeUndefined();
  assertClose(measureMesh(ours).volume, measureMesh(theirs).volume, { relative: 3e-3 }); // both are chords of 0.24 Å
  const area = Number(/SES\s+SAS\s+0(?:\s+\S+){4}\s+(\S+)/.exec(stdout)[1]);
  assertClose(
    solvkit(['run', 'a.xyzr', '-q', 'excludedArea', '--json'], { cwd }).json.quantities.excludedArea.value,
    area,
    { absolute: 2e-3 },
  );
});

test.for([
  [['-o', 'a.png'], /cannot tell a format/],
  [['-o', 'a.stl', '--color', 'potential'], /no place for colours/],
  [['--residues', 'a.csv'], /need --color potential/],
  [['-m', 'variational', '--edge-length', '1'], /makes its own surface/],
])('%s is refused', ([flags, message]) => {
  const { status, stderr } = solvkit(['surface', 'ion.pqr', ...flags], { cwd: folderWith({ 'ion.pqr': ION }) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
