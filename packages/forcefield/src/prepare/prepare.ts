import { checkAtoms, InputError, resolveOptions } from '@solvkit/core';
import type { AtomLabels, Molecule } from '@solvkit/core';
import { traceChains } from './chains';
import { chooseGroups } from './choose-groups';
import { applyFormalCharges } from './formal';
import { addHydrogens, attachHydrogens } from './hydrogens';
import { ligandGroups } from './ligands';
import { describe, isResidue, positionsOf, splitGroups } from './model';
import type { Atom, Group, Residue } from './model';
import { optimiseNetwork } from './network';
import { counted, Notes } from './notes';
import { PREPARE_OPTIONS } from './options';
import type { PrepareOptions } from './options';
import { ForceField } from './parameters';
import type { Parameters } from './parameters';
import { protonate, usualState } from './protonation';
import { rebuildAtoms } from './rebuild';

export interface PreparedResidue {
  /** Its atoms are those from this index up to the next residue's. */
  readonly firstAtom: number;
  /** AMBER's name for its protonation state, such as HIE or CYX; for a ligand or an ion, its own name. */
  readonly state: string;
  /** Whether it forms the first or the last residue of a chain, and not just the side of a break. */
  readonly terminus: { readonly first: boolean; readonly last: boolean };
}

/** A molecule ready for electrostatics. Atoms have the wwPDB's names. */
export interface PreparedMolecule extends Molecule {
  readonly charges: Float64Array;
  readonly labels: AtomLabels;
  readonly residues: readonly PreparedResidue[];
  /** What was added, left out and decided: a line for each kind. */
  readonly warnings: readonly string[];
}

/** How far a group's charge may be from a whole number, in e. Files round each atom's. */
const ROUNDING = 0.02;

const namesIn = (text = '') =>
  text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);

const parametersOf = (forceField: ForceField, { state, residue, ends }: Residue) =>
  forceField.atomsOf(state === 'HIS' ? 'HIP' : (state ?? residue), usualState(residue), ends);

/** Throws unless every group has a whole charge. The two ends of a nucleic acid share one phosphate's between them. */
function checkWholeCharges(groups: readonly Group[], charges: readonly number[]): void {
  let carried = 0;
  for (const [k, group] of groups.entries()) {
    const [opens, closes] = [group.ends.includes('5'), group.ends.includes('3')];
    const charge = charges[k] + (closes && !opens ? carried : 0);
    if (opens && !closes) carried = charge;
    else if (Math.abs(charge - Math.round(charge)) > ROUNDING) {
      const advice = isResidue(group)
        ? 'its chain is incomplete'
        : 'correct its charges, which must include those of its hydrogens';
      throw new InputError(
        `${describe(group)} has a charge of ${charge.toFixed(3)} e, which is not a whole number; ${advice}`,
      );
    } else if (closes) carried = 0;
  }
}

function toMolecule(
  groups: readonly Group[],
  forceField: ForceField,
  whole = true,
): Omit<PreparedMolecule, 'warnings'> {
  const atomsOf = (group: Group) => group.heavy.concat(group.hydrogens);
  const byGroup = groups.map((group) => {
    let table: ReadonlyMap<string, Parameters> | undefined;
    return atomsOf(group).map(
      ({ name, parameters }) =>
        parameters ?? ((table ??= parametersOf(forceField, group as Residue)).get(name) as Parameters),
    );
  });
  if (whole)
    checkWholeCharges(
      groups,
      byGroup.map((values) => values.reduce((sum, { charge }) => sum + charge, 0)),
    );
  const [atoms, values] = [groups.flatMap(atomsOf), byGroup.flat()];
  let count = 0;
  return {
    positions: positionsOf(atoms),
    radii: new Float64Array(values.map(({ radius }) => radius)),
    charges: new Float64Array(values.map(({ charge }) => charge)),
    labels: {
      names: atoms.map(({ name }) => name),
      elements: atoms.map(({ element }) => element),
      residueNames: atoms.map(({ group }) => group.residue ?? group.name),
      residueNumbers: new Int32Array(atoms.map(({ group }) => group.number)),
      insertionCodes: atoms.map(({ group }) => group.insertionCode),
      chains: atoms.map(({ group }) => group.chain),
      hetero: new Uint8Array(
        atoms.map(({ group }) => Number((group.residue ?? 'HOH') === 'HOH' && !group.previous && !group.next)),
      ),
    },
    residues: groups.map((group) => {
      const firstAtom = count;
      count += group.heavy.length + group.hydrogens.length;
      const terminus = { first: /[Nn5]/.test(group.ends.join()), last: /[Cc3]/.test(group.ends.join()) };
      return { firstAtom, state: group.state ?? group.name, terminus };
    }),
  };
}

/**
 * Completes a structure for electrostatics: missing atoms, protonation states, hydrogens in an optimised network, and
 * a force field's charges and radii. Time is linear. Throws an `InputError` that says what to do about any group
 * that it cannot parameterise.
 *
 * @param structure a whole model, with its ligands, ions, water and any hydrogens, and one place for each atom
 */
export function prepareMolecule(
  structure: { readonly positions: Float64Array; readonly labels: AtomLabels },
  options: PrepareOptions = {},
): PreparedMolecule {
  checkAtoms(structure);
  const { ligands = [], ...scalars } = options;
  const settings = resolveOptions(PREPARE_OPTIONS, scalars, 'prepare');
  const [forceField, notes] = [
    new ForceField(settings.forceField === 'formal' ? 'amber' : settings.forceField),
    new Notes(),
  ];
  const choices = {
    keep: namesIn(settings.keep),
    omit: namesIn(settings.omit),
    ligands: ligands.flatMap(ligandGroups),
    forceField,
  };
  const groups = traceChains(chooseGroups(splitGroups(structure.positions, structure.labels), choices, notes), notes);
  if (settings.forceField === 'formal') {
    if (settings.ph !== undefined || settings.states)
      throw new InputError('the formal charges are fixed, and take no pH or states');
    applyFormalCharges(groups);
    return {
      ...toMolecule(groups, forceField, false),
      warnings: ['gave formal charges to the heavy atoms', ...notes.lines],
    };
  }
  const residues = groups.filter(isResidue);
  const countHydrogens = (test: (atom: Atom) => boolean) =>
    residues.reduce((sum, { hydrogens }) => sum + hydrogens.filter(test).length, 0);
  const given = countHydrogens(() => true);

  residues.forEach(attachHydrogens);
  for (const group of rebuildAtoms(groups, residues)) notes.add('rebuilt missing atoms of', describe(group));
  const disulfides = protonate(groups, residues, forceField, settings, notes);
  for (const group of residues) addHydrogens(group, parametersOf(forceField, group));
  for (const group of optimiseNetwork(groups, residues, settings.optimize)) notes.add('flipped', describe(group));

  const [kept, added] = [true, false].map((wanted) => countHydrogens(({ observed }) => observed === wanted));
  const summary = [
    `prepared with ${forceField.name} charges and radii`,
    `added ${counted(added, 'hydrogen')}`,
    ...(given > 0 ? [`kept ${kept} of the file's ${given}`] : []),
    ...(disulfides > 0 ? [`found ${counted(disulfides, 'disulfide')}`] : []),
    `protonated by model pKa values at pH ${settings.ph ?? 7}, without their shifts by the environment`,
  ];
  return { ...toMolecule(groups, forceField), warnings: [summary.join('; '), ...notes.lines] };
}
