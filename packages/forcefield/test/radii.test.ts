import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readStructure } from '@solvkit/io';
import { FREESASA_DATA, need } from '#testing';
import { expect, test } from 'vitest';
import { assignRadii, parseRadiiConfig, RADIUS_SETS } from '../src';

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

test.each([
  ['HSD', 'CE1', 'HIS', 'CE1'],
  ['CYX', 'SG', 'CYS', 'SG'],
  ['VAL', 'OT1', 'VAL', 'O'],
  ['CLYS', 'OC2', 'LYS', 'OXT'],
  ['ILE', 'CD', 'ILE', 'CD1'],
  ['DT5', 'C5M', 'DT', 'C7'],
  ['GUA', 'O1P', 'G', 'OP1'],
  ['TIP3', 'OH2', 'HOH', 'O'],
])('%s %s is as %s %s', (residue, name, standardResidue, standardName) => {
  for (const set of ['protor', 'naccess'])
    expect(assignRadii(labelsOf(residue, name, name[0]), set)).toEqual(
      assignRadii(labelsOf(standardResidue, standardName, name[0]), set),
    );
});

test.for(['protor', 'naccess'])("%s has every radius and class of FreeSASA's file", (name, context) => {
  need(context, 'freesasa');
  const text = readFileSync(`${FREESASA_DATA}/../${name}.config`, 'utf8');
  const theirs = parseRadiiConfig(text);
  for (const [, residue, atom] of text.split(/^atoms:/m)[1].matchAll(/^(\w+) +(\S+)/gm))
    expect([residue, atom, RADIUS_SETS[name].lookUp(residue, atom)]).toEqual([
      residue,
      atom,
      theirs.lookUp(residue, atom),
    ]);
});

test('a faulty configuration is refused by its line', () => {
  expect(() => parseRadiiConfig('types:\nA 1 polar\natoms:\nANY C B\n')).toThrow('line 4: the type B');
});
