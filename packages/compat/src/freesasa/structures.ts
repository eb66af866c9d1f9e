// FreeSASA's choice of atoms and radii, which is not solvkit's own.
import { byNames, describeAtom, InputError, takeAtoms } from '@solvkit/core';
import type { AtomLabels, Molecule } from '@solvkit/core';
import { elementRadius } from '@solvkit/forcefield';
import type { RadiusSet } from '@solvkit/forcefield';
import { readRecords } from '@solvkit/io';
import type { AtomRecords } from '@solvkit/io';
import type { FreesasaSettings } from './arguments';

export const [APOLAR, POLAR] = [0, 1];
const UNKNOWN = 2;

/** One set of atoms whose area is wanted. */
export interface Subject {
  readonly source: string;
  readonly model: number;
  readonly molecule: Molecule & { readonly labels: AtomLabels };
  readonly classes: Uint8Array;
  /** For a PDB file, its text and where each atom's record starts. */
  readonly records?: { readonly bytes: Uint8Array; readonly offsets: Int32Array };
}

function joinModels(models: readonly AtomRecords[]): AtomRecords {
  const all = <Value>(column: (model: AtomRecords) => ArrayLike<Value> | undefined, absent: Value) =>
    models.flatMap((model) => Array.from(column(model) ?? Array<Value>(model.flags.length).fill(absent)));
  const texts = (key: Exclude<keyof AtomLabels, 'residueNumbers' | 'hetero'>) =>
    all((model) => model.labels?.[key], '');
  return {
    model: 1,
    positions: Float64Array.from(all((model) => model.positions, 0)),
    flags: Uint8Array.from(all((model) => model.flags, 0)),
    occupancies: Float64Array.from(all((model) => model.occupancies, NaN)),
    offsets: Int32Array.from(all((model) => model.offsets, 0)),
    locations: all((model) => model.locations, ''),
    labels: {
      names: texts('names'),
      elements: texts('elements'),
      residueNames: texts('residueNames'),
      insertionCodes: texts('insertionCodes'),
      chains: texts('chains'),
      residueNumbers: Int32Array.from(all((model) => model.labels?.residueNumbers, 0)),
    },
  };
}

/** No HETATM, no hydrogen, and in each run of alternate locations the first label, whatever its occupancy. */
function choose(
  { flags, locations, occupancies }: AtomRecords,
  labels: AtomLabels,
  set: RadiusSet,
  settings: FreesasaSettings,
) {
  const find = byNames(set.lookUp);
  const [radii, classes, kept] = [new Float64Array(flags.length), new Uint8Array(flags.length), [] as number[]];
  const strangers: string[] = [];
  for (let atom = 0, run = ''; atom < flags.length; atom++) {
    const element = labels.elements[atom];
    if ((flags[atom] & 1 && !settings.hetero) || ((element === 'H' || element === 'D') && !settings.hydrogens))
      continue;
    const location = locations?.[atom] ?? '';
    if (location === '' || run === '') run = location;
    if (location !== run) continue;
    const known = find(labels.residueNames[atom], labels.names[atom]);
    classes[atom] = known ? (known.polar ? POLAR : APOLAR) : UNKNOWN;
    radii[atom] =
      settings.radii === 'occupancy' ? (occupancies?.[atom] ?? NaN) : (known?.radius ?? elementRadius(element) ?? 0);
    if (Number.isNaN(radii[atom])) throw new InputError(`${describeAtom({ labels }, atom)} has no occupancy`);
    if (!known && settings.radii !== 'occupancy') {
      if (settings.unknown === 'halt')
        throw new InputError(`${describeAtom({ labels }, atom)} is unknown to ${set.name}`);
      strangers.push(labels.residueNames[atom]);
      if (settings.unknown === 'skip') continue;
    }
    kept.push(atom);
  }
  return { radii, classes, kept: new Int32Array(kept), strangers };
}

/** The whole of each model, or its chains, and then each group of chains. */
export async function readSubjects(content: Uint8Array, name: string, set: RadiusSet, settings: FreesasaSettings) {
  const { format, bytes, models } = await readRecords(content, name, settings.models === 'first' ? 1 : Infinity);
  const [wholes, groups, unknown] = [
    [] as Subject[],
    settings.chainGroups.map(() => [] as Subject[]),
    [] as string[][],
  ];
  for (const records of settings.models === 'join' ? [joinModels(models)] : models) {
    const { positions, labels, model, offsets } = records;
    if (!labels) throw new InputError(`${name}: these atoms have no names`);
    const { radii, classes, kept, strangers } = choose(records, labels, set, settings);
    if (kept.length === 0) throw new InputError(`${name}: there are no ATOM records to use`);
    unknown.push(strangers);
    const subject = (atoms: Int32Array): Subject => ({
      source: name,
      model,
      molecule:
        atoms.length === radii.length ? { positions, radii, labels } : takeAtoms({ positions, radii, labels }, atoms),
      classes: new Uint8Array(atoms.length).map((_, k) => classes[atoms[k]]),
      records: format === 'pdb' && offsets ? { bytes, offsets: atoms.map((atom) => offsets[atom]) } : undefined,
    });
    const present =
      settings.separateChains || groups.length > 0 ? [...new Set(Array.from(kept, (atom) => labels.chains[atom]))] : [];
    const ofChains = (chains: readonly string[]) => {
      const missing = chains.find((chain) => !present.includes(chain));
      if (missing !== undefined || chains.length === 0)
        throw new InputError(`${name}: there is no chain ${JSON.stringify(missing ?? '')}`);
      return subject(kept.filter((atom) => chains.includes(labels.chains[atom])));
    };
    wholes.push(...(settings.separateChains ? present.map((chain) => ofChains([chain])) : [subject(kept)]));
    settings.chainGroups.forEach((group, k) => groups[k].push(ofChains([...group])));
  }
  const subjects = [...wholes, ...groups.flat()];
  const numbered = settings.models === 'separate' && subjects.length > 1;
  const strangers = unknown.flat();
  const action = settings.unknown === 'skip' ? 'skipped' : "took the element's radius, or else 0, for";
  const where = [...new Set(strangers)].slice(0, 5).join(', ');
  return {
    subjects: subjects.map((subject) => (numbered ? { ...subject, source: `${name}:${subject.model}` } : subject)),
    warnings:
      strangers.length > 0 ? [`${name}: ${action} ${strangers.length} atoms unknown to ${set.name} (in ${where})`] : [],
  };
}
