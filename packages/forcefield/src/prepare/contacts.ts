// A score for how two atoms that are not bonded get on. Lower is better, and a good hydrogen bond is −1.
import { isMetal } from './model';
import type { Atom } from './model';
import { distance, dot, minus } from './vectors';
import type { Vector } from './vectors';

/** Beyond this distance, in Å, every score is zero. */
export const RANGE = 3.4;

type Role = 'polarHydrogen' | 'hydrogen' | 'acceptor' | 'donor' | 'both' | 'metal' | 'other';

/** An atom in one arrangement of its group. */
export interface Site {
  readonly at: Vector;
  readonly role: Role;
  /** Half the distance at which two of its kind begin to clash, in Å. */
  readonly size: number;
  /** Where a hydrogen's heavy atom is. */
  readonly base?: Vector;
}

const SIZES: Record<string, number> = { C: 1.6, N: 1.45, O: 1.35, S: 1.7 };

/** The nitrogens that can have a free lone pair: histidine's, and those in the rings of bases. */
const hasLonePair = ({ name, group }: Atom) =>
  group.residue === 'HIS'
    ? name !== 'N'
    : /^D?[AG]$/.test(group.residue ?? '')
      ? /^N[137]$/.test(name)
      : /^D?C$/.test(group.residue ?? '') && name === 'N3';

/** @param protonated whether a heavy atom carries a hydrogen */
export function siteOf(atom: Atom, protonated: boolean, at = atom.at, base = atom.parent?.at): Site {
  const { element, parent } = atom;
  if (parent)
    return parent.element !== 'C' && /^[NOS]$/.test(parent.element)
      ? { at, role: 'polarHydrogen', size: 0.8, base }
      : { at, role: 'hydrogen', size: 1.05 };
  if (isMetal(atom)) return { at, role: 'metal', size: 1.2 };
  let role: Role = 'other';
  if (element === 'O') role = protonated ? 'both' : 'acceptor';
  else if (element === 'N') role = protonated ? 'donor' : hasLonePair(atom) ? 'acceptor' : 'other';
  else if (atom.group.ionCharge) role = 'acceptor';
  return { at, role, size: SIZES[element] ?? 1.7 };
}

const accepts = ({ role }: Site) => role === 'acceptor' || role === 'both';
const donates = ({ role }: Site) => role === 'donor' || role === 'both';
const overlap = (limit: number, d: number) => (d < limit ? ((limit - d) / 0.5) ** 2 : 0);

/** Best up to 2 Å and in line, gone at 2.8 Å or at a right angle. */
function hydrogenBond(hydrogen: Site, acceptor: Site, d: number): number {
  const bond = minus(hydrogen.at, hydrogen.base ?? hydrogen.at);
  const cosine = dot(bond, minus(acceptor.at, hydrogen.at)) / (d * Math.sqrt(dot(bond, bond)) || 1);
  return overlap(1.5, d) - Math.min(1, Math.max(0, (2.8 - d) / 0.8)) * Math.max(0, cosine) ** 2;
}

/** The part of the score that depends on which of the two is which, if there is one. */
function directed(a: Site, b: Site, d: number): number | undefined {
  if (a.role === 'polarHydrogen' && accepts(b)) return hydrogenBond(a, b, d);
  if (a.role === 'metal' && accepts(b)) return d < 2.8 ? -2 : 0;
  if (a.role === 'metal' && b.role === 'polarHydrogen') return overlap(2.6, d);
  return donates(a) && accepts(b) ? overlap(2.5, d) : undefined;
}

export function score(a: Site, b: Site): number {
  const d = distance(a.at, b.at);
  if (d >= RANGE) return 0;
  const special = directed(a, b, d) ?? directed(b, a, d);
  if (special !== undefined) return special;
  // Like charges repel well before they touch.
  const repulsion =
    a.role !== b.role
      ? 0
      : a.role === 'polarHydrogen'
        ? 0.3 * overlap(2.4, d)
        : a.role === 'acceptor'
          ? 0.3 * overlap(3.3, d)
          : 0;
  return repulsion + overlap(a.size + b.size, d);
}
