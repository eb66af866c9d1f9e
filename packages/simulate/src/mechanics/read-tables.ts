// OpenMM's force-field files, which are in nm, radians and kJ/mol.
import { InputError, KILOJOULES_PER_KILOCALORIE as KILOJOULES } from '@solvkit/core';
import type { AtomType, ParameterTables, Rule, Template } from './tables';
import { parseXml } from './xml';
import type { Element } from './xml';

/** The sections that are understood, and what they may hold. Anything else would change the energy, and is refused. */
const SECTIONS = new Map([
  ['AtomTypes', ['Type']],
  ['Residues', ['Residue']],
  ['HarmonicBondForce', ['Bond']],
  ['HarmonicAngleForce', ['Angle']],
  ['PeriodicTorsionForce', ['Proper', 'Improper']],
  ['NonbondedForce', ['Atom', 'UseAttributeFromResidue']],
]);

function refuseOthers(parent: Element, known: readonly string[]): void {
  const stranger = parent.children.find(({ tag }) => !known.includes(tag));
  if (stranger) throw stranger.fault(`is not supported; <${parent.tag}> may hold ${known.join(', ')}`);
}

function patternOf(element: Element, suffix: number | ''): string {
  if (element.has(`type${suffix}`)) return element.text(`type${suffix}`);
  const kind = element.text(`class${suffix}`);
  return kind && `.${kind}`;
}

const rule = (element: Element, atoms: number, numbers: number[]): Rule => [
  Array.from({ length: atoms }, (_, k) => patternOf(element, k + 1)),
  numbers,
];

function torsionRule(element: Element): Rule {
  const numbers = [];
  for (let k = 1; k === 1 || element.has(`phase${k}`) || element.has(`k${k}`); k++) {
    const periodicity = element.number(`periodicity${k}`, 0);
    if (!Number.isInteger(periodicity)) throw element.fault(`has a periodicity of ${periodicity}, which is not whole`);
    numbers.push(periodicity, element.number(`phase${k}`), element.number(`k${k}`) / KILOJOULES);
  }
  return rule(element, 4, numbers);
}

function templateOf(residue: Element, nonbonded: ReadonlyMap<string, Element>): Template {
  refuseOthers(residue, ['Atom', 'Bond', 'ExternalBond', 'AllowPatch']);
  const atoms = residue.all('Atom').map((atom) => {
    const own = nonbonded.get(atom.text('type'));
    if (!own) throw atom.fault(`has the type ${JSON.stringify(atom.text('type'))}, which is not defined`);
    return [atom.text('name'), atom.text('type'), (own.has('charge') ? own : atom).number('charge')] as const;
  });
  const indexOf = (bond: Element, byName: string, byNumber: string) => {
    const index = bond.has(byNumber) ? bond.number(byNumber) : atoms.findIndex(([name]) => name === bond.text(byName));
    if (!atoms[index]) throw bond.fault('names an atom that its residue lacks');
    return index;
  };
  return {
    name: residue.text('name'),
    atoms,
    bonds: residue.all('Bond').map((bond) => [indexOf(bond, 'atomName1', 'from'), indexOf(bond, 'atomName2', 'to')]),
    external: residue.all('ExternalBond').map((bond) => indexOf(bond, 'atomName', 'from')),
  };
}

/** From one <ForceField>, or from several, one after the other. */
export function readTables(text: string): ParameterTables {
  const roots = parseXml(text);
  if (roots.length === 0 || roots.some(({ tag }) => tag !== 'ForceField'))
    throw new InputError("this is not a force field in OpenMM's XML, which starts with <ForceField>");
  for (const root of roots) refuseOthers(root, ['Info', ...SECTIONS.keys()]);
  const sections = (tag: string) => roots.flatMap((root) => root.all(tag));
  for (const [tag, known] of SECTIONS) for (const section of sections(tag)) refuseOthers(section, known);
  const rows = (section: string, tag: string) => sections(section).flatMap((parent) => parent.all(tag));

  const [pairs, ...morePairs] = sections('NonbondedForce');
  if (!pairs) throw new InputError('the force field has no <NonbondedForce>');
  const scale14 = { coulomb: pairs.number('coulomb14scale', 0), lennardJones: pairs.number('lj14scale', 0) };
  for (const other of morePairs)
    if (
      Math.abs(other.number('coulomb14scale') - scale14.coulomb) +
        Math.abs(other.number('lj14scale') - scale14.lennardJones) >
      1e-5
    )
      throw other.fault('scales 1–4 pairs differently from the first');
  const orderings = sections('PeriodicTorsionForce').map((section) =>
    section.has('ordering') ? section.text('ordering') : 'default',
  );
  const [ordering = 'default'] = orderings;
  if ((ordering !== 'default' && ordering !== 'amber') || new Set(orderings).size > 1)
    throw new InputError('the ordering of <PeriodicTorsionForce> must be either default or amber throughout');

  const byPattern = new Map(rows('NonbondedForce', 'Atom').map((atom) => [patternOf(atom, ''), atom]));
  const nonbonded = new Map<string, Element>();
  const types = rows('AtomTypes', 'Type').map((type): AtomType => {
    const [name, kind] = [type.text('name'), type.text('class')];
    const own = byPattern.get(name) ?? byPattern.get(`.${kind}`);
    if (!own) throw type.fault('has no <Atom> in <NonbondedForce>');
    if (nonbonded.has(name)) throw type.fault(`defines ${JSON.stringify(name)} a second time`);
    nonbonded.set(name, own);
    const element = type.has('element') ? type.text('element') : '';
    return [
      name,
      kind,
      element,
      type.number('mass', 0),
      10 * own.number('sigma', 0),
      own.number('epsilon', 0) / KILOJOULES,
    ];
  });
  return {
    types,
    residues: rows('Residues', 'Residue').map((residue) => templateOf(residue, nonbonded)),
    bonds: rows('HarmonicBondForce', 'Bond').map((bond) =>
      rule(bond, 2, [10 * bond.number('length', 0), bond.number('k') / (100 * KILOJOULES)]),
    ),
    angles: rows('HarmonicAngleForce', 'Angle').map((angle) =>
      rule(angle, 3, [angle.number('angle', 0), angle.number('k') / KILOJOULES]),
    ),
    propers: rows('PeriodicTorsionForce', 'Proper').map(torsionRule),
    impropers: rows('PeriodicTorsionForce', 'Improper').map(torsionRule),
    ordering,
    scale14,
  };
}
