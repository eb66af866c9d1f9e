import { InputError, takeAtoms } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { buildAssembly } from './assembly';
import type { Assembly } from './assembly';
import { spareLocations } from './locations';
import { atomRoles, LIGAND, POLYMER, WATER } from './polymer';
import { selectAtoms } from './selection';
import type { AtomRecords } from './sites';
import type { ReadOptions, Structure, StructureFormat } from './structure';
import { counted, quote, someOf } from './text';

/** Formats that hold a whole experiment or simulation, and by default give only its polymers' heavy atoms. */
const SIFTED: readonly StructureFormat[] = ['pdb', 'mmcif', 'bcif', 'gro'];

/** Why an atom is left out, in the order of the summary. */
const [KEPT, OF_WATER, OF_LIGAND, HYDROGEN, LOCATION, MASSLESS] = [0, 1, 2, 3, 4, 5];

/** The charge sites of four- and five-point water models. */
const VIRTUAL = new Set(['MW', 'M', 'EPW', 'EP1', 'EP2', 'LP1', 'LP2', 'OM']);

function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let i = 0; i < count; i++) all[i] = i;
  return all;
}

/** Applies the options on hydrogens, ligands and water, and resolves alternate locations. */
function sift(format: StructureFormat, records: AtomRecords, labels: AtomLabels, options: ReadOptions) {
  const roles = atomRoles(records, labels);
  const all = !SIFTED.includes(format);
  const onlyLigand = !all && options.hetero === undefined && !roles.includes(POLYMER) && roles.includes(LIGAND);
  const { hydrogens = all, hetero = all || onlyLigand, water = all } = options;
  const spare = spareLocations(records, labels);
  const { elements, residueNames, names } = labels;
  const [kept, tally, ligands] = [new Int32Array(roles.length), new Int32Array(6), new Set<string>()];
  for (let atom = 0; atom < roles.length; atom++) {
    let reason = KEPT;
    if (roles[atom] === WATER && !water) reason = OF_WATER;
    else if (roles[atom] === WATER && !all && VIRTUAL.has(names[atom])) reason = MASSLESS;
    else if (spare.size > 0 && spare.has(atom)) reason = LOCATION;
    else if (!hydrogens && (elements[atom] === 'H' || elements[atom] === 'D')) reason = HYDROGEN;
    else if (roles[atom] === LIGAND && !hetero) reason = OF_LIGAND;
    if (reason === KEPT) kept[tally[KEPT]] = atom;
    if (roles[atom] === LIGAND && (reason === OF_LIGAND || onlyLigand)) ligands.add(residueNames[atom]);
    tally[reason]++;
  }
  const dropped = [
    counted(tally[OF_WATER], 'water atom'),
    `${counted(tally[OF_LIGAND], 'atom')} of ligands and ions (${someOf(ligands)})`,
    counted(tally[HYDROGEN], 'hydrogen'),
    counted(tally[LOCATION], 'alternate location'),
    counted(tally[MASSLESS], 'virtual site'),
  ].filter((_, k) => tally[k + 1] > 0);
  for (let atom = 0; atom < roles.length; atom++) if (roles[atom] === WATER) roles[atom] = 1;
  const notes = onlyLigand ? [`there is no polymer, so used the ligand (${someOf(ligands)})`] : [];
  return { kept: kept.subarray(0, tally[KEPT]), hetero: roles, dropped, notes };
}

/** The atoms of a structure at these indices. */
function narrow(structure: Structure, atoms: Int32Array): Structure {
  const { occupancies, source } = structure;
  const taken = occupancies && new Float64Array(atoms.length);
  if (occupancies && taken) for (let i = 0; i < atoms.length; i++) taken[i] = occupancies[atoms[i]];
  return {
    ...takeAtoms(structure, atoms),
    occupancies: taken,
    source: { atoms: atoms.map((atom) => source.atoms[atom]), count: source.count },
  };
}

function inChains({ labels }: Structure, list: string): Int32Array {
  if (!labels) throw new InputError('this format has no chains');
  const [wanted, present] = [new Set(list.split(/[,+]/).map((chain) => chain.trim())), new Set(labels.chains)];
  const missing = [...wanted].find((chain) => !present.has(chain));
  if (missing !== undefined)
    throw new InputError(`there is no chain ${quote(missing)}; the chains are ${someOf([...present].map(quote), 30)}`);
  return indices(labels.chains.length).filter((atom) => wanted.has(labels.chains[atom]));
}

/** The atoms that the options ask for, each in its likeliest place, and a summary of all else. */
export function chooseAtoms(
  format: StructureFormat,
  records: AtomRecords,
  options: ReadOptions,
  assembly?: Assembly,
): Structure {
  const { model, positions, labels, radii, charges, occupancies } = records;
  if (!labels && !radii) throw new InputError('these are points, not balls: there is no radius column');
  const count = positions.length / 3;
  const { kept, hetero, dropped = [], notes = [] } = labels ? sift(format, records, labels, options) : {};
  if (kept?.length === 0) throw new InputError(`no atoms are left after leaving out ${dropped.join(', ')}`);
  if (records.moreModels && options.model === undefined) dropped.unshift('all models but the first');
  const columns = { radii, charges, occupancies, labels: labels && { ...labels, hetero } };
  const given = Object.fromEntries(Object.entries(columns).filter(([, column]) => column));
  let structure = {
    format,
    model,
    positions,
    ...given,
    source: { atoms: indices(count), count },
    warnings: [],
  } as unknown as Structure;
  const keep = (atoms: Int32Array, why?: string) => {
    const fewer = structure.positions.length / 3 - atoms.length;
    if (fewer > 0 && why) dropped.push(`${counted(fewer, 'atom')} ${why}`);
    if (fewer > 0) structure = narrow(structure, atoms);
  };
  if (kept) keep(kept);
  if (assembly) {
    const built = buildAssembly(structure, records.subchains ?? labels?.chains ?? [], assembly);
    structure = { ...narrow(structure, built.atoms), positions: built.positions };
    structure = { ...structure, labels: { ...(structure.labels as AtomLabels), chains: built.chains } };
    notes.push(`built assembly ${options.assembly}, of ${counted(new Set(built.chains).size, 'chain')}`);
  }
  if (options.chains !== undefined) keep(inChains(structure, options.chains), 'of other chains');
  if (options.select !== undefined) keep(selectAtoms(structure, options.select), 'outside the selection');
  if (structure.positions.length === 0)
    throw new InputError(`the selection ${quote(options.select ?? '')} has no atoms`);
  const summary = `kept ${counted(structure.positions.length / 3, 'atom')}; left out ${dropped.join(', ')}`;
  if (records.guessedElements) notes.push('guessed elements from atom names');
  const { hydrogens = true, hetero: ligands = true, water = true } = options;
  const whole = () => chooseAtoms(format, records, { ...options, hydrogens, hetero: ligands, water }, assembly);
  return {
    ...structure,
    ...(SIFTED.includes(format) && { whole }),
    warnings: [...(dropped.length > 0 ? [summary] : []), ...notes],
  };
}
