// Bonds between residues: along the backbone, and disulfides.
import { InputError } from '@solvkit/core';
import { atomNamed, describe, isResidue, neighbourhood } from './model';
import type { Group, Residue } from './model';
import type { Notes } from './notes';
import { templateOf } from './templates';
import { distance } from './vectors';

/** The longest bonds, in Å. Each is shorter than any contact between its two atoms. */
const BOND = { backbone: 2.0, disulfide: 2.5 };

const isNucleotide = (group: Residue) => templateOf(group.residue).has('P');
const isAminoAcid = (group: Residue) => templateOf(group.residue).has('CA');

function bonded(before: Group, after: Group): boolean {
  return [
    ['C', 'N'],
    ["O3'", 'P'],
  ].some(([tail, head]) => {
    const [a, b] = [atomNamed(before, tail), atomNamed(after, head)];
    return a && b && distance(a.at, b.at) < BOND.backbone;
  });
}

function link(before: Group, after: Group): void {
  [before.next, after.previous] = [after, before];
}

/** Whether a residue has too little of its backbone to be built. */
function isFragment(group: Residue): boolean {
  const backbone = isAminoAcid(group)
    ? ['N', 'CA', 'C']
    : isNucleotide(group)
      ? ["C5'", "C4'", "C3'", "O4'", "C1'"]
      : [];
  const present = backbone.filter((name) => atomNamed(group, name)).length;
  return (
    backbone.length > 0 &&
    present < 3 &&
    !(isAminoAcid(group) && group.heavy.length >= 3 && present === 2 && atomNamed(group, 'CA'))
  );
}

/** Crystal structures often end in an atom or two of one more residue. Those go; worse is an error. */
function withoutFragments(groups: readonly Group[], notes: Notes): Group[] {
  const fragments = new Set<Group>(groups.filter(isResidue).filter(isFragment));
  for (const [i, group] of groups.entries()) {
    if (!fragments.has(group)) continue;
    const [before, after] = [groups[i - 1], groups[i + 1]];
    const attached = [
      before && !fragments.has(before) && bonded(before, group),
      after && !fragments.has(after) && bonded(group, after),
    ];
    if (attached.filter(Boolean).length !== 1) {
      throw new InputError(
        `${describe(group)} has too little backbone to rebuild (${group.heavy.map(({ name }) => name).join(', ')}); model its atoms, or remove it`,
      );
    }
    notes.add('left out residues at chain ends that have next to no atoms', describe(group));
  }
  return groups.filter((group) => !fragments.has(group));
}

/** Whether residues are missing between two, where a new molecule might have begun. */
function isGap(before: Residue | undefined, after: Residue | undefined): boolean {
  if (!before || !after || before.chain !== after.chain || after.number < before.number) return false;
  // A gap in a nucleic acid leaves a whole charge only if the next residue has its phosphate.
  if (isNucleotide(before)) return isNucleotide(after) && atomNamed(after, 'P') !== undefined;
  return isAminoAcid(before) && isAminoAcid(after) && !atomNamed(before, 'OXT');
}

function markEnds(residues: readonly Residue[], notes: Notes): void {
  for (const [i, group] of residues.entries()) {
    const [starts, stops] = [
      !group.previous && !isGap(residues[i - 1], group),
      !group.next && !isGap(group, residues[i + 1]),
    ];
    if (!group.next && !stops) notes.add('left both sides of chain breaks uncharged, after', describe(group));
    if (isAminoAcid(group)) group.ends = [...(starts ? ['N' as const] : []), ...(stops ? ['C' as const] : [])];
    if (isNucleotide(group)) group.ends = [...(starts ? ['5' as const] : []), ...(stops ? ['3' as const] : [])];
    const phosphate = starts && isNucleotide(group);
    if (phosphate && atomNamed(group, 'P'))
      notes.add("left out 5' phosphates, which the force fields lack, with their charge", describe(group));
    group.heavy = group.heavy.filter(
      ({ name }) => !(name === 'OP3' || (name === 'OXT' && !stops) || (phosphate && /^O?P/.test(name))),
    );
  }
}

/** Links the groups into chains, closes rings, and marks the ends. Returns the groups that stay. */
export function traceChains(all: readonly Group[], notes: Notes): Group[] {
  const groups = withoutFragments(all, notes);
  for (let i = 0, first = 0; i < groups.length; i++) {
    if (i + 1 < groups.length && bonded(groups[i], groups[i + 1])) link(groups[i], groups[i + 1]);
    else {
      if (i > first && bonded(groups[i], groups[first])) link(groups[i], groups[first]);
      first = i + 1;
    }
  }
  markEnds(
    groups.filter(isResidue).filter(({ residue }) => residue !== 'HOH'),
    notes,
  );
  return groups;
}

/** The cysteines whose sulphurs are bonded in pairs. */
export function findDisulfides(residues: readonly Residue[]): Set<Group> {
  const sulphurs = residues.flatMap((group) => (group.residue === 'CYS' && atomNamed(group, 'SG')) || []);
  const near = neighbourhood(sulphurs, BOND.disulfide);
  return new Set(sulphurs.filter(({ at }) => near(at).length > 1).map(({ group }) => group));
}
