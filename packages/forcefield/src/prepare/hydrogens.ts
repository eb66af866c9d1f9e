// Hydrogens in ideal geometry, and those that the file already has.
import { atomNamed } from './model';
import type { Atom, Residue } from './model';
import { templateOf } from './templates';
import { cross, distance, Frame, minus, step, unit } from './vectors';
import type { Vector } from './vectors';

/** Bonds to hydrogen, in Å, as AMBER has them. */
const LENGTH: Record<string, number> = { C: 1.09, N: 1.01, O: 0.96, S: 1.336 };
const ANGLE = { tetrahedral: 109.47, planar: 120, hydroxyl: 108.5, thiol: 96, water: 104.52 };

/** A file's hydrogen belongs to a heavy atom if their distance is within this of the bond's length, in Å. */
const BOND_SLACK = 0.3;

/** It is kept if it is at most this far from an ideal place, in Å. */
const PLACE_SLACK = 0.7;

/** The hydrogens that only the ends of chains have. */
const AT_ENDS: Record<string, readonly string[]> = {
  N: ['H1', 'H2', 'H3'],
  OXT: ['HXT'],
  "O5'": ["HO5'"],
  "O3'": ["HO3'"],
};

/** The heavy atoms bonded to one, those of the next residue included. */
export function neighboursOf({ name, group }: Atom): Atom[] {
  const own = group.residue === undefined ? [] : (templateOf(group.residue).get(name)?.bonds ?? ['C']);
  const neighbours = own.map((other) => atomNamed(group, other));
  if (name === 'N') neighbours.push(atomNamed(group.previous, 'C'));
  if (name === 'C') neighbours.push(atomNamed(group.next, 'N') ?? atomNamed(group, 'OXT'));
  if (name === "O3'") neighbours.push(atomNamed(group.next, 'P'));
  return neighbours.filter((atom) => atom !== undefined);
}

/** Axes on the bond from an atom to its one heavy neighbour, in which dihedrals count from the next atom along. */
export function bondFrame(atom: Atom, anchor: Atom): Frame {
  const beyond = neighboursOf(anchor).find((other) => other !== atom);
  return new Frame(atom.at, anchor.at, (beyond ?? anchor).at);
}

/** Gives each of the file's hydrogens its heavy atom, and drops those that have none. */
export function attachHydrogens(group: Residue): void {
  group.hydrogens = group.hydrogens.flatMap((hydrogen) => {
    const parent = group.heavy.find(
      ({ element, at }) => Math.abs(distance(at, hydrogen.at) - LENGTH[element]) < BOND_SLACK,
    );
    return parent ? [{ ...hydrogen, parent }] : [];
  });
}

/** A carboxylic acid's hydrogen is on its second oxygen. If the file has it on the first, the two change places. */
function swapCarboxyl(group: Residue): void {
  const hydrogen = group.hydrogens.find(({ parent }) => /^O[DE]1$/.test(parent?.name ?? ''));
  const [first, second] = [hydrogen?.parent, atomNamed(group, hydrogen?.parent?.name.replace('1', '2') ?? '')];
  if (!hydrogen || !first || !second) return;
  [first.at, second.at] = [second.at, first.at];
  group.hydrogens = group.hydrogens.map((other) => (other === hydrogen ? { ...hydrogen, parent: second } : other));
}

/** Where `count` hydrogens can sit on an atom. A group that can turn is turned to `seen`, one of the file's. */
function idealPlaces(atom: Atom, count: number, seen: readonly Atom[]): Vector[] {
  const { element, at, name, group } = atom;
  const length = LENGTH[element];
  const neighbours = neighboursOf(atom);
  const amine = name === 'NZ' || (name === 'N' && group.ends.some((end) => end === 'N' || end === 'n'));
  const planar = element === 'N' ? !amine : element === 'C' && neighbours.length + count === 3;
  const bonds = neighbours.map((other) => unit(minus(other.at, at)));
  const away = unit(bonds.reduce((sum, bond) => minus(sum, bond), [0, 0, 0]));
  if (bonds.length >= 3 || (bonds.length === 2 && planar)) return [step(at, length, away)];
  if (bonds.length === 2) {
    const [middle, normal] = [step(at, length * Math.sqrt(1 / 3), away), unit(cross(bonds[0], bonds[1]))];
    return [1, -1].map((side) => step(middle, side * length * Math.sqrt(2 / 3), normal));
  }
  if (bonds.length === 0) {
    const frame = new Frame(at, seen[0]?.at ?? at, seen[1]?.at ?? at);
    return [frame.polar(length, 0, 0), frame.polar(length, ANGLE.water, 0)];
  }
  const frame = bondFrame(atom, neighbours[0]);
  const start = seen.length > 0 ? frame.dihedral(seen[0].at) : 180;
  if (planar)
    return (name === 'N' && count === 1 ? [seen.length > 0 ? start : 0] : [180, 0]).map((dihedral) =>
      frame.polar(length, ANGLE.planar, dihedral),
    );
  if (element === 'O' || element === 'S')
    return [frame.polar(length, element === 'O' ? ANGLE.hydroxyl : ANGLE.thiol, start)];
  return [0, 120, 240].map((turn) => frame.polar(length, ANGLE.tetrahedral, start + turn));
}

/**
 * Gives a residue the hydrogens that `wanted` names. The file's are matched to them by place, since programs disagree
 * on their names, and stay where they are.
 */
export function addHydrogens(group: Residue, wanted: { has(name: string): boolean }): void {
  const template = templateOf(group.residue);
  swapCarboxyl(group);
  const given = group.hydrogens;
  group.hydrogens = group.heavy.flatMap((parent) => {
    const own = template.get(parent.name)?.hydrogens ?? [];
    const possible = group.ends.length > 0 ? own.concat(AT_ENDS[parent.name] ?? []) : own;
    const names = possible.filter((name) => wanted.has(name));
    if (names.length === 0) return [];
    const seen = given.filter((hydrogen) => hydrogen.parent === parent);
    const places = idealPlaces(parent, names.length, seen).map((ideal) => {
      const match = seen.find(({ at }) => distance(at, ideal) < PLACE_SLACK);
      return { at: match?.at ?? ideal, observed: match !== undefined };
    });
    if (places.length > names.length) places.sort((a, b) => Number(b.observed) - Number(a.observed));
    return names.map((name, k): Atom => ({
      name,
      element: 'H',
      at: places[k].at,
      group,
      observed: places[k].observed,
      parent,
    }));
  });
}
