// Groups that take their charges and hydrogens from a file of their own.
import { InputError } from '@solvkit/core';
import { describe, isHydrogen, splitGroups } from './model';
import type { Atom, Group } from './model';
import type { LigandSource } from './options';
import type { ForceField } from './parameters';
import { distance, Frame, minus, step } from './vectors';
import type { Vector } from './vectors';

/** Atoms of two files that are this close, in Å, are the same atom. */
const SAME_PLACE = 0.3;

/** The groups of a ligand's file. A radius that the file lacks is NaN. */
export function ligandGroups({ positions, labels, charges, radii }: LigandSource): Group[] {
  if (!labels || !charges) throw new InputError("a ligand's file must give atom names and charges, as MOL2 and PQR do");
  const groups = splitGroups(positions, labels);
  const [heavy, hydrogens] = [false, true].map((light) =>
    [...charges.keys()].filter((i) => isHydrogen(labels.elements[i]) === light).values(),
  );
  const withParameters = (atom: Atom, i: number) => ({
    ...atom,
    parameters: { charge: charges[i], radius: radii?.[i] ?? NaN },
  });
  for (const group of groups) {
    group.heavy = group.heavy.map((atom) => withParameters(atom, heavy.next().value as number));
    group.hydrogens = group.hydrogens.map((atom) => withParameters(atom, hydrogens.next().value as number));
  }
  return groups;
}

/** For each heavy atom of the source, the group's: all by their names, or else all by their places. */
function matchAtoms(group: Group, source: Group): Map<Atom, Atom> | undefined {
  const tests = [(a: Atom, b: Atom) => a.name === b.name, (a: Atom, b: Atom) => distance(a.at, b.at) < SAME_PLACE];
  for (const same of tests) {
    const pairs = group.heavy.map((atom) => [source.heavy.filter((other) => same(atom, other)), atom] as const);
    const matches = new Map(pairs.flatMap(([found, atom]) => (found.length === 1 ? [[found[0], atom] as const] : [])));
    if (matches.size === group.heavy.length) return matches;
  }
  return undefined;
}

/** Carries a point from the source to the group, along with the three matched atoms nearest to `anchor`. */
function carry(point: Vector, anchor: Atom, matches: ReadonlyMap<Atom, Atom>): Vector {
  const nearest = [...matches].sort(([a], [b]) => distance(a.at, anchor.at) - distance(b.at, anchor.at)).slice(0, 3);
  const [from, to] = [0, 1].map((side) => nearest.map((pair) => pair[side].at));
  if (nearest.length === 1) return step(to[0], 1, minus(point, from[0]));
  const frame = ([origin, first, second = first]: Vector[]) => new Frame(origin, first, second);
  return frame(to).toWorld(frame(from).toLocal(point));
}

/**
 * Gives a group the atoms and parameters of the source that has its name, or else of one that has just its atoms.
 * The group's heavy atoms stay where they are. Returns the source, if there is one.
 */
export function fitLigand(group: Group, sources: readonly Group[], forceField: ForceField): Group | undefined {
  const source =
    sources.find(({ name }) => name === group.name) ??
    sources.find(
      (other) => other.heavy.length === group.heavy.length && group.heavy.length > 1 && matchAtoms(group, other),
    );
  if (!source) return undefined;
  const matches = matchAtoms(group, source);
  if (!matches) {
    const unmatched =
      group.heavy.find(({ name }) => source.heavy.filter((other) => other.name === name).length !== 1) ??
      group.heavy[0];
    throw new InputError(
      `the charges for ${describe(group)} have no single atom ${unmatched.name}; their atoms must match the structure's by name or by position`,
    );
  }
  const adopt = (atom: Atom, at: Vector, parent?: Atom): Atom => {
    const { charge = 0, radius: own = NaN } = atom.parameters ?? {};
    const radius = Number.isNaN(own) ? forceField.radiusOf(atom.element, parent?.element) : own;
    if (radius === undefined)
      throw new InputError(
        `atom ${atom.name} of ${describe(group)} has the unknown element ${atom.element}; give its radius in a PQR file`,
      );
    return {
      ...atom,
      name: matches.get(atom)?.name ?? atom.name,
      at,
      group,
      parent,
      observed: matches.has(atom),
      parameters: { charge, radius },
    };
  };
  group.heavy = source.heavy.map((atom) => adopt(atom, matches.get(atom)?.at ?? carry(atom.at, atom, matches)));
  group.hydrogens = source.hydrogens.map((atom) => {
    const distances = source.heavy.map(({ at }) => distance(at, atom.at));
    const parent = distances.indexOf(Math.min(...distances));
    return adopt(atom, carry(atom.at, source.heavy[parent], matches), group.heavy[parent]);
  });
  return source;
}
