import { InputError } from './errors';

/** Balls as flat arrays, in Å: `positions` holds x, y, z of each. */
export interface Balls {
  readonly positions: Float64Array;
  readonly radii: Float64Array;
}

/** Point charges as flat arrays: x, y, z of each in Å, and its charge in e. */
export interface PointCharges {
  readonly positions: Float64Array;
  readonly charges: Float64Array;
}

/** Who each atom is: one entry per atom in every column. Text that a file lacks is empty. */
export interface AtomLabels {
  readonly names: readonly string[];
  /** Symbols as chemists write them: C, Se. */
  readonly elements: readonly string[];
  readonly residueNames: readonly string[];
  readonly residueNumbers: Int32Array;
  readonly insertionCodes: readonly string[];
  readonly chains: readonly string[];
  /** 1 for an atom of a ligand, an ion or water, and 0 for one of a polymer, modified residues included. */
  readonly hetero?: Uint8Array;
}

/** Atoms as solvers take them: with van der Waals radii and, if known, charges in e. */
export interface Molecule extends Balls {
  readonly charges?: Float64Array;
  readonly labels?: AtomLabels;
  /** The file and the options that it was read with, as the fields of a problem's solute. Results repeat them. */
  readonly origin?: Readonly<Record<string, string | number | boolean>>;
}

/** The largest coordinate and radius, in Å, the largest charge, in e, and the most atoms that solvkit reads. */
export const LIMITS = { coordinate: 1e7, radius: 1e4, charge: 1e6, atoms: 1e7 } as const;

/** "atom 17", or "atom 17 (CB of ILE A 3)" if it has labels. Atoms count from 0. */
export function describeAtom({ labels }: { readonly labels?: AtomLabels }, atom: number): string {
  if (!labels) return `atom ${atom}`;
  const { names, residueNames, chains, residueNumbers, insertionCodes } = labels;
  const residue = [residueNames[atom], chains[atom], `${residueNumbers[atom]}${insertionCodes[atom]}`];
  return `atom ${atom} (${names[atom]} of ${residue.filter(Boolean).join(' ')})`;
}

/** Throws an `InputError` unless the arrays fit together and every number is finite and within `LIMITS`. */
export function checkAtoms(atoms: Atoms): void {
  const { positions, radii, charges } = atoms;
  const check = (what: string, values: Float64Array, perAtom: number, min: number, max: number) => {
    if (3 * values.length !== perAtom * positions.length) {
      throw new InputError(
        `${positions.length} coordinates need ${positions.length / 3} ${what} values, not ${values.length}`,
      );
    }
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= min && values[i] <= max) continue;
      const atom = describeAtom(atoms, Math.floor(i / perAtom));
      throw new InputError(`${atom} has a ${what} of ${values[i]}; it must be from ${min} to ${max}`);
    }
  };
  if (positions.length % 3 !== 0) throw new InputError(`${positions.length} coordinates are not rows of x, y, z`);
  check('coordinate', positions, 3, -LIMITS.coordinate, LIMITS.coordinate);
  if (radii) check('radius', radii, 1, 0, LIMITS.radius);
  if (charges) check('charge', charges, 1, -LIMITS.charge, LIMITS.charge);
}

/** The first atom of each residue, and last the number of atoms. A residue is a run of atoms with the same labels. */
export function residueStarts({ chains, residueNumbers, insertionCodes, residueNames }: AtomLabels): Int32Array {
  const starts: number[] = [];
  for (let i = 0; i < chains.length; i++) {
    const same =
      i > 0 &&
      residueNumbers[i] === residueNumbers[i - 1] &&
      residueNames[i] === residueNames[i - 1] &&
      chains[i] === chains[i - 1] &&
      insertionCodes[i] === insertionCodes[i - 1];
    if (!same) starts.push(i);
  }
  starts.push(chains.length);
  return new Int32Array(starts);
}

/** The columns that say where and who atoms are, with or without radii. */
export type Atoms = Partial<Molecule> & Pick<Molecule, 'positions'>;

/** The atoms at these indices, in that order, as new arrays. Anything else in `all` is carried over unchanged. */
export function takeAtoms<All extends Atoms>(all: All, atoms: Int32Array): All {
  const count = atoms.length;
  const into = <Column extends { [atom: number]: unknown }>(taken: Column, column: Readonly<Column>) => {
    for (let i = 0; i < count; i++) taken[i] = column[atoms[i]];
    return taken;
  };
  const texts = (column: readonly string[]) => into(new Array<string>(count), column);
  const positions = new Float64Array(3 * count);
  for (let i = 0; i < count; i++)
    for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = all.positions[3 * atoms[i] + axis];
  const { radii, charges, labels } = all;
  return {
    ...all,
    positions,
    ...(radii && { radii: into<Float64Array>(new Float64Array(count), radii) }),
    ...(charges && { charges: into<Float64Array>(new Float64Array(count), charges) }),
    ...(labels && {
      labels: {
        names: texts(labels.names),
        elements: texts(labels.elements),
        residueNames: texts(labels.residueNames),
        residueNumbers: into<Int32Array>(new Int32Array(count), labels.residueNumbers),
        insertionCodes: texts(labels.insertionCodes),
        chains: texts(labels.chains),
        ...(labels.hetero && { hetero: into<Uint8Array>(new Uint8Array(count), labels.hetero) }),
      },
    }),
  };
}
