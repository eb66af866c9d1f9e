// Heavy atoms that the structure lacks, built from the templates.
import { InputError } from '@solvkit/core';
import { atomNamed, describe, neighbourhood } from './model';
import type { Atom, Group, Residue } from './model';
import { templateOf } from './templates';
import type { Template, TemplateAtom } from './templates';
import { distance, Frame } from './vectors';
import type { Vector } from './vectors';

type Places = ReadonlyMap<string, Vector>;

/** A way to complete a residue, as far as it has got. */
interface Conformer {
  readonly places: Places;
  readonly strain: number;
}

/** How many of the best conformers go on to the next atom. */
const BEAM = 60;

/** No atom is farther than this from its residue's first, in Å. */
const LONGEST_RESIDUE = 9;

/** Atoms that are not bonded begin to clash at these distances, in Å: those that can share a hydrogen, and others. */
const CONTACT = { polar: 2.7, other: 3.5 };

/** Dihedrals to try about a single bond, each with its strain: trans, gauche, and each of those a little off. */
const STAGGERED = [180, -60, 60].flatMap((well, rank) =>
  [0, -20, 20].map((off) => ({ angle: well + off, strain: 0.02 * rank + (off ? 0.05 : 0) })),
);
const ANY = Array.from({ length: 12 }, (_, k) => ({
  angle: 90 + 30 * k,
  strain: 0.05 * Math.abs(Math.cos(((90 + 30 * k) * Math.PI) / 180)),
}));

const inTemplate = (template: Template, name: string) => template.get(name) as TemplateAtom;

function isRingBond(template: Template, from: string, to: string): boolean {
  const reached = new Set([from, ...inTemplate(template, from).bonds.filter((name) => name !== to)]);
  for (const name of reached) if (name !== from) for (const next of inTemplate(template, name).bonds) reached.add(next);
  return reached.has(to);
}

/** The dihedrals that the next atom on `pivot` may take about its bond to `anchor`; none if the template's holds. */
function freedom(template: Template, anchor: string, pivot: string): typeof ANY | undefined {
  const isFlat = (name: string) => {
    const { bonds, hydrogens } = inTemplate(template, name);
    return bonds.length + hydrogens.length === 3 && name !== 'P';
  };
  if (isRingBond(template, anchor, pivot) || (isFlat(anchor) && isFlat(pivot))) return undefined;
  return isFlat(pivot) || isFlat(anchor) ? ANY : STAGGERED;
}

/** How an atom is placed from `pivot`, which it is bonded to, and two more atoms that are in place. */
interface Rule {
  readonly name: string;
  readonly rigid: boolean;
  /** Its possible places in a conformer, each with its strain. */
  readonly placesIn: (places: Places) => { at: Vector; strain: number }[];
}

function ruleFor(template: Template, name: string, pivot: string, known: Places): Rule[] {
  const placed = (atom: string) => inTemplate(template, atom).bonds.filter((other) => known.has(other));
  const [anchor, sibling] = placed(pivot);
  const third = sibling ?? (anchor && placed(anchor).find((other) => other !== pivot));
  if (!third) return [];
  const frameOf = (at: (atom: string) => Vector) => new Frame(at(pivot), at(anchor), at(third));
  const local = frameOf((atom) => inTemplate(template, atom).at).toLocal(inTemplate(template, name).at);
  const dihedrals = sibling ? undefined : freedom(template, anchor, pivot);
  const placesIn = (places: Places) => {
    const frame = frameOf((atom) => places.get(atom) as Vector);
    const at = frame.toWorld(local);
    const own = frame.dihedral(at);
    return dihedrals?.map(({ angle, strain }) => ({ at: frame.turn(at, angle - own), strain })) ?? [{ at, strain: 0 }];
  };
  return [{ name, rigid: !dihedrals, placesIn }];
}

function clash(polar: boolean, at: Vector, element: string, other: Vector): number {
  const contact = polar && element !== 'C' && element !== 'S' ? CONTACT.polar : CONTACT.other;
  return Math.max(0, contact - distance(at, other)) ** 2;
}

