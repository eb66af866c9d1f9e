// Which protonation state each residue takes.
import { InputError } from '@solvkit/core';
import { findDisulfides } from './chains';
import { describe, isMetal, neighbourhood } from './model';
import type { Group, Residue } from './model';
import { STATES } from './names';
import type { Notes } from './notes';
import type { End, ForceField } from './parameters';

/** The pKa values of model compounds, as PROPKA 3 takes them (Olsson et al. 2011), and the states below and above. */
// prettier-ignore
const TITRATION: Record<string, readonly [pKa: number, acid: string, base: string]> = {
  ASP: [3.8, 'ASH', 'ASP'], GLU: [4.5, 'GLH', 'GLU'], HIS: [6.5, 'HIP', 'HIS'], CYS: [9, 'CYS', 'CYM'],
  TYR: [10, 'TYR', 'TYM'], LYS: [10.5, 'LYS', 'LYN'], ARG: [12.5, 'ARG', 'AR0'], N: [8, 'N', 'n'], C: [3.2, 'c', 'C'],
};

const NEUTRAL_PH = 7;

/** The longest bond from a metal to a thiolate, in Å. */
const COORDINATION = 2.8;

/** What the user may write for the end of a chain. */
const END_NAMES: Record<string, End> = { NH3: 'N', NH2: 'n', COO: 'C', COOH: 'c' };

const stateAt = (site: string, ph: number): string =>
  TITRATION[site] ? TITRATION[site][ph < TITRATION[site][0] ? 1 : 2] : site;

/** The state that a residue's parameters at the end of a chain can be derived from. */
export const usualState = (residue: string): string => (residue === 'HIS' ? 'HIE' : residue);

/** The state that the file's hydrogens prove. An absent hydrogen proves nothing, since most are never seen. */
function observedState({ residue, hydrogens }: Residue): string | undefined {
  const carries = (pattern: RegExp) => hydrogens.some(({ parent }) => pattern.test(parent?.name ?? ''));
  if (residue === 'ASP' && carries(/^OD/)) return 'ASH';
  if (residue === 'GLU' && carries(/^OE/)) return 'GLH';
  if (residue !== 'HIS') return undefined;
  return carries(/^ND1/) ? (carries(/^NE2/) ? 'HIP' : 'HID') : carries(/^NE2/) ? 'HIE' : undefined;
}

function fixStates(text: string, residues: readonly Residue[], forceField: ForceField): void {
  for (const entry of text.split(',').map((piece) => piece.trim())) {
    const [, chain, place, word] = /^(?:([^:=]*):)?(-?\d+[A-Za-z]?)=(\w+)$/.exec(entry) ?? [];
    if (!word)
      throw new InputError(`a state is written CHAIN:NUMBER=STATE, as in A:57=HIP, and not ${JSON.stringify(entry)}`);
    const state = word.toUpperCase();
    const chosen = residues.filter(
      (group) =>
        `${group.number}${group.insertionCode}` === place &&
        (chain ?? group.chain) === group.chain &&
        group.residue !== 'HOH',
    );
    if (chosen.length === 0) throw new InputError(`${entry}: there is no such residue`);
    for (const group of chosen) {
      const end = Object.hasOwn(END_NAMES, state) ? END_NAMES[state] : undefined;
      const ends = Object.keys(END_NAMES).filter((name) =>
        group.ends.some((own) => own.toUpperCase() === END_NAMES[name].toUpperCase()),
      );
      const possible = [
        ...(group.residue === 'HIS' ? ['HIS'] : []),
        ...[...STATES.keys()].filter((name) => STATES.get(name) === group.residue),
        ...ends,
      ];
      if (!possible.includes(state))
        throw new InputError(
          `${entry}: ${describe(group)} ${possible.length > 0 ? `can be ${possible.join(', ')}` : 'has only one state'}`,
        );
      if (!forceField.has(usualState(end ? group.residue : state), end))
        throw new InputError(`${entry}: ${forceField.name} has no parameters for ${state}; PARSE has`);
      if (end) group.ends = group.ends.map((own) => (own.toUpperCase() === end.toUpperCase() ? end : own));
      else group.state = state;
    }
  }
}

/**
 * Sets every state. In order of precedence: the user's word, a disulfide or a metal, the pH if one is given, the
 * residue's name, the file's hydrogens, and pH 7. Returns the number of disulfides.
 */
export function protonate(
  groups: readonly Group[],
  residues: readonly Residue[],
  forceField: ForceField,
  { ph, states }: { ph?: number; states?: string },
  notes: Notes,
): number {
  const bridged = findDisulfides(residues);
  const metalsNear = neighbourhood(
    groups.flatMap(({ heavy }) => heavy.filter(isMetal)),
    COORDINATION,
  );
  const lacking = (state: string, group: Group) =>
    notes.add(`kept the usual state where ${forceField.name} has no ${state} (PARSE has)`, describe(group));
  for (const group of residues) {
    const { residue } = group;
    if (!forceField.has(usualState(residue)))
      throw new InputError(
        `${forceField.name} has no parameters for DNA, such as ${describe(group)}; use AMBER or CHARMM`,
      );
    const shown = group.state ?? observedState(group);
    let state = ph === undefined && shown ? shown : stateAt(residue, ph ?? NEUTRAL_PH);
    const coordinates = () =>
      group.heavy.some(({ name, at }) => /^(SG|ND1|NE2)$/.test(name) && metalsNear(at).length > 0);
    if (residue === 'CYS' && coordinates()) state = 'CYM';
    if (residue === 'HIS' && ph !== undefined && coordinates()) state = 'HIS';
    if (state === 'HIS' && shown && shown !== 'HIP') state = shown;
    if (bridged.has(group)) state = 'CYX';
    if (!forceField.has(usualState(state))) lacking(state, group);
    group.state = forceField.has(usualState(state)) ? state : residue;

    group.ends = group.ends.map((end) => {
      const wanted = stateAt(end, ph ?? NEUTRAL_PH) as End;
      if (forceField.has(usualState(residue), wanted)) return wanted;
      lacking(`neutral ${end}-terminus`, group);
      return end;
    });
  }
  if (states) fixStates(states, residues, forceField);
  return Math.floor(bridged.size / 2);
}
