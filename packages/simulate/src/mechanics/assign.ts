// Gives every bond, angle and torsion of a molecule its parameters, by the rules of OpenMM's file format.
import { describeAtom, InputError } from '@solvkit/core';
import type { ParameterTables, Rule } from './tables';
import type { TypedAtom } from './templates';
import type { Topology } from './topology';

/** Rows of a term's atoms and then its numbers: 2 + 2 for a bond, 3 + 2 for an angle, and 4 + 3 for a torsion. */
export interface BondedTerms {
  readonly bonds: Float64Array;
  readonly angles: Float64Array;
  readonly torsions: Float64Array;
}

const ORDERS = ['012', '021', '102', '120', '201', '210'].map((digits) => [...digits].map(Number));

const isGeneral = ([patterns]: Rule) => patterns.includes('');

/** An improper is a torsion with its centre third. Rules leave the order of the outer atoms partly open. */
function orderOuter(
  outer: number[],
  rule: Rule,
  atoms: readonly TypedAtom[],
  { residues }: Topology,
  ordering: string,
): number[] {
  const [type, element, mass] = [0, 2, 3].map((field) => (k: number) => atoms[outer[k]].type[field]);
  const swap = (j: number, k: number) => void ([outer[j], outer[k]] = [outer[k], outer[j]]);
  if (ordering === 'default') {
    const same = element(0) === element(1);
    if (same ? outer[0] > outer[1] : element(0) !== 'C' && (element(1) === 'C' || mass(0) < mass(1))) swap(0, 1);
    return outer;
  }
  const kinds = [0, 1, 2].map(isGeneral(rule) ? element : type);
  const later = (j: number, k: number) =>
    (residues[outer[j]] - residues[outer[k]] || atoms[outer[j]].rank - atoms[outer[k]].rank) > 0;
  if (kinds[0] === kinds[2] && later(0, 2)) swap(0, 2);
  if (kinds[1] === kinds[2] && later(1, 2)) swap(1, 2);
  if ((isGeneral(rule) || kinds[0] === kinds[1]) && later(0, 1)) swap(0, 1);
  return outer;
}

export function assignTerms(
  topology: Topology,
  atoms: readonly TypedAtom[],
  tables: ParameterTables,
  name: string,
): BondedTerms {
  const { bonded } = topology;
  const fits = ([patterns]: Rule, chain: readonly number[]) =>
    patterns.every((pattern, k) => {
      const [type, kind] = atoms[chain[k]].type;
      return pattern === '' || pattern === type || pattern === `.${kind}`;
    });
  const known = new Map<string, Rule | undefined>();
  /** The first rule without a wildcard, or else the first with one. */
  const ruleFor = (rules: readonly Rule[], chain: number[]) => {
    const key = JSON.stringify(chain.map((i) => atoms[i].type[0]));
    if (!known.has(key)) {
      const fitting = rules.filter((rule) => fits(rule, chain) || fits(rule, chain.toReversed()));
      known.set(key, fitting.find((rule) => !isGeneral(rule)) ?? fitting[0]);
    }
    return known.get(key);
  };
  const harmonic = (rules: readonly Rule[], chain: number[]) => {
    const rule = ruleFor(rules, chain);
    if (rule) return [...chain, ...rule[1]];
    const [what, types] = [chain.length === 2 ? 'bond' : 'angle', chain.map((i) => atoms[i].type[0]).join('–')];
    throw new InputError(`${name} has no parameters for the ${what} ${types} at ${describeAtom(topology, chain[1])}`);
  };
  const [bonds, angles, torsions]: number[][] = [[], [], []];
  const addTorsion = (chain: number[], [, numbers]: Rule = [[], []]) => {
    for (let k = 0; k < numbers.length; k += 3)
      if (numbers[k + 2] !== 0) torsions.push(...chain, ...numbers.slice(k, k + 3));
  };
  const addImproper = (centre: number, around: number[]) => {
    const fitting = tables.impropers.flatMap((rule) => {
      const outer = ORDERS.map((order) => order.map((k) => around[k])).find((order) => fits(rule, [centre, ...order]));
      return outer ? [{ rule, outer }] : [];
    });
    const found = fitting.findLast(({ rule }) => !isGeneral(rule)) ?? fitting[0];
    if (!found) return;
    const [a, b, c] = orderOuter(found.outer, found.rule, atoms, topology, tables.ordering);
    addTorsion([a, b, centre, c], found.rule);
  };

  const centres = new Set(tables.impropers.map(([patterns]) => patterns[0]));
  bonded.forEach((partners, j) => {
    const central = ['', atoms[j].type[0], `.${atoms[j].type[1]}`].some((pattern) => centres.has(pattern));
    for (const k of partners) {
      for (const i of partners.filter((other) => other < k)) {
        angles.push(...harmonic(tables.angles, [i, j, k]));
        for (const l of partners) if (central && l > k) addImproper(j, [i, k, l]);
      }
      if (k < j) continue;
      bonds.push(...harmonic(tables.bonds, [j, k]));
      for (const i of partners)
        for (const l of bonded[k])
          if (i !== k && l !== j && l !== i) addTorsion([i, j, k, l], ruleFor(tables.propers, [i, j, k, l]));
    }
  });
  return { bonds: Float64Array.from(bonds), angles: Float64Array.from(angles), torsions: Float64Array.from(torsions) };
}
