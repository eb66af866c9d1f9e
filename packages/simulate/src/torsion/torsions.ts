// The bonds that can turn, and their names.
import { describeResidue } from '../mechanics/topology';
import type { Topology } from '../mechanics/topology';
import { dihedralOf } from '../vectors';

export interface Torsion {
  /** phi, psi, omega (to the next residue), chi1 and on, or rotor for one that turns only hydrogens. */
  readonly kind: string;
  /** The four atoms that define it. The second gives its residue. */
  readonly atoms: readonly [number, number, number, number];
  /** In radians, in the structure as given. */
  readonly angle: number;
  /** As in "psi of TRP A 6". */
  readonly name: string;
}

const BACKBONE: Readonly<Record<string, string>> = { 'N CA': 'phi', 'CA C': 'psi', 'C N': 'omega' };
const GREEK = 'ABGDEZH';

/** Whether a bond is in a ring of one residue. */
function inRing({ bonded, residues }: Topology, from: number, to: number): boolean {
  const reached = new Set([from]);
  for (const i of reached)
    for (const j of bonded[i]) if (residues[j] === residues[from] && !(i === from && j === to)) reached.add(j);
  return reached.has(to);
}

export const isClosure = ({ closures }: Topology, i: number, j: number): boolean =>
  closures.some(([a, b]) => (a === i && b === j) || (a === j && b === i));

/** Every bond that has atoms beyond both ends and is in no ring. Proline so has no phi. */
export function findTorsions(topology: Topology): Torsion[] {
  const { positions, labels, bonded, residues } = topology;
  const { names, elements } = labels;
  // IUPAC's choice of the outer atoms: along the backbone, or else the heavy atom of the first name.
  const rank = (i: number) =>
    `${Number(elements[i] === 'H')}${Number(!['N', 'CA', 'C'].includes(names[i]))}${names[i].slice(1)}${names[i] === 'C' ? '~' : ''}`;
  const beyond = (i: number, other: number) =>
    bonded[i].filter((j) => j !== other).sort((j, k) => (rank(j) < rank(k) ? -1 : 1))[0];
  const outward = (i: number, j: number) =>
    `${names[i]} ${names[j]}` in BACKBONE ||
    (!(`${names[j]} ${names[i]}` in BACKBONE) &&
      (GREEK.indexOf(names[i][1]) - GREEK.indexOf(names[j][1]) || i - j) < 0);
  return bonded.flatMap((partners, i) =>
    partners.flatMap((j) => {
      if (!outward(i, j) || partners.length < 2 || bonded[j].length < 2) return [];
      if (isClosure(topology, i, j) || (residues[i] === residues[j] && inRing(topology, i, j))) return [];
      const atoms = [beyond(i, j), i, j, beyond(j, i)] as const;
      const light = elements[atoms[0]] === 'H' || elements[atoms[3]] === 'H';
      const kind = light
        ? 'rotor'
        : (BACKBONE[`${names[i]} ${names[j]}`] ?? `chi${Math.max(1, GREEK.indexOf(names[j][1]))}`);
      const name = `${light ? `${names[i]}–${names[j]}` : kind} of ${describeResidue(labels, i)}`;
      return [{ kind, atoms, angle: dihedralOf(positions, atoms), name }];
    }),
  );
}
