import { residueKind, resolveOptions } from '@solvkit/core';
import type { AtomLabels, OptionSpecs } from '@solvkit/core';
import { PREPARE_OPTIONS, prepareMolecule } from '@solvkit/forcefield';
import { readStructure } from '@solvkit/io';
import type { Structure } from '@solvkit/io';

/** The fields of a solute that say how its atoms get hydrogens and charges. */
export const PREPARE_FIELDS = {
  ...PREPARE_OPTIONS,
  ligandCharges: {
    type: 'text',
    help: "MOL2 or PQR files, with commas between, that give ligands' charges and hydrogens",
  },
} as const satisfies OptionSpecs;

/** What reading said that preparing does not say again: about models, locations, assemblies and guesses. */
const readingNotes = ({ warnings }: Structure) => warnings.map((line) => line.replace(/^kept \d+ atoms?; /, ''));

/**
 * Fetches what preparing a structure needs. Gives a function that does the work, which is put off until a method
 * asks for charges.
 *
 * @param water whether the user asked for it to be kept
 */
export async function loadPreparation(
  structure: Structure,
  fields: Readonly<Record<string, unknown>>,
  water: boolean | undefined,
  fetch: (path: string) => Promise<Uint8Array | string>,
) {
  const settings = resolveOptions(PREPARE_FIELDS, fields, 'solute');
  const { ligandCharges, ...options } = settings;
  const paths = ligandCharges?.split(',') ?? [];
  const ligands = await Promise.all(paths.map(async (path) => readStructure(await fetch(path), path)));
  return () => {
    const whole = structure.whole?.() ?? structure;
    const labels = whole.labels as AtomLabels;
    const waters = water ? [...new Set(labels.residueNames)].filter((name) => residueKind(name) === 'water') : [];
    const prepared = prepareMolecule(
      { positions: whole.positions, labels },
      { ...options, keep: [options.keep, ...waters].join(), ligands },
    );
    const { positions, radii, charges, warnings } = prepared;
    return {
      positions,
      radii,
      charges,
      labels: prepared.labels,
      warnings: [...readingNotes(whole), ...warnings],
      settings: settings as Record<string, string | number | boolean>,
    };
  };
}
