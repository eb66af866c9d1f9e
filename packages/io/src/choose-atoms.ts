import { InputError } from '@solvkit/core';
import { chooseLocations } from './locations';
import { polymerSites } from './polymer';
import type { AtomSite, Sites } from './sites';
import { toColumns } from './structure';
import type { Structure, StructureFormat } from './structure';

const WATERS = new Set([
  'HOH',
  'DOD',
  'WAT',
  'H2O',
  'D2O',
  'SOL',
  'TIP',
  'TIP3',
  'TIP4',
  'TIP5',
  'TP3',
  'T3P',
  'T4P',
  'SPC',
]);
const MOST_NAMES = 5;

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

function residueNames(sites: readonly AtomSite[]): string {
  const names = [...new Set(sites.map(({ residueName }) => residueName))];
  return [...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ['…'] : [])].join(', ');
}

/** The heavy atoms of the first model's polymers, each in its likeliest place, and a summary of all else. */
export function chooseAtoms(format: StructureFormat, { sites, moreModels, guessedElements }: Sites): Structure {
  const dry = sites.filter(({ residueName }) => !WATERS.has(residueName));
  const placed = chooseLocations(dry);
  const heavy = placed.filter(({ element }) => element !== 'H' && element !== 'D');
  const kept = polymerSites(heavy);
  const modified = new Set(kept.filter(({ hetero }) => hetero));
  const ligands = heavy.filter((site) => site.hetero && !modified.has(site));

  const dropped = [
    moreModels && 'all models but the first',
    dry.length < sites.length && counted(sites.length - dry.length, 'water atom'),
    ligands.length > 0 && `${counted(ligands.length, 'atom')} of ligands and ions (${residueNames(ligands)})`,
    heavy.length < placed.length && counted(placed.length - heavy.length, 'hydrogen'),
    placed.length < dry.length && counted(dry.length - placed.length, 'alternate location'),
  ].filter(Boolean);
  if (kept.length === 0 && sites.length > 0)
    throw new InputError(`no atoms are left after leaving out ${dropped.join(', ')}`);
  const warnings = [
    ...(dropped.length > 0 ? [`kept ${counted(kept.length, 'atom')}; left out ${dropped.join(', ')}`] : []),
    ...(guessedElements ? ['guessed elements from atom names'] : []),
  ];
  return { format, ...toColumns(kept), warnings };
}
