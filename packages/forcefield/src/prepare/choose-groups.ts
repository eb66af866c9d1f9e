// Which groups take part, and where the parameters of each come from.
import { InputError } from '@solvkit/core';
import { fitLigand } from './ligands';
import { describe, neighbourhood } from './model';
import type { Atom, Group, Residue } from './model';
import { ADDITIVES, identify, ionNamed, standardAtomName } from './names';
import { counted, some } from './notes';
import type { Notes } from './notes';
import { ionRadius } from './parameters';
import type { ForceField } from './parameters';
import { templateOf } from './templates';
import { distance } from './vectors';

export interface Choices {
  readonly keep: readonly string[];
  readonly omit: readonly string[];
  readonly ligands: readonly Group[];
  readonly forceField: ForceField;
}

/** How near a metal must be to a nitrogen, oxygen or sulphur to be bound, in Å. A multivalent one may keep its water. */
const BINDING = { monovalent: 3.3, multivalent: 4.5 };

/** Gives the heavy atoms the template's names. Those of a modified residue that its parent lacks are dropped. */
function standardise(group: Residue, modified: boolean, notes: Notes): void {
  const template = templateOf(group.residue);
  const isKnown = (name: string) =>
    template.has(name) || (name === 'OXT' && template.has('CA')) || (name === 'OP3' && template.has('P'));
  const seen = new Map<string, Atom>();
  group.heavy = group.heavy.flatMap((atom) => {
    const name = standardAtomName(group.name, atom.name, isKnown);
    // Four- and five-site waters have sites that are not atoms.
    if (name === undefined && (modified || group.residue === 'HOH')) return [];
    if (name === undefined)
      throw new InputError(
        `${describe(group)} has an atom ${atom.name} that no ${group.residue} has; correct its name or remove it`,
      );
    const twin = seen.get(name);
    if (twin && distance(twin.at, atom.at) > 0)
      throw new InputError(`${describe(group)} has two atoms ${name}; remove one, or give them alternate locations`);
    if (twin) {
      notes.add('left out atoms that were listed twice', `${name} of ${describe(group)}`);
      return [];
    }
    seen.set(name, atom);
    return [name === atom.name && name[0] === atom.element ? atom : { ...atom, name, element: name[0] }];
  });
}

/** Older files call DNA's nucleotides A, C and G too. A chain without any O2' is DNA. */
function recogniseDna(groups: readonly Group[]): void {
  const ribose = new Set(
    groups.filter(({ heavy }) => heavy.some(({ name }) => /^O2['*]$/.test(name))).map(({ chain }) => chain),
  );
  for (const group of groups)
    if (/^[ACG]$/.test(group.residue ?? '') && !ribose.has(group.chain)) group.residue = `D${group.residue}`;
}

function makeIon(group: Group): void {
  const ion = group.heavy.length === 1 && group.hydrogens.length === 0 ? ionNamed(group.name) : undefined;
  const radius = ion && ionRadius(ion[0]);
  if (!ion || radius === undefined) return;
  group.ionCharge = ion[1];
  group.heavy = [{ ...group.heavy[0], element: ion[0], parameters: { charge: ion[1], radius } }];
}

function unboundIons(groups: readonly Group[]): Set<Group> {
  const ions = groups.filter(({ ionCharge }) => ionCharge !== undefined);
  if (ions.length === 0 || ions.length === groups.length) return new Set();
  const donates = ({ element, group }: Atom) => /^[NOS]$/.test(element) && group.residue !== 'HOH';
  const near = neighbourhood(
    groups.flatMap(({ heavy }) => heavy.filter(donates)),
    BINDING.multivalent,
  );
  const isBound = ({ ionCharge = 0, heavy: [{ at }] }: Group) =>
    ionCharge > 0 && near(at).some((other) => ionCharge > 1 || distance(at, other.at) < BINDING.monovalent);
  return new Set(ions.filter((ion) => !isBound(ion)));
}

/** The groups to prepare, each with a template or its own parameters. Throws if one has neither. */
export function chooseGroups(
  all: readonly Group[],
  { keep, omit, ligands, forceField }: Choices,
  notes: Notes,
): Group[] {
  const absent = [...keep, ...omit].find((name) => !all.some((group) => group.name === name));
  if (absent !== undefined) throw new InputError(`there is no group named ${absent} to keep or omit`);
  const [strangers, leftOut, used] = [[] as Group[], [] as Group[], new Set<Group>()];
  const candidates = all.filter((group) => {
    const { name } = group;
    const identity = identify(name);
    if (omit.includes(name) || group.heavy.length === 0) return !leftOut.push(group);
    const source = identity && !identity.modified ? undefined : fitLigand(group, ligands, forceField);
    if (source) return used.add(source);
    makeIon(group);
    if (group.ionCharge !== undefined) return true;
    if ((identity?.residue === 'HOH' || ADDITIVES.has(name)) && !keep.includes(name)) return !leftOut.push(group);
    if (!identity) return !strangers.push(group);
    [group.residue, group.state] = [identity.residue, identity.state];
    if (identity.modified)
      notes.add(
        'treated modified residues as their parents, without the added atoms or their charge',
        `${name} as ${identity.residue}`,
      );
    standardise(group as Residue, identity.modified ?? false, notes);
    return true;
  });
  if (strangers.length > 0) {
    const names = [...new Set(strangers.map(({ name }) => name))].join(',');
    throw new InputError(
      `there are no charges for ${some(strangers.map(describe))}; give them in a MOL2 or PQR file with --ligand-charges FILE, or leave them out with --omit ${names}`,
    );
  }
  for (const ligand of ligands) if (!used.has(ligand)) notes.add('found no use for the charges of', ligand.name);
  recogniseDna(candidates);

  const unbound = unboundIons(candidates);
  const kept = candidates.filter((group) => !unbound.has(group) || keep.includes(group.name) || !leftOut.push(group));
  for (const [decision, groups] of [
    ['left out', leftOut],
    ['kept ions', kept.filter(({ ionCharge }) => ionCharge)],
  ] as const) {
    const counts = new Map<string, number>();
    for (const { name } of groups) counts.set(name, (counts.get(name) ?? 0) + 1);
    if (counts.size > 0)
      notes.add(
        decision,
        [...counts]
          .map(([name, count]) => (identify(name)?.residue === 'HOH' ? counted(count, 'water') : `${count} ${name}`))
          .join(', '),
      );
  }
  if (kept.length === 0)
    throw new InputError('nothing is left to prepare but water and additives; name what to keep with --keep');
  return kept;
}
