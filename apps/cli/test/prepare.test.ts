import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { folderWith, need, ROOT, solvkit } from '#testing';
import { expect, test } from 'vitest';

const UBIQUITIN = readFileSync(`${ROOT}examples/1ubq.pdb`, 'utf8');
const PEPTIDE = UBIQUITIN.match(/^ATOM.{18} {3}[12] .*\n/gm).join('');
const COMPLEX = `${PEPTIDE}HETATM  900  O1  OHX A  90      27.000  22.000   0.000  1.00  0.00           O\n`;
const HYDROXIDE =
  '@<TRIPOS>MOLECULE\nOHX\n2 1\nSMALL\nUSER_CHARGES\n\n@<TRIPOS>ATOM\n1 O1 0 0 0 O.3 1 OHX -1.2\n2 H1 0.96 0 0 H 1 OHX 0.2\n@<TRIPOS>BOND\n1 1 2 1\n';

test('a PDB file and the PQR file made from it give the same energy, and APBS reads that file whole', (context) => {
  const cwd = folderWith({ 'a.pdb': PEPTIDE, 'deck.in': 'read mol pqr a.pqr end quit\n' });
  expect(
    solvkit(['prepare', 'a.pdb', '--output', 'a.pqr', '--ph', '2', '--force-field', 'parse'], { cwd }).stdout,
  ).toBe('Wrote a.pqr: 38 atoms, net charge +1 e.\n');
  const energy = (...words) =>
    solvkit(['run', '-m', 'alpb', '--json', ...words], { cwd }).json.quantities.polarEnergy.value;
  expect(energy('a.pdb', '--ph', '2', '--force-field', 'parse')).toBeCloseTo(energy('a.pqr'), 1);
  need(context, 'apbs');
  expect(execFileSync('apbs', ['deck.in'], { cwd, encoding: 'utf8', stdio: 'pipe' })).toMatch(
    /38 atoms[^]*Net charge 1.00e\+00/,
  );
});

test('a ligand without charges costs compare its electrostatics, and nothing else', () => {
  const cwd = folderWith({ 'a.pdb': COMPLEX });
  const { status, json } = solvkit(['compare', 'a.pdb', '--json'], { cwd });
  expect([status, json.agree, json.results[0].atoms]).toEqual([0, true, 17]);
  expect(json.skipped).toContainEqual({
    method: 'fd',
    reason: expect.stringMatching(/no charges for OHX A 90.*--ligand-charges.*--omit OHX/),
  });
  expect(solvkit(['run', 'a.pdb', '-m', 'fd'], { cwd }).status).toBe(2);
  expect(solvkit(['prepare', 'a.pdb', '-o', 'a.pdb', '--omit', 'OHX'], { cwd }).stderr).toMatch('it is the input');
});

test('a ligand is selected among the prepared atoms, and a problem file can name its charges', () => {
  const cwd = folderWith({ 'a.pdb': COMPLEX, 'l.mol2': HYDROXIDE });
  writeFileSync(
    `${cwd}/p.json`,
    JSON.stringify({ solute: { kind: 'molecule', file: 'a.pdb', ligand: 'resn OHX', ligandCharges: 'l.mol2' } }),
  );
  const { json } = solvkit([
    'run',
    `${cwd}/p.json`,
    '-m',
    'fd',
    '-q',
    'bindingEnergy',
    '--option',
    'spacing=0.4',
    '--json',
  ]);
  expect(json).toMatchObject({
    atoms: 39,
    charge: -1,
    settings: { solute: { forceField: 'amber', ligand: 'resn OHX' } },
  });
  expect(json.quantities.bindingEnergy.value).not.toBe(0);
});

test('a method that does not know of objects is refused them', () => {
  const { status, stderr } = solvkit(['run', 'examples/membrane.json', '-m', 'gauss-bonnet']);
  expect([status, stderr]).toEqual([3, expect.stringContaining('does not handle solute.objects')]);
});
