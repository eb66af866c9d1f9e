// The little language in which users name torsions and restrain them.
import { InputError } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { DEGREE, wrapAngle } from '../vectors';
import type { Torsion } from './torsions';

/** A flat-bottomed well, in radians. */
export interface Restraint {
  readonly torsion: Torsion;
  readonly middle: number;
  readonly halfWidth: number;
}

const KINDS = new Map<string, RegExp>([
  ['all', /./],
  ['backbone', /^p[hs]i$/],
  ['side', /^(chi|rotor)/],
  ['chi', /^chi/],
  ...['phi', 'psi', 'omega', 'chi1', 'chi2', 'chi3', 'chi4', 'chi5', 'rotor'].map(
    (kind) => [kind, new RegExp(`^${kind}$`)] as const,
  ),
]);

/** In degrees: the middles of the ranges of Mumenthaler & Braun (1995), and half their width. */
export const HELIX = { phi: -57, psi: -47, halfWidth: 15 } as const;

/** So many residues in a row with both angles this near those, in degrees, are a helix. */
const FOUND = { residues: 4, within: 35 };

const groupsOf = (text: string) => text.split(/[\s;]+/).filter(Boolean);

/** A test of atoms, from text like 2-8,A:12-18,20. */
export function chooseResidues(
  text: string,
  { chains, residueNumbers }: Pick<AtomLabels, 'chains' | 'residueNumbers'>,
  option: string,
): (atom: number) => boolean {
  const tests = text.split(',').map((part) => {
    const [, chain, first, last = first] = /^(?:(\w+):)?(-?\d+)(?:-(-?\d+))?$/.exec(part.trim()) ?? [];
    if (first === undefined || Number(last) < Number(first))
      throw new InputError(
        `${option}: ${JSON.stringify(part)} is not a residue or a range of them, like 7, 2-8 or A:2-8`,
      );
    const test = (atom: number) =>
      (chain ?? chains[atom]) === chains[atom] &&
      residueNumbers[atom] >= Number(first) &&
      residueNumbers[atom] <= Number(last);
    if (!chains.some((_, atom) => test(atom))) throw new InputError(`${option}: there is no residue ${part}`);
    return test;
  });
  return (atom) => tests.some((test) => test(atom));
}

/** From groups of KINDS[@RESIDUES], like "phi,psi@9-11 chi1". */
export function chooseTorsions(
  text: string,
  torsions: readonly Torsion[],
  labels: AtomLabels,
  option: string,
): Torsion[] {
  if (groupsOf(text).length === 0) throw new InputError(`${option} names no torsions`);
  const chosen = groupsOf(text).flatMap((group) => {
    const [kinds, ...where] = group.split('@');
    const patterns = kinds.split(',').map((kind) => {
      const pattern = KINDS.get(kind);
      if (!pattern)
        throw new InputError(`${option}: ${JSON.stringify(kind)} is not one of ${[...KINDS.keys()].join(', ')}`);
      return pattern;
    });
    const wanted = where.length > 0 ? chooseResidues(where.join('@'), labels, option) : () => true;
    const found = torsions.filter(
      ({ kind, atoms }) => wanted(atoms[1]) && patterns.some((pattern) => pattern.test(kind)),
    );
    if (found.length === 0) throw new InputError(`${option}: no torsion that can turn is ${group}`);
    return found;
  });
  const set = new Set(chosen);
  return torsions.filter((torsion) => set.has(torsion));
}

/** From groups of TORSIONS=LOW..HIGH, in degrees. */
export function chooseRestraints(text: string, torsions: readonly Torsion[], labels: AtomLabels): Restraint[] {
  return groupsOf(text).flatMap((group) => {
    const [, which, ...ends] = /^([^=]+)=(-?\d+(?:\.\d+)?)\.\.(-?\d+(?:\.\d+)?)$/.exec(group) ?? [];
    const [low, high] = ends.map((end) => Number(end) * DEGREE);
    if (!(high >= low && high - low < 2 * Math.PI))
      throw new InputError(
        `restraints: ${JSON.stringify(group)} must be like phi@2-8=-72..-42, rising, and less than a turn wide`,
      );
    return chooseTorsions(which, torsions, labels, 'restraints').map((torsion) => ({
      torsion,
      middle: (low + high) / 2,
      halfWidth: (high - low) / 2,
    }));
  });
}

const helical = (torsion: Torsion): Restraint => ({
  torsion,
  middle: HELIX[torsion.kind as 'phi' | 'psi'] * DEGREE,
  halfWidth: HELIX.halfWidth * DEGREE,
});

/** The residues that are in helices, in the form of `chooseResidues`. */
export function findHelices(torsions: readonly Torsion[], { chains, residueNumbers }: AtomLabels): string {
  const residues = new Map<string, { chain: string; number: number; fits: boolean }>();
  for (const torsion of torsions.filter(({ kind }) => kind === 'phi' || kind === 'psi')) {
    const [chain, number] = [chains[torsion.atoms[1]], residueNumbers[torsion.atoms[1]]];
    const fits = Math.abs(wrapAngle(torsion.angle - helical(torsion).middle)) < FOUND.within * DEGREE;
    residues.set(`${chain} ${number}`, {
      chain,
      number,
      fits: fits && residues.get(`${chain} ${number}`)?.fits !== false,
    });
  }
  const runs: { chain: string; first: number; last: number }[] = [];
  for (const { chain, number } of [...residues.values()].filter(({ fits }) => fits)) {
    const run = runs.at(-1);
    if (run?.chain === chain && run.last === number - 1) run.last = number;
    else runs.push({ chain, first: number, last: number });
  }
  const helices = runs.filter(({ first, last }) => last - first + 1 >= FOUND.residues);
  if (helices.length === 0) throw new InputError('helices: the structure has none to find; name their residues');
  return helices.map(({ chain, first, last }) => `${chain && `${chain}:`}${first}-${last}`).join();
}

export function helixRestraints(residues: string, torsions: readonly Torsion[], labels: AtomLabels): Restraint[] {
  const wanted = chooseResidues(residues, labels, 'helices');
  return torsions.filter(({ kind, atoms }) => (kind === 'phi' || kind === 'psi') && wanted(atoms[1])).map(helical);
}
