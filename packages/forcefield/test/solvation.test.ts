import { expect, test } from 'vitest';
import { solvationParameters } from '../src';

/** From "residue number atom" words. The atoms lie 10 Å apart along x, unless `xs` says otherwise. */
function molecule(atoms, xs = {}) {
  const words = atoms.map((atom) => atom.split(' '));
  const labels = {
    residueNames: words.map(([residue]) => residue),
    residueNumbers: Int32Array.from(words, ([, number]) => Number(number)),
    names: words.map(([, , name]) => name),
    elements: words.map(([, , name, element]) => element ?? name[0]),
    chains: words.map(() => 'A'),
    insertionCodes: words.map(() => ''),
  };
  const positions = new Float64Array(atoms.flatMap((_, atom) => [xs[atom] ?? 10 * atom, 0, 0]));
  return { positions, radii: new Float64Array(atoms.length).fill(1), labels };
}

// prettier-ignore
const PEPTIDE = ['TYR 1 N', 'TYR 1 CA', 'TYR 1 C', 'TYR 1 O', 'TYR 1 CZ', 'TYR 1 OH', 'TYR 1 HH', 'CYS 2 N', 'CYS 2 O', 'CYS 2 SG', 'CYS 2 OXT'];

test.each([
  [
    'oons',
    [-0.132, 0.008, 0.427, -0.038, -0.008, -0.172, 0, -0.132, -0.038, -0.021, -0.038],
    [1.55, 2, 1.55, 1.4, 1.75, 1.4, 0, 1.55, 1.4, 2, 1.4],
  ],
  [
    'wwe',
    [-0.186, 0.012, 0.012, -0.116, 0.012, -0.116, 0, -0.116, -0.175, -0.018, -0.175],
    [1.5, 2, 1.5, 1.4, 1.85, 1.4, 0, 1.5, 1.4, 1.85, 1.4],
  ],
])('%s gives a peptide with charged ends the values of Table I', (set, sigmas, radii) => {
  const found = solvationParameters(molecule(PEPTIDE), { set, probe: 0 });
  expect([[...found.sigmas], [...found.accessibleRadii], found.warnings]).toEqual([sigmas, radii, []]);
});

test('a hydrogen of a united atom takes no probe either', () => {
  expect(solvationParameters(molecule(PEPTIDE), { set: 'wwe' }).accessibleRadii[6]).toBe(0);
});

test('APOLAR counts a disulfide as nonpolar, and a thiol not', () => {
  const cysteines = molecule(['CYS 1 SG', 'CYS 2 SG', 'CYS 3 SG'], { 2: 2.05 });
  expect([...solvationParameters(cysteines, { set: 'apolar' }).sigmas]).toEqual([0.025, 0, 0.025]);
});

test('a type outranks its element, and that the set; strangers are named once', () => {
  const atoms = molecule(['PHE 1 CB', 'PHE 1 CZ', 'LIG 2 N1', 'ZN 3 ZN Zn']);
  const { sigmas, warnings } = solvationParameters(atoms, {
    set: 'wwe',
    sigmas: { C: 1, 'aromatic-c': 2 },
    surfaceTension: 3,
  });
  expect([...sigmas]).toEqual([1, 2, -0.116, 3]);
  expect(warnings).toEqual([expect.stringContaining('2 atoms (in LIG, ZN)')]);
});
