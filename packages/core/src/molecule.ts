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
}

/** Atoms as solvers take them: with van der Waals radii and, if known, charges in e. */
export interface Molecule extends Balls {
  readonly charges?: Float64Array;
  readonly labels?: AtomLabels;
}

/** The largest coordinate and radius, in Å, and the largest charge, in e, that solvkit accepts. */
export const LIMITS = { coordinate: 1e7, radius: 1e4, charge: 1e6 } as const;

/** "atom 17", or "atom 17 (CB of ILE A 3)" if it has labels. Atoms count from 0. */
export function describeAtom({ labels }: { readonly labels?: AtomLabels }, atom: number): string {
  if (!labels) return `atom ${atom}`;
  const { names, residueNames, chains, residueNumbers, insertionCodes } = labels;
  const residue = [residueNames[atom], chains[atom], `${residueNumbers[atom]}${insertionCodes[atom]}`];
  return `atom ${atom} (${names[atom]} of ${residue.filter(Boolean).join(' ')})`;
}

/** Throws an `InputError` unless the arrays fit together and every number is finite and within `LIMITS`. */
export function checkAtoms(atoms: Partial<Molecule> & Pick<Molecule, 'positions'>): void {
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
