import { InputError, parseProblem } from '@solvkit/core';
import type { Molecule, Problem } from '@solvkit/core';
import { assignRadii } from '@solvkit/forcefield';
import { readInput, readStructure } from '@solvkit/io';
import type { Structure } from '@solvkit/io';

type Fields = Readonly<Record<string, unknown>>;

export interface LoadOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Fields that replace the file's own, or the defaults. */
  readonly solute?: Fields;
  readonly medium?: Fields;
  /** Fetches a problem's `solute.file`, given as it is written there. */
  readonly readFile?: (path: string) => Promise<Uint8Array | string>;
}

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function toMolecule({ positions, radii, charges, labels, warnings }: Structure): {
  molecule: Molecule;
  warnings: string[];
} {
  const assigned = radii ? { radii, warnings: [] } : assignRadii(labels);
  const molecule = { positions, radii: assigned.radii, ...(charges && { charges }), ...(labels && { labels }) };
  return { molecule, warnings: [...warnings, ...assigned.warnings] };
}

/** Anything that is not an object is left as it is, for `parseProblem` to refuse. */
function withOverrides(data: unknown, { solute = {}, medium = {} }: LoadOptions): unknown {
  if (!isObject(data)) return data;
  const defined = (fields: Fields) =>
    Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  const merge = (own: unknown, given: Fields) => (isObject(own) ? { ...own, ...given } : own);
  // Salt given either way replaces salt given the other way.
  const salt =
    (medium.ionicStrength ?? medium.kappa) === undefined ? {} : { ionicStrength: undefined, kappa: undefined };
  return {
    ...data,
    solute: merge(data.solute, defined(solute)),
    medium: merge(data.medium ?? {}, { ...salt, ...defined(medium) }),
  };
}

async function readSoluteFile(
  data: unknown,
  { name = 'the problem', readFile }: LoadOptions,
): Promise<Structure | undefined> {
  const file =
    isObject(data) && isObject(data.solute) && data.solute.kind === 'molecule' ? data.solute.file : undefined;
  if (file === undefined) return undefined;
  if (typeof file !== 'string') throw new InputError(`${name}: solute.file must be a file's name`);
  if (!readFile) throw new InputError(`${name}: solute.file names ${file}, but loadProblem was given no readFile`);
  return readStructure(await readFile(file), file);
}

/**
 * Makes a problem from the content of a problem file, or of a structure file, which stands for a problem whose
 * solute is that molecule. Atoms without radii get ProtOr's.
 */
export async function loadProblem(content: Uint8Array | string, options: LoadOptions = {}): Promise<Problem> {
  const input = await readInput(content, options.name);
  const data = 'problem' in input ? input.problem : { solute: { kind: 'molecule' } };
  const structure = 'problem' in input ? await readSoluteFile(data, options) : input.structure;
  try {
    const { molecule, warnings } = structure ? toMolecule(structure) : { molecule: undefined, warnings: [] };
    return { ...parseProblem(withOverrides(data, options), molecule), warnings };
  } catch (error) {
    throw error instanceof InputError && options.name ? new InputError(`${options.name}: ${error.message}`) : error;
  }
}
