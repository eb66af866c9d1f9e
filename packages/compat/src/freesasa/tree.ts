import { byNames, isMainChain, residueStarts, standardAtom } from '@solvkit/core';
import { referenceAreas } from '@solvkit/forcefield';
import type { AreaParts } from '@solvkit/forcefield';
import { selectAtoms } from '@solvkit/io';
import type { FreesasaSettings } from './arguments';
import { APOLAR, POLAR } from './structures';
import type { Subject } from './structures';

export type Sums = Record<keyof AreaParts | 'unknown', number>;

const noArea = (): Sums => ({ total: 0, polar: 0, apolar: 0, mainChain: 0, sideChain: 0, unknown: 0 });

/** FreeSASA knows the main chain by the wwPDB's names alone, and has no hydrogens in it. */
const inMainChain = (name: string) =>
  !/^\d?[HD]/.test(name) && standardAtom('', name) === name && isMainChain('', name);

/** A subject's areas, summed by residue and by chain. */
export function buildTree(subject: Subject, atomAreas: Float64Array, settings: FreesasaSettings) {
  const { molecule, classes } = subject;
  const { names, residueNames, residueNumbers, insertionCodes, chains: chainNames } = molecule.labels;
  const set = settings.radii === 'occupancy' || settings.configFile !== undefined ? undefined : settings.radii;
  const isMain = byNames((_, name) => inMainChain(name));
  const starts = residueStarts(molecule.labels);
  const residues = Array.from(starts.subarray(0, -1), (first, r) => {
    const areas = noArea();
    for (let atom = first; atom < starts[r + 1]; atom++) {
      areas.total += atomAreas[atom];
      areas[classes[atom] === POLAR ? 'polar' : classes[atom] === APOLAR ? 'apolar' : 'unknown'] += atomAreas[atom];
      areas[isMain('', names[atom]) ? 'mainChain' : 'sideChain'] += atomAreas[atom];
    }
    const [name, chain, number, insertionCode] = [
      residueNames[first],
      chainNames[first] || ' ',
      residueNumbers[first],
      insertionCodes[first],
    ];
    return {
      name,
      chain,
      number,
      insertionCode,
      areas,
      reference: set && referenceAreas(name, set),
      first,
      end: starts[r + 1],
    };
  });
  const areas = noArea();
  const chains = new Map<string, { label: string; areas: Sums; residues: typeof residues }>();
  for (const residue of residues) {
    const chain = chains.get(residue.chain) ?? { label: residue.chain, areas: noArea(), residues: [] };
    chains.set(residue.chain, chain).get(residue.chain)?.residues.push(residue);
    for (const part of Object.keys(areas) as (keyof Sums)[]) {
      chain.areas[part] += residue.areas[part];
      areas[part] += residue.areas[part];
    }
  }
  const selections = settings.selections.map(({ name, expression }) => ({
    name,
    area: selectAtoms(molecule, expression).reduce((sum, atom) => sum + atomAreas[atom], 0),
  }));
  const isMainAtom = (atom: number) => isMain('', names[atom]);
  return {
    ...subject,
    atomAreas,
    areas,
    residues,
    chains: [...chains.values()],
    selections,
    isMainAtom,
    relative: set !== undefined,
  };
}

export type Tree = ReturnType<typeof buildTree>;

/** What every format says of the run. */
export interface Run extends FreesasaSettings {
  readonly program: string;
  readonly algorithm: string;
  readonly classifier: string;
}

export const chainsOf = ({ chains }: Tree): string => chains.map(({ label }) => label).join('');
