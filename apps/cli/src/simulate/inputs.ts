// The molecule, the force field and the checkpoint that flags name.
import { InputError } from '@solvkit/core';
import { buildPeptide, ff14SB, readForceField } from '@solvkit/simulate';
import type { MinimizeOptions, NamedAtoms, TabulatedForceField } from '@solvkit/simulate';
import { ENERGY_OPTIONS, MINIMIZER_OPTIONS } from '@solvkit/simulate/method';
import { nameOf, openProblem, readBytes } from '../files';
import type { SolveFlags } from '../flags';
import { warn } from '../terminal';
import { given, MOLECULE_FIELDS } from './fields';

export interface MovingFlags extends SolveFlags {
  readonly sequence?: string;
  readonly parameters?: string;
  readonly helices?: string;
  readonly sigmas?: Record<string, number>;
  readonly ph?: number;
  readonly states?: string;
  readonly resume?: boolean;
  readonly saveEvery?: number;
}

export const filesAmong = (...paths: (string | undefined)[]): string[] => paths.filter((path) => path !== undefined);

/** With all its hydrogens. */
export async function openMolecule(input: string | undefined, flags: MovingFlags): Promise<NamedAtoms> {
  const { sequence, helices, ph, states } = flags;
  if ((input === undefined) === (sequence === undefined)) throw new InputError('give either a structure or --sequence');
  const fields = MOLECULE_FIELDS.filter((name) => flags[name] !== undefined);
  if (input === undefined) {
    const stranger = fields.find((name) => name !== 'ph' && name !== 'states');
    if (stranger) throw new InputError(`--${stranger} applies to a structure, not to --sequence`);
    return buildPeptide(sequence as string, { helices: helices === 'auto' ? undefined : helices, ph, states });
  }
  const { prepare } = await openProblem(input, {
    forceField: 'amber',
    ...Object.fromEntries(fields.map((name) => [name, flags[name]])),
  });
  const { solute, warnings = [] } = prepare?.() ?? {};
  if (solute?.kind !== 'molecule' || !solute.labels) throw new InputError(`${nameOf(input)} has no named atoms`);
  // The charges and radii that preparation gave are not the ones used.
  warn(warnings.map((warning) => warning.replace(/^prepared with \w+ charges and radii; /, '')));
  return { positions: solute.positions, labels: solute.labels };
}

async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path);
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
  if (bytes.length > 1e8) throw new InputError(`${path} is larger than the limit of 100 MB`);
  return new TextDecoder(encoding).decode(bytes);
}

/** A file's name and its text: plain data, which can go to another thread. */
export type ParameterFile = readonly [name: string, text: string] | undefined;

export const readParameters = async ({ parameters }: MovingFlags): Promise<ParameterFile> =>
  parameters === undefined ? undefined : [parameters, await readText(parameters)];

export const forceFieldFrom = (file: ParameterFile): TabulatedForceField =>
  file ? readForceField(file[1], file[0]) : ff14SB;

export const minimizeOptions = (flags: MovingFlags): MinimizeOptions => ({
  ...given({ ...ENERGY_OPTIONS, ...MINIMIZER_OPTIONS }, flags),
  sigmas: flags.sigmas,
});

/** Gives a checkpoint's data to `restore`, and puts the file's name before what is wrong with it. */
export async function readCheckpoint<Restored>(
  path: string,
  restore: (data: unknown) => Restored,
): Promise<Awaited<Restored>> {
  const text = await readText(path);
  try {
    return await restore(JSON.parse(text));
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new InputError(`${path} is not a checkpoint, or is cut short: it is not valid JSON`);
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
