import { execFileSync } from 'node:child_process';
import { readStructure } from '@solvkit/io';
import { FREESASA_DATA, need } from '#testing';
import { expect, test } from 'vitest';
import { assignRadii } from '../src';

const labelsOf = (residue, name, element) => ({
  names: [name],
  elements: [element],
  residueNames: [residue],
  residueNumbers: Int32Array.of(7),
  insertionCodes: [''],
  chains: ['A'],
});

test.for(['1ubq', '1a0q'])('every radius in %s is the one that FreeSASA gives', async (entry, context) => {
  need(context, 'freesasa');
  // FreeSASA writes its radii in the occupancy column.
  const pdb = execFileSync('freesasa', ['--format=pdb', '-S', '-n', '1', `${FREESASA_DATA}/${entry}.pdb`], {
    encoding: 'utf8',
  });
  const { radii, warnings } = assignRadii((await readStructure(pdb)).labels);
  expect([...radii]).toEqual(pdb.match(/^ATOM.*/gm).map((line) => Number(line.slice(54, 60))));
  expect(warnings).toEqual([]);
});

test("an atom that ProtOr lacks gets its element's radius, and a warning", () => {
  expect(assignRadii(labelsOf('SEP', 'P', 'P'))).toEqual({
    radii: Float64Array.of(1.8),
    warnings: [expect.stringContaining('(in SEP)')],
  });
});

test('an unknown element is refused, by its atom', () => {
  expect(() => assignRadii(labelsOf('UNK', 'Q1', 'Q'))).toThrow('atom 0 (Q1 of UNK A 7) has the unknown element "Q"');
});
