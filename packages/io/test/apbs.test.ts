import { spawnSync } from 'node:child_process';
import { folderWith, need } from '#testing';
import { expect, test } from 'vitest';
import { readStructure, writePqr } from '../src';
import { atom, toCif } from './fixtures';

test('APBS reads a PQR with wide numbers, insertion codes and the word atom in a remark', async (context) => {
  need(context, 'apbs');
  const far = { name: 'OXT', residue: 'NLYS', number: 12_345, code: 'A', x: -2000.5, y: -2000.5, z: -2000.5 };
  const structure = await readStructure(toCif([atom(far), atom({ chain: '' }), atom({ chain: 'B-2', number: -3 })]));
  const molecule = { ...structure, radii: Float64Array.of(1, 2, 3), charges: Float64Array.of(-10, -1, -0.5) };
  const cwd = folderWith({
    'a.pqr': writePqr(molecule, ['each atom is here']),
    'a.in': 'read\nmol pqr a.pqr\nend\nquit\n',
  });
  expect(spawnSync('apbs', ['a.in'], { cwd, encoding: 'utf8' }).stdout).toMatch(/ 3 atoms[^]*Net charge -1\.15e\+01/);
});
