// The groups that a structure's heavy atoms leave free to turn or flip, and the arrangements that each can take.
import { siteOf } from './contacts';
import type { Site } from './contacts';
import { bondFrame, neighboursOf } from './hydrogens';
import { atomNamed } from './model';
import type { Atom, Residue } from './model';
import { Frame, minus, step } from './vectors';
import type { Vector } from './vectors';

export interface Arrangement {
  /** One for each of the mover's atoms; none for a hydrogen that this tautomer lacks. */
  readonly sites: readonly (Site | undefined)[];
  /** What it costs by itself, in hydrogen bonds. */
  readonly strain: number;
  readonly state?: string;
  readonly flipped?: boolean;
}

export interface Mover {
  readonly atoms: readonly Atom[];
  /** Atoms too few bonds away to count as contacts. */
  readonly bonded: ReadonlySet<Atom>;
  /** The first is how it stands. */
  readonly arrangements: readonly Arrangement[];
}

/** X-rays cannot tell these side chains from their flipped forms: the bond that they flip about, and what moves. */
// prettier-ignore
const FLIPS: Record<string, readonly string[]> = {
  ASN: ['CB', 'CG', 'OD1', 'ND2'], GLN: ['CG', 'CD', 'OE1', 'NE2'], HIS: ['CB', 'CG', 'ND1', 'CD2', 'CE1', 'NE2'],
  ASH: ['CB', 'CG', 'OD1', 'OD2'], GLH: ['CG', 'CD', 'OE1', 'OE2'],
};

/** A flip overrules the structure's authors, and must gain this much. The δ tautomer is the rarer in water. */
const STRAIN = { flip: 0.5, delta: 0.05, eclipsed: 0.1, outOfPlane: 0.8 };

const cos = (degrees: number) => Math.cos((degrees * Math.PI) / 180);

function arrange(atoms: readonly Atom[], move: (point: Vector) => Vector, absent?: string): (Site | undefined)[] {
  return atoms.map((atom) => {
    const protonated = !atom.parent && atoms.some(({ name, parent }) => parent === atom && name !== absent);
    return atom.name === absent
      ? undefined
      : siteOf(atom, protonated, move(atom.at), atom.parent && move(atom.parent.at));
  });
}

function bondedTo(pivot: Atom, anchor: Atom): Set<Atom> {
  const hydrogens = pivot.group.hydrogens.filter(({ parent }) => parent === pivot || parent === anchor);
  return new Set([pivot, anchor, ...neighboursOf(anchor), ...hydrogens]);
}

function flipper(group: Residue, [from, to, ...moving]: readonly string[]): Mover {
  const [anchor, pivot, ...heavy] = [from, to, ...moving].map((name) => atomNamed(group, name) as Atom);
  const atoms = [...heavy, ...group.hydrogens.filter(({ parent }) => heavy.includes(parent as Atom))];
  const frame = bondFrame(pivot, anchor);
  const settled = atoms.some(({ parent, observed }) => parent && observed);
  const strain = /^(ASH|GLH)$/.test(group.state ?? '') || !heavy[0].observed ? 0 : STRAIN.flip;
  const tautomers =
    group.state === 'HIS'
      ? [
          { state: 'HIE', absent: 'HD1', extra: 0 },
          { state: 'HID', absent: 'HE2', extra: STRAIN.delta },
        ]
      : [{ extra: 0 }];
  const arrangements = (settled ? [0] : [0, 180]).flatMap((turn) =>
    tautomers.map(({ state, absent, extra }: { state?: string; absent?: string; extra: number }) => ({
      sites: arrange(atoms, (point) => (turn ? frame.turn(point, turn) : point), absent),
      strain: extra + (turn ? strain : 0),
      state,
      flipped: turn > 0 && strain > 0,
    })),
  );
  return { atoms, bonded: bondedTo(pivot, anchor), arrangements };
}

/** A hydroxyl, thiol, amine or methyl group. */
function rotor(pivot: Atom, anchor: Atom, atoms: readonly Atom[]): Mover {
  const frame = bondFrame(pivot, anchor);
  const conjugated = pivot.name === 'OH' || pivot.name === 'OXT';
  const stride = pivot.element === 'C' ? 30 : 15;
  const arrangements = Array.from({ length: (atoms.length === 3 ? 120 : 360) / stride }, (_, k) => ({
    sites: arrange(atoms, (point) => frame.turn(point, stride * k)),
    strain: conjugated
      ? (STRAIN.outOfPlane * (1 - cos(2 * stride * k))) / 2
      : (atoms.length ** 2 * STRAIN.eclipsed * (1 - cos(3 * stride * k))) / 2,
  }));
  return { atoms, bonded: bondedTo(pivot, anchor), arrangements };
}

/** A water, with its first hydrogen in 42 directions on a spiral and its second in six about each. */
function water({ heavy: [oxygen], hydrogens }: Residue): Mover {
  const from = new Frame(oxygen.at, hydrogens[0].at, hydrogens[1].at);
  const arrangements = Array.from({ length: 6 * 42 }, (_, k) => {
    const direction = Math.floor(k / 6);
    const first = from.polar(1, (Math.acos(1 - (2 * direction) / 41) * 180) / Math.PI, 137.508 * direction);
    const to = new Frame(oxygen.at, first, step(oxygen.at, 1, minus(hydrogens[1].at, oxygen.at)));
    return { sites: arrange(hydrogens, (point) => to.turn(to.toWorld(from.toLocal(point)), 60 * k)), strain: 0 };
  });
  return { atoms: hydrogens, bonded: new Set([oxygen]), arrangements };
}

/** Hydrogens that the file has are never moved, nor is anything that carries them. */
export function moversOf(group: Residue): Mover[] {
  if (group.residue === 'HOH') return group.hydrogens.some(({ observed }) => observed) ? [] : [water(group)];
  const flip = FLIPS[group.residue] ?? FLIPS[group.state ?? ''];
  const movers = flip ? [flipper(group, flip)] : [];
  for (const pivot of group.heavy) {
    const atoms = group.hydrogens.filter(({ parent }) => parent === pivot);
    const turns =
      pivot.element === 'N'
        ? pivot.name === 'NZ' || atoms.some(({ name }) => name === 'H1')
        : pivot.element !== 'C' || atoms.length === 3;
    if (atoms.length === 0 || !turns || flip?.includes(pivot.name) || atoms.some(({ observed }) => observed)) continue;
    const neighbours = neighboursOf(pivot);
    if (neighbours.length === 1) movers.push(rotor(pivot, neighbours[0], atoms));
  }
  return movers;
}
