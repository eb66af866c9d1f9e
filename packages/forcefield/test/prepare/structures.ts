// Structures as lists of atoms, which are easy to damage on purpose.
import { readFileSync } from 'node:fs';
import { readStructure, WHOLE_MODEL } from '@solvkit/io';
import { prepareMolecule } from '../../src';

function toAtoms({ positions, labels, charges, radii }) {
  return labels.names.map((name, i) => ({
    name,
    element: labels.elements[i],
    residue: labels.residueNames[i],
    number: labels.residueNumbers[i],
    code: labels.insertionCodes[i],
    chain: labels.chains[i],
    at: [...positions.subarray(3 * i, 3 * i + 3)],
    charge: charges?.[i],
    radius: radii?.[i],
  }));
}

export function toColumns(atoms) {
  const column = (key) => atoms.map((atom) => atom[key]);
  return {
    positions: Float64Array.from(column('at').flat()),
    labels: {
      names: column('name'),
      elements: column('element'),
      residueNames: column('residue'),
      residueNumbers: Int32Array.from(column('number')),
      insertionCodes: column('code'),
      chains: column('chain'),
    },
  };
}

export const read = async (path) => toAtoms(await readStructure(readFileSync(path), path, WHOLE_MODEL));
export const heavyOnly = (atoms) => atoms.filter(({ element }) => element !== 'H');
export const find = (atoms, number, name) => atoms.find((atom) => atom.number === number && atom.name === name);
export const apart = (a, b) => Math.hypot(...a.at.map((x, k) => x - b.at[k]));
export const chargeOf = (atoms) => Math.round(1e3 * atoms.reduce((sum, { charge }) => sum + charge, 0)) / 1e3 + 0;

export const hetero = (residue, number, name, element, at) => ({
  residue,
  number,
  name,
  element,
  at,
  code: '',
  chain: '',
});

export function prepare(atoms, options = {}) {
  const molecule = prepareMolecule(toColumns(atoms), options);
  return {
    atoms: toAtoms(molecule),
    notes: molecule.warnings.join('\n'),
    states: molecule.residues.map(({ state }) => state),
  };
}
