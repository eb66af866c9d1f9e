import type { AtomLabels, OptionSpecs, OptionValues } from '@solvkit/core';

export type StructureFormat = 'pqr' | 'xyzr' | 'pdb' | 'mmcif' | 'bcif' | 'gro' | 'xyz' | 'mol2' | 'sdf' | 'csv';

/** Atoms as a file gives them. PQR has radii and labels, XYZR and CSV only radii, and the others only labels. */
export type Structure = {
  readonly format: StructureFormat;
  /** As the file numbers it, or else counted from 1. */
  readonly model: number;
  /** x, y, z of each atom, in Å. */
  readonly positions: Float64Array;
  /** In e. */
  readonly charges?: Float64Array;
  /** From PDB and mmCIF; NaN where the file gives none. */
  readonly occupancies?: Float64Array;
  /** Each atom's place among the model's records, from 0, and how many of those there are. */
  readonly source: { readonly atoms: Int32Array; readonly count: number };
  /** The same model, chains and selection with all that was left out by default: hydrogens, ligands, ions and water. */
  readonly whole?: () => Structure;
  /** What was left out or guessed, in a line or two. */
  readonly warnings: readonly string[];
} & (
  | { readonly radii: Float64Array; readonly labels?: AtomLabels }
  | { readonly radii?: undefined; readonly labels: AtomLabels }
);

/** Which atoms of a file are read. PDB, mmCIF and GRO give less by default than the formats that give every atom. */
export const READ_OPTIONS = {
  model: { type: 'integer', min: 0, help: 'the model, as the file numbers it; the first if unset' },
  assembly: { type: 'text', help: 'build this biological assembly, usually 1' },
  chains: { type: 'text', help: 'only these chains, with commas between' },
  hydrogens: { type: 'boolean', help: 'keep hydrogen and deuterium' },
  hetero: { type: 'boolean', help: 'keep ligands and ions' },
  water: { type: 'boolean', help: 'keep water' },
  select: { type: 'text', help: 'only the atoms of this selection, among those kept' },
} as const satisfies OptionSpecs;

export type ReadOptions = Partial<OptionValues<typeof READ_OPTIONS>>;

/** Every atom of a model, each in one of its alternate locations. `labels.hetero` tells polymers from the rest. */
export const WHOLE_MODEL = { hydrogens: true, hetero: true, water: true } as const satisfies ReadOptions;
