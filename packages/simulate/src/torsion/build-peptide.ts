import { InputError } from '@solvkit/core';
import { prepareMolecule } from '@solvkit/forcefield';
import type { PreparedMolecule, PrepareOptions } from '@solvkit/forcefield';
import { DEGREE, minus, normalised, scaled, sumOf, turned, wedge } from '../vectors';
import type { Vector } from '../vectors';
import { chooseResidues, HELIX } from './choose';

export interface PeptideOptions extends Pick<PrepareOptions, 'ph' | 'states'> {
  /** The residues, counted from 1, that start as a helix, as in 2-8,12-18. The others are extended. */
  readonly helices?: string;
  /** φ and ψ of each residue, in degrees, in place of those. Proline's ring needs a φ near −65°. */
  readonly angles?: readonly (readonly [phi: number, psi: number])[];
}

const LETTERS = 'ARNDCQEGHILKMFPSTWYV';
const RESIDUES = 'ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL'.split(' ');
const LONGEST = 400;

/** In degrees. Proline's φ is the one at which its template's nitrogen is planar. */
const EXTENDED = { phi: -135, psi: 135, prolinePhi: -65 };

/** Each atom's bond to the one before it, in Å, and their angle with the one before that (Engh & Huber 1991). */
const GEOMETRY = { N: [1.329, 116.2], CA: [1.458, 121.7], C: [1.525, 111.2], O: [1.231, 120.8] } as const;

/** The atom after the last three, at this dihedral angle in degrees. */
function next(chain: readonly Vector[], name: keyof typeof GEOMETRY, dihedral: number): Vector {
  const [[a, b, c], [length, angle]] = [chain.slice(-3), GEOMETRY[name]];
  const axis = normalised(minus(c, b));
  const bent = turned(axis, normalised(wedge(minus(b, a), axis)), (180 - angle) * DEGREE);
  return sumOf(c, scaled(turned(bent, axis, dihedral * DEGREE), length));
}

/** Chain A of a peptide with charged ends, trans bonds and standard geometry, from its one-letter codes. */
export function buildPeptide(sequence: string, { helices, angles, ...options }: PeptideOptions = {}): PreparedMolecule {
  const letters = sequence.replace(/\s/g, '');
  if (letters.length < 2 || letters.length > LONGEST)
    throw new InputError(`a sequence must have from 2 to ${LONGEST} residues, not ${letters.length}`);
  const residues = [...letters].map((letter, k) => {
    const name = /[a-z]/i.test(letter) && RESIDUES[LETTERS.indexOf(letter.toUpperCase())];
    if (!name)
      throw new InputError(`letter ${k + 1} of the sequence, ${JSON.stringify(letter)}, is not one of ${LETTERS}`);
    return name;
  });
  if (angles && !(angles.length === residues.length && angles.every((pair) => Number.isFinite(pair[0] + pair[1]))))
    throw new InputError(`angles must hold φ and ψ for each of the ${residues.length} residues`);
  const names = residues.flatMap(() => ['N', 'CA', 'C', 'O']);
  const labels = {
    names,
    elements: names.map((name) => name[0]),
    residueNames: names.map((_, i) => residues[i >> 2]),
    residueNumbers: Int32Array.from(names, (_, i) => (i >> 2) + 1),
    insertionCodes: names.map(() => ''),
    chains: names.map(() => 'A'),
  };
  const isHelical = helices === undefined ? () => false : chooseResidues(helices, labels, 'helices');
  const chain: Vector[] = [
    [-2, 1, 0],
    [-1.3, 0, 0],
    [0, 0, 0],
  ];
  const positions = residues.flatMap((residue, k) => {
    const usual = isHelical(4 * k) ? HELIX : EXTENDED;
    const [phi, psi] = angles?.[k] ?? [residue === 'PRO' ? EXTENDED.prolinePhi : usual.phi, usual.psi];
    chain.push(next(chain, 'CA', 180));
    chain.push(next(chain, 'C', phi));
    const atoms = [...chain.slice(-3), next(chain, 'O', psi + 180)];
    chain.push(next(chain, 'N', psi));
    return atoms.flat();
  });
  return { ...prepareMolecule({ positions: Float64Array.from(positions), labels }, options), warnings: [] };
}
