import type { Molecule, OptionSpecs, OptionValues } from '@solvkit/core';

/** How a structure gets its hydrogens and charges. */
export const PREPARE_OPTIONS = {
  forceField: {
    type: 'choice',
    choices: ['amber', 'charmm', 'parse', 'formal'],
    default: 'amber',
    help: 'source of charges and radii; formal puts whole charges on ionised groups, and adds no hydrogens',
  },
  ph: {
    type: 'number',
    min: 0,
    max: 14,
    help: "protonate by model pKa values, whose shifts by the environment are not modelled; if unset, as the file's hydrogens show, else as at 7",
  },
  states: { type: 'text', help: 'fix protonation states, as in A:57=HIP,102=ASH' },
  keep: { type: 'text', help: 'names of groups to keep that would be left out, as in HOH,CL' },
  omit: { type: 'text', help: 'names of groups to leave out, as in NAG,HEM' },
  optimize: { type: 'boolean', default: true, help: 'turn and flip groups to improve hydrogen bonds' },
} as const satisfies OptionSpecs;

export interface PrepareOptions extends Partial<OptionValues<typeof PREPARE_OPTIONS>> {
  /** Ligands with their hydrogens, charges and labels, as a MOL2 or PQR file gives them. Radii are optional. */
  readonly ligands?: readonly LigandSource[];
}

export type LigandSource = Omit<Molecule, 'radii'> & Partial<Pick<Molecule, 'radii'>>;
