import { byNames, residueKind } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { ionElement } from './elements';
import { HETATM } from './sites';
import type { AtomRecords } from './sites';

export const [POLYMER, LIGAND, WATER] = [0, 1, 2];

/** The backbone atoms that join a residue to the next, in proteins and nucleic acids. */
const LINKS = new Map([
  ['C', 'N'],
  ["O3'", 'P'],
  ['O3*', 'P'],
]);

/** Longer than any such bond, in Å, and shorter than any contact. */
const BOND = 2;

/**
 * Whether each atom is in a polymer, a ligand or ion, or water. A HETATM residue is in a polymer if the file says so,
 * or if its backbone is bonded to a neighbour that is, as selenomethionine's is.
 */
export function atomRoles({ positions, flags }: AtomRecords, labels: AtomLabels): Uint8Array {
  const { names, residueNames, residueNumbers, chains, insertionCodes } = labels;
  const byName = byNames((_, residue) =>
    residueKind(residue) === 'water' ? WATER : ionElement(residue) ? LIGAND : POLYMER,
  );
  const starts: number[] = [];
  const roles: number[] = [];
  for (let i = 0; i < flags.length; i++) {
    const role = i > 0 && residueNames[i] === residueNames[i - 1] ? -1 : byName('', residueNames[i]);
    const samePlace =
      i > 0 &&
      residueNumbers[i] === residueNumbers[i - 1] &&
      flags[i] === flags[i - 1] &&
      chains[i] === chains[i - 1] &&
      insertionCodes[i] === insertionCodes[i - 1];
    if (samePlace && role <= POLYMER && (role < 0 || roles[roles.length - 1] !== WATER)) continue;
    starts.push(i);
    roles.push(byName('', residueNames[i]) || (flags[i] === HETATM ? LIGAND : POLYMER));
  }
  starts.push(flags.length);

  /** Whether a residue's backbone is bonded to the next one's. */
  const linked = (residue: number) =>
    [...LINKS].some(([tail, head]) => {
      const find = (name: string, from: number, to: number) => {
        while (from < to && names[from] !== name) from++;
        return from < to ? 3 * from : NaN;
      };
      const a = find(tail, starts[residue], starts[residue + 1]);
      const b = find(head, starts[residue + 1], starts[residue + 2]);
      return Math.hypot(...[0, 1, 2].map((axis) => positions[a + axis] - positions[b + axis])) < BOND;
    });
  for (let r = 1; r < roles.length; r++)
    if (roles[r] === LIGAND && roles[r - 1] === POLYMER && linked(r - 1)) roles[r] = POLYMER;
  for (let r = roles.length - 2; r >= 0; r--)
    if (roles[r] === LIGAND && roles[r + 1] === POLYMER && linked(r)) roles[r] = POLYMER;
  const perAtom = new Uint8Array(flags.length);
  roles.forEach((role, r) => role !== POLYMER && perAtom.fill(role, starts[r], starts[r + 1]));
  return perAtom;
}
