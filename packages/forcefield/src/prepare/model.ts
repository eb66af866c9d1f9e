// The molecule while it is being prepared: small objects that are easy to add to and to move.
import type { AtomLabels } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import type { End, Parameters } from './parameters';
import type { Vector } from './vectors';

export interface Atom {
  readonly name: string;
  readonly element: string;
  at: Vector;
  readonly group: Group;
  /** A hydrogen's heavy atom. */
  readonly parent?: Atom;
  /** It comes from the file, and was not built. */
  readonly observed: boolean;
  /** For an atom that has no template. */
  readonly parameters?: Parameters;
}

/** A residue, a ligand or an ion. */
export interface Group {
  /** As the file has it. */
  readonly name: string;
  readonly chain: string;
  readonly number: number;
  readonly insertionCode: string;
  heavy: Atom[];
  hydrogens: Atom[];
  /** The name of its template, if it has one. */
  residue?: string;
  /** Its protonation state. A neutral histidine's is HIS until its tautomer is chosen. */
  state?: string;
  /** The groups that its backbone is bonded to. */
  previous?: Group;
  next?: Group;
  ends: End[];
  /** Set for a single-atom ion. */
  ionCharge?: number;
}

export type Residue = Group & { residue: string };

export const isResidue = (group: Group): group is Residue => group.residue !== undefined;
export const isHydrogen = (element: string): boolean => element === 'H' || element === 'D';
export const isMetal = ({ group }: Atom): boolean => (group.ionCharge ?? 0) > 0;
export const atomNamed = (group: Group | undefined, name: string): Atom | undefined =>
  group?.heavy.find((atom) => atom.name === name);

/** "HIS A 57". */
export const describe = ({ name, chain, number, insertionCode }: Group): string =>
  [name, chain, `${number}${insertionCode}`].filter(Boolean).join(' ');

/** Consecutive atoms of one residue number make a group. */
export function splitGroups(positions: Float64Array, labels: AtomLabels): Group[] {
  const groups: Group[] = [];
  for (let i = 0; i < labels.names.length; i++) {
    const name = labels.residueNames[i];
    const chain = labels.chains[i];
    const number = labels.residueNumbers[i];
    const insertionCode = labels.insertionCodes[i];
    let group = groups.at(-1);
    if (
      group?.number !== number ||
      group.name !== name ||
      group.chain !== chain ||
      group.insertionCode !== insertionCode
    ) {
      groups.push((group = { name, chain, number, insertionCode, heavy: [], hydrogens: [], ends: [] }));
    }
    const light = isHydrogen(labels.elements[i]);
    const at: Vector = [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]];
    (light ? group.hydrogens : group.heavy).push({
      name: labels.names[i],
      element: light ? 'H' : labels.elements[i],
      at,
      group,
      observed: true,
    });
  }
  return groups;
}

export function positionsOf(atoms: readonly Pick<Atom, 'at'>[]): Float64Array {
  const positions = new Float64Array(3 * atoms.length);
  for (let i = 0; i < atoms.length; i++) for (let k = 0; k < 3; k++) positions[3 * i + k] = atoms[i].at[k];
  return positions;
}

/** A search for the atoms within `range` of a point, or less if it says so, where they stand now. */
export function neighbourhood<T extends Pick<Atom, 'at'>>(
  atoms: readonly T[],
  range: number,
): (point: Vector, within?: number) => T[] {
  const index = new BallIndex({ positions: positionsOf(atoms), radii: new Float64Array(atoms.length).fill(range / 2) });
  return (point, within = range) => {
    const { count, balls } = index.search(point[0], point[1], point[2], within - range / 2);
    const found = [];
    for (let k = 0; k < count; k++) found.push(atoms[balls[k]]);
    return found;
  };
}
