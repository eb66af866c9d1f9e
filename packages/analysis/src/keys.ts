import type { AtomLabels } from '@solvkit/core';
import type { Column } from '@solvkit/io';

const at = <Value>(column: ArrayLike<Value>, atoms: Int32Array): Value[] => {
  const values = new Array<Value>(atoms.length);
  for (let row = 0; row < atoms.length; row++) values[row] = column[atoms[row]];
  return values;
};

export const firstIndices = (count: number): Int32Array => new Int32Array(count).map((_, index) => index);

/** The columns that say which residue each of these atoms is in. */
export function residueKeys(labels: AtomLabels, atoms: Int32Array): Column[] {
  return [
    { name: 'chain', title: 'Chain', values: at(labels.chains, atoms) },
    { name: 'residue', title: 'Residue', values: at(labels.residueNames, atoms) },
    { name: 'number', title: 'Number', values: at(labels.residueNumbers, atoms) },
    { name: 'insertionCode', title: 'Insertion', values: at(labels.insertionCodes, atoms) },
  ];
}

/** The columns that say which each of these atoms is. */
export function atomKeys(labels: AtomLabels | undefined, atoms: Int32Array): Column[] {
  const index = { name: 'atom', title: 'Atom', values: atoms };
  return labels
    ? [index, ...residueKeys(labels, atoms), { name: 'name', title: 'Name', values: at(labels.names, atoms) }]
    : [index];
}