/** The atoms within three bonds, which cannot clash. */
function closeTo(template: Template, name: string): Set<string> {
  let close = [name];
  for (let bonds = 0; bonds < 3; bonds++) close = close.flatMap((atom) => [atom, ...inTemplate(template, atom).bonds]);
  return new Set(close);
}

/** Builds atoms outward from those in place, keeping the conformers that clash least. */
function complete(group: Residue, missing: Set<string>, near: (point: Vector) => Atom[]): Places {
  const template = templateOf(group.residue);
  let conformers: Conformer[] = [
    {
      places: new Map(group.heavy.filter(({ name }) => template.has(name)).map(({ name, at }) => [name, at])),
      strain: 0,
    },
  ];
  while (missing.size > 0) {
    const [{ places: known }] = conformers;
    const rules = [...missing].flatMap((name) =>
      inTemplate(template, name)
        .bonds.filter((pivot) => known.has(pivot))
        .flatMap((pivot) => ruleFor(template, name, pivot, known)),
    );
    // Rigid placements go first, so that a choice is made only where the template leaves one.
    const next = rules.find(({ rigid }) => rigid) ?? rules.at(0);
    if (!next)
      throw new InputError(
        `${describe(group)} lacks ${[...missing].join(', ')}, and has too few atoms to build them from`,
      );
    const { name, placesIn } = next;
    const [close, polar] = [closeTo(template, name), /^[NO]/.test(name)];
    const remote = [...known.keys()].filter((other) => !close.has(other));
    const strainAt = (at: Vector, places: Places) => {
      let sum = 0;
      for (const other of near(at)) if (other.group !== group) sum += clash(polar, at, other.element, other.at);
      for (const other of remote) sum += 0.5 * clash(polar, at, other[0], places.get(other) as Vector);
      return sum;
    };
    conformers = conformers
      .flatMap(({ places, strain }) =>
        placesIn(places).map((own) => ({
          places,
          at: own.at,
          strain: strain + own.strain + strainAt(own.at, places),
        })),
      )
      .sort((a, b) => a.strain - b.strain)
      .slice(0, BEAM)
      .map(({ places, at, strain }) => ({ places: new Map(places).set(name, at), strain }));
    missing.delete(name);
  }
  return conformers[0].places;
}

function add(group: Group, name: string, at: Vector): void {
  group.heavy.push({ name, element: name[0], at, group, observed: false });
}

/** Puts an oxygen on the backbone's carbon, in the plane of its other two neighbours. */
function addOxygen(group: Group, name: string, other: Atom | undefined): void {
  const [carbon, alpha] = [atomNamed(group, 'C'), atomNamed(group, 'CA')];
  if (carbon && alpha && other && !atomNamed(group, name))
    add(group, name, new Frame(carbon.at, alpha.at, other.at).polar(1.24, 119, 180));
}

/** Completes every residue. Returns those that lacked more than the last oxygen of a chain. */
export function rebuildAtoms(groups: readonly Group[], residues: readonly Residue[]): Residue[] {
  const lacks = (group: Residue) =>
    [...templateOf(group.residue).keys()].filter(
      (name) => !atomNamed(group, name) && !(group.ends.includes('5') && /^O?P/.test(name)),
    );
  const incomplete = residues.filter((group) => lacks(group).length > 0);
  const observed = neighbourhood(incomplete.length > 0 ? groups.flatMap(({ heavy }) => heavy) : [], CONTACT.other);
  const incompleteNear = neighbourhood(
    incomplete.map(({ heavy }) => heavy[0]),
    2 * LONGEST_RESIDUE,
  );
  for (const group of incomplete) {
    addOxygen(group, 'O', atomNamed(group.next, 'N') ?? atomNamed(group, 'OXT'));
    const rivals = incompleteNear(group.heavy[0].at).flatMap((atom) =>
      atom.group.heavy.filter((other) => !other.observed),
    );
    const missing = lacks(group);
    const places = complete(group, new Set(missing), (point) => observed(point).concat(rivals));
    for (const name of missing) add(group, name, places.get(name) as Vector);
  }
  for (const group of residues) if (group.ends.includes('C')) addOxygen(group, 'OXT', atomNamed(group, 'O'));
  return incomplete;
}
