import { Random } from '@solvkit/numerics';
import { expect, test } from 'vitest';
import { readStructure, selectAtoms, WHOLE_MODEL } from '../src';
import { atom, toCif } from './fixtures';

const ATOMS = [
  { name: 'N', residue: 'ALA', number: -1 },
  { name: 'CA', residue: 'ALA', number: -1 },
  { name: 'CZ', residue: 'ARG', number: 5 },
  { name: 'CB', residue: 'SER', number: 5, code: 'A' },
  { name: "C1'", residue: 'DA', number: 9, chain: 'a' },
  { name: 'C1', residue: 'REA', number: 20, chain: 'B', record: 'HETATM' },
  { name: 'O', residue: 'HOH', number: 21, chain: 'B', record: 'HETATM' },
];
const molecule = await readStructure(toCif(ATOMS.map((one, k) => atom({ ...one, x: 3 * k }))), 'a', WHOLE_MODEL);

test.each([
  ['chain A and resn ALA+ARG and not name CA', '02'],
  ['chain a', '4'],
  ['CHAIN b', '56'],
  ['resi 5', '2'],
  ['resi 5A-9+21', '346'],
  ['resi -5', '0123'],
  ['resi \\-1', '01'],
  ["name C1' or name C* & resn REA", '45'],
  ['!(protein | water)', '45'],
  ['backbone', '014'],
  ['polymer within 3 of ligand', '4'],
  ['within 3 of ligand and not water', '45'],
  ['ligand around 6', '346'],
  ['byres elem N', '01'],
  ['index 1 or rank 6', '06'],
])('%s', (selection, atoms) => expect(selectAtoms(molecule, selection).join('')).toBe(atoms));

test.each([
  ['chain A resn ALA', 'found "resn" at character 9'],
  ['(chain A', 'expected ")"'],
  ['resi x', 'not a number or a range'],
  [`${'not '.repeat(200)}all`, 'deeper than the limit'],
])('%s is refused', (selection, message) => expect(() => selectAtoms(molecule, selection)).toThrow(message));

test('within finds what trying every pair finds, in two clouds 10⁶ Å apart', () => {
  const random = new Random(1);
  const rows = Array.from({ length: 400 }, (_, k) => [0, 1, 2].map(() => (k % 2) * 1e6 + random.uniform(-10, 10)));
  const near = (row) => rows.slice(0, 20).some((other) => Math.hypot(...row.map((x, k) => x - other[k])) <= 4);
  const found = selectAtoms({ positions: Float64Array.from(rows.flat()) }, 'within 4 of index 1-20');
  expect([...found]).toEqual(rows.flatMap((row, k) => (near(row) ? [k] : [])));
});

test('random words give atoms or an InputError', () => {
  const random = new Random(2);
  const words = 'chain A resi 5 - ( ) not and or within of around byres + * " all name \\-'.split(' ');
  for (let run = 0; run < 3000; run++) {
    const text = Array.from({ length: 1 + (run % 6) }, () => words[Math.floor(random.uniform(0, words.length))]).join(
      ' ',
    );
    try {
      selectAtoms(molecule, text);
    } catch (error) {
      expect(error.code).toBe('input');
    }
  }
});
