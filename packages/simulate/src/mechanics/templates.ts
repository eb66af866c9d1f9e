// Finds each residue's template by its elements and bonds, so that neither atom names nor protonation states need agree.
import { InputError, residueStarts } from '@solvkit/core';
import type { AtomType, ParameterTables, Template } from './tables';
import { describeResidue } from './topology';
import type { Topology } from './topology';

export interface TypedAtom {
  readonly type: AtomType;
  readonly charge: number;
  /** Its place in its template. */
  readonly rank: number;
}

interface Graph {
  readonly names: readonly string[];
  readonly elements: readonly string[];
  readonly bonded: readonly (readonly number[])[];
  readonly external: readonly boolean[];
}

function graphOf({ atoms, bonds, external }: Template, types: ReadonlyMap<string, AtomType>): Graph {
  return {
    names: atoms.map(([name]) => name),
    elements: atoms.map(([, type]) => types.get(type)?.[2] ?? ''),
    bonded: atoms.map((_, i) => bonds.flatMap(([a, b]) => (a === i ? [b] : b === i ? [a] : []))),
    external: atoms.map((_, i) => external.includes(i)),
  };
}

/** What an atom must share with its match. Beside a break in the chain, N and C lack their bonds to other residues. */
const kindsOf = ({ names, elements, bonded, external }: Graph, broken: boolean) =>
  bonded.map((partners, i) => {
    const outward = external[i] && !(broken && (names[i] === 'N' || names[i] === 'C'));
    return `${elements[i]} ${partners.map((j) => elements[j]).sort()} ${outward}`;
  });

/** The template's atom for each of the residue's, by backtracking. Among equivalent atoms, like names go together. */
function match(residue: Graph, template: Graph, broken: boolean): number[] | undefined {
  const [own, theirs] = [kindsOf(residue, broken), kindsOf(template, broken)];
  if (own.toSorted().join() !== theirs.toSorted().join()) return undefined;
  // Heavy atoms go first, each after a neighbour. Hydrogens then cannot fail, and their orders are never tried.
  const reached = new Set<number>();
  const visit = (i: number) => void (reached.has(i) || (reached.add(i), residue.bonded[i].forEach(visit)));
  own.forEach((_, i) => visit(i));
  const order = [...reached].sort((i, j) => Number(residue.elements[i] === 'H') - Number(residue.elements[j] === 'H'));
  const places = own.map(() => -1);
  const place = (depth: number): boolean => {
    if (depth === order.length) return true;
    const i = order[depth];
    for (const k of new Set([template.names.indexOf(residue.names[i]), ...theirs.keys()])) {
      if (theirs[k] !== own[i] || places.includes(k)) continue;
      if (!residue.bonded[i].every((j) => places[j] < 0 || template.bonded[k].includes(places[j]))) continue;
      places[i] = k;
      if (place(depth + 1)) return true;
      places[i] = -1;
    }
    return false;
  };
  return place(0) ? places : undefined;
}

export function typeAtoms({ labels, bonded }: Topology, tables: ParameterTables, name: string): TypedAtom[] {
  const types = new Map(tables.types.map((type) => [type[0], type]));
  const graphs = new Map<Template, Graph>();
  const starts = residueStarts(labels);
  return Array.from(starts.subarray(1), (end, index) => {
    const begin = starts[index];
    const inside = (i: number) => i >= begin && i < end;
    const residue = {
      names: labels.names.slice(begin, end),
      elements: labels.elements.slice(begin, end),
      bonded: bonded.slice(begin, end).map((partners) => partners.filter(inside).map((j) => j - begin)),
      external: bonded.slice(begin, end).map((partners) => !partners.every(inside)),
    };
    const namesake = (template: Template) => Number(template.name === labels.residueNames[begin]);
    const candidates = tables.residues
      .filter(({ atoms }) => atoms.length === end - begin)
      .sort((a, b) => namesake(b) - namesake(a));
    for (const broken of [false, true]) {
      for (const template of candidates) {
        if (!graphs.has(template)) graphs.set(template, graphOf(template, types));
        const places = match(residue, graphs.get(template) as Graph, broken);
        if (places)
          return places.map((rank) => ({
            type: types.get(template.atoms[rank][1]) as AtomType,
            charge: template.atoms[rank][2],
            rank,
          }));
      }
    }
    throw new InputError(
      `${name} has no residue with the atoms and bonds of ${describeResidue(labels, begin)}; check its hydrogens and its shape, leave it out, or load parameters for it`,
    );
  }).flat();
}
