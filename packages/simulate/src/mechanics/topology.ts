import { checkAtoms, describeAtom, InputError, residueStarts } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { minus, norm, pointAt } from '../vectors';

/** Named atoms, with all their hydrogens, as `prepareMolecule` and `buildPeptide` give them. */
export interface NamedAtoms {
  readonly positions: Float64Array;
  readonly labels: AtomLabels;
}

export interface Topology extends NamedAtoms {
  /** The atoms bonded to each, in rising order. */
  readonly bonded: readonly (readonly number[])[];
  /** The residue of each atom, counted from 0. */
  readonly residues: Int32Array;
  /** The bonds that close a ring of several residues: disulfides, and the last of a cyclic peptide. */
  readonly closures: readonly (readonly [number, number])[];
}

/** Without a cutoff, the list of pairs takes 200 MB at this size. */
const MOST_ATOMS = 10000;

/** Two heavy atoms of a residue are bonded within the sum of these, in Å. */
const REACH: Readonly<Record<string, number>> = { S: 1.25, Se: 1.35, P: 1.25, Cl: 1.15, Br: 1.3, I: 1.5 };
const USUAL_REACH = 0.93;

/** The longest bonds between residues, in Å, as in `prepareMolecule`. */
const LONGEST = { peptide: 2, disulfide: 2.5 };

/** Bonds go by distance within a residue, and between residues only along the backbone and in disulfides. */
export function topologyOf(atoms: NamedAtoms): Topology {
  const { positions, labels } = atoms;
  checkAtoms({ positions, labels });
  const count = positions.length / 3;
  if (labels?.names.length !== count) throw new InputError('every atom needs a name and a residue');
  if (count === 0 || count > MOST_ATOMS)
    throw new InputError(`there must be from 1 to ${MOST_ATOMS} atoms, not ${count}`);
  const { names, elements } = labels;
  const bonded = names.map((): number[] => []);
  const distance = (i: number, j: number) => norm(minus(pointAt(positions, i), pointAt(positions, j)));
  const bond = (i: number, j: number): [number, number] => {
    if (distance(i, j) < 0.5)
      throw new InputError(`${describeAtom(atoms, i)} lies on top of ${describeAtom(atoms, j)}`);
    bonded[i].push(j);
    bonded[j].push(i);
    return [i, j];
  };
  const reach = (i: number) => REACH[elements[i]] ?? USUAL_REACH;

  const starts = residueStarts(labels);
  const residues = new Int32Array(count);
  const ends = Array.from(starts.subarray(1), (end, residue) => {
    const members = Array.from({ length: end - starts[residue] }, (_, k) => starts[residue] + k);
    const heavy = members.filter((i) => elements[i] !== 'H');
    residues.fill(residue, starts[residue], end);
    for (const i of members) {
      if (elements[i] !== 'H')
        heavy.filter((j) => j < i && distance(i, j) < reach(i) + reach(j)).forEach((j) => bond(j, i));
      else if (heavy.length > 0)
        bond(
          i,
          heavy.reduce((best, j) => (distance(i, j) < distance(i, best) ? j : best)),
        );
    }
    return ['N', 'C'].map((name) => heavy.find((i) => names[i] === name) ?? -1);
  });

  const closures: [number, number][] = [];
  const meet = (before: number, after: number) =>
    after < ends.length &&
    ends[before][1] >= 0 &&
    ends[after][0] >= 0 &&
    distance(ends[before][1], ends[after][0]) < LONGEST.peptide;
  for (let residue = 0, first = 0; residue < ends.length; residue++) {
    if (meet(residue, residue + 1)) bond(ends[residue][1], ends[residue + 1][0]);
    else {
      if (residue > first && meet(residue, first)) closures.push(bond(ends[residue][1], ends[first][0]));
      first = residue + 1;
    }
  }
  const sulfurs = [...names.keys()].filter((i) => names[i] === 'SG' && bonded[i].length === 1);
  for (const i of sulfurs)
    for (const j of sulfurs) if (j < i && distance(i, j) < LONGEST.disulfide) closures.push(bond(j, i));
  for (const partners of bonded) partners.sort((a, b) => a - b);
  return { positions, labels, bonded, residues, closures };
}

/** "TRP A 6", for the residue of an atom. */
export const describeResidue = (
  { residueNames, chains, residueNumbers, insertionCodes }: AtomLabels,
  atom: number,
): string =>
  [residueNames[atom], chains[atom], `${residueNumbers[atom]}${insertionCodes[atom]}`].filter(Boolean).join(' ');
