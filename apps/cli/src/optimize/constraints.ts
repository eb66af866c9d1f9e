// From flags to the optimiser's constraints.
import type { Constraint } from '@solvkit/charge-optim';
import { InputError } from '@solvkit/core';
import type { Molecule } from '@solvkit/core';
import { selectAtoms } from '@solvkit/io';

/** A flag's value for some atoms, or for all, with the words that it came from. */
export interface Selected<Value> {
  readonly text: string;
  readonly selection?: string;
  readonly value: Value;
}

export interface Limits {
  readonly lower?: number;
  readonly upper?: number;
}

export interface ConstraintFlags {
  readonly netCharge?: number;
  readonly bounds?: readonly Selected<Limits>[];
  readonly groupCharge?: readonly Selected<number>[];
  readonly equivalent?: readonly string[];
  readonly fix?: readonly string[];
}

/** Each is named as the user wrote it. Selections pick among the ligand's atoms. */
export function constraintsFrom(flags: ConstraintFlags, complex: Molecule, ligand: Int32Array): Constraint[] {
  const { netCharge, bounds = [], groupCharge = [], equivalent = [], fix = [] } = flags;
  const inLigand = new Set(ligand);
  const on = (flag: string, text: string, selection?: string) => {
    const name = `${flag} ${/\s/.test(text) ? JSON.stringify(text) : text}`;
    if (selection === undefined) return { name };
    const atoms = selectAtoms(complex, selection).filter((atom) => inLigand.has(atom));
    if (atoms.length === 0) throw new InputError(`${name} names no atom of the ligand`);
    return { name, atoms };
  };
  return [
    ...(netCharge === undefined
      ? []
      : [{ kind: 'sum', ...on('--net-charge', String(netCharge)), charge: netCharge } as const]),
    ...groupCharge.map(
      ({ text, selection, value }) =>
        ({ kind: 'sum', ...on('--group-charge', text, selection), charge: value }) as const,
    ),
    ...equivalent.map((text) => ({ kind: 'equal', ...on('--equivalent', text, text) }) as const),
    ...bounds.map(
      ({ text, selection, value }) => ({ kind: 'bounds', ...on('--bounds', text, selection), ...value }) as const,
    ),
    ...fix.map((text) => ({ kind: 'fixed', ...on('--fix', text, text) }) as const),
  ];
}
