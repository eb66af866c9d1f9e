import { InputError, parseProblem, resolveOptions } from '@solvkit/core';
import type { Molecule, OptionSpecs, OptionValues, PreparableProblem, Problem } from '@solvkit/core';
import { assignRadii, parseRadiiConfig } from '@solvkit/forcefield';
import type { Radii } from '@solvkit/forcefield';
import { READ_OPTIONS, readInput, readStructure, selectAtoms } from '@solvkit/io';
import type { ReadOptions, Structure } from '@solvkit/io';
import { loadPreparation, PREPARE_FIELDS } from './preparation';

type Fields = Readonly<Record<string, unknown>>;
type Content = Uint8Array | string;

/** The fields of a solute that say how its file is read. */
export const FILE_FIELDS = {
  ...READ_OPTIONS,
  radii: {
    type: 'choice',
    choices: ['protor', 'naccess', 'bondi', 'occupancy'],
    help: "the atoms' radii; if unset the file's own, Bondi's for XYZ, MOL2 and SDF, and else ProtOr's",
  },
  radiiConfig: { type: 'text', help: 'take radii and polar classes from this FreeSASA configuration file' },
} as const satisfies OptionSpecs;

type FileFields = OptionValues<typeof FILE_FIELDS>;

export interface LoadOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Fields that replace the file's own, or the defaults: `FILE_FIELDS`, `PREPARE_FIELDS` and `ligand` among them. */
  readonly solute?: Fields;
  readonly medium?: Fields;
  /** x, y, z of each point, in Å, in place of the problem's own. */
  readonly points?: Float64Array;
  /** Fetches a problem's `solute.file`, `solute.radiiConfig` or `solute.ligandCharges`, given as it is written there. */
  readonly readFile?: (path: string) => Promise<Content>;
}

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The fields that `specs` declare, and the others. */
function partition(fields: Fields, specs: OptionSpecs): [Fields, Fields] {
  const part = (own: boolean) =>
    Object.fromEntries(Object.entries(fields).filter(([name]) => Object.hasOwn(specs, name) === own));
  return [part(true), part(false)];
}

/** The fields that say how to read a file, checked; and the others. */
function splitFields(solute: Fields = {}): [FileFields, Fields] {
  const [own, others] = partition(solute, FILE_FIELDS);
  return [resolveOptions(FILE_FIELDS, own, 'solute'), others];
}

/** The options of `readStructure` among a solute's fields. */
export function readOptionsOf(solute?: Fields): ReadOptions {
  const [{ radii, radiiConfig, ...options }] = splitFields(solute);
  return options;
}

async function fetchFile(field: string, path: string, { readFile }: LoadOptions): Promise<Content> {
  if (!readFile) throw new InputError(`solute.${field} names ${path}, but loadProblem was given no readFile`);
  return readFile(path);
}

/** The set of radii that a solute's fields name, if they name one. */
export async function loadRadii(solute: Fields | undefined, options: LoadOptions = {}): Promise<Radii | undefined> {
  const [{ radii, radiiConfig }] = splitFields(solute);
  if (radiiConfig === undefined) return radii === 'occupancy' ? undefined : radii;
  if (radii !== undefined) throw new InputError('give radii or a configuration file for them, not both');
  const content = await fetchFile('radiiConfig', radiiConfig, options);
  return parseRadiiConfig(typeof content === 'string' ? content : new TextDecoder().decode(content), radiiConfig);
}

async function toMolecule(structure: Structure, fields: FileFields, file: string | undefined, options: LoadOptions) {
  const { format, positions, charges, labels, occupancies } = structure;
  // Formats for small molecules keep their hydrogens, which ProtOr's radii would count twice.
  const usual = structure.radii ? undefined : ['xyz', 'mol2', 'sdf'].includes(format) ? 'bondi' : 'protor';
  const set = (await loadRadii(fields, options)) ?? usual;
  let [radii, warnings] = [structure.radii, structure.warnings];
  if (fields.radii === 'occupancy') {
    if (!occupancies || occupancies.some(Number.isNaN))
      throw new InputError('not every atom has an occupancy to take its radius from');
    radii = occupancies;
  } else if (set) {
    if (!labels) throw new InputError('these atoms have no names to find radii by');
    const assigned = assignRadii(labels, set);
    [radii, warnings] = [assigned.radii, [...warnings, ...assigned.warnings]];
  }
  const origin = { ...(file !== undefined && { file }), ...(typeof set === 'string' && { radii: set }), ...fields };
  const molecule = { positions, radii, origin, ...(charges && { charges }), ...(labels && { labels }) } as Molecule;
  return { molecule, warnings };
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

/** The problem on one molecule. A ligand that is a selection is left unset if it has none of these atoms. */
function withMolecule(
  data: Fields,
  { ligand, ...rest }: Fields,
  molecule: Molecule | undefined,
  points?: Float64Array,
): Problem {
  const selected = typeof ligand === 'string' && rest.kind === 'molecule';
  const solute = ligand === undefined || selected ? rest : { ...rest, ligand };
  const problem = { ...parseProblem({ ...data, solute }, molecule), ...(points && { points }) };
  if (!selected || problem.solute.kind !== 'molecule') return problem;
  const atoms = selectAtoms(problem.solute, ligand);
  return atoms.length === 0
    ? problem
    : { ...problem, solute: { ...problem.solute, ligand: atoms, origin: { ...molecule?.origin, ligand } } };
}

function checkLigand({ solute }: Problem, ligand: unknown): void {
  if (ligand === undefined || solute.kind !== 'molecule' || solute.ligand) return;
  throw new InputError(`the ligand, ${JSON.stringify(ligand)}, is none of the atoms`);
}

async function makeProblem(
  given: unknown,
  structure: Structure | undefined,
  options: LoadOptions,
): Promise<PreparableProblem> {
  const data = withOverrides(given, options);
  if (!isObject(data) || !isObject(data.solute)) return parseProblem(data);
  const [fields, others] = splitFields(data.solute);
  const [preparation, rest] = partition(others, PREPARE_FIELDS);
  const [stranger] = structure?.labels ? [] : Object.keys({ ...(!structure && fields), ...preparation });
  if (stranger)
    throw new InputError(`solute.${stranger} applies only to ${structure ? 'named atoms' : 'a molecule from a file'}`);
  const file = typeof rest.file === 'string' ? rest.file : options.name;
  const { molecule, warnings = [] } = structure ? await toMolecule(structure, fields, file, options) : {};
  // A file's own charges stand, unless preparing is asked for.
  if (!molecule?.labels || !structure || (molecule.charges && Object.keys(preparation).length === 0)) {
    const problem = withMolecule(data, rest, molecule, options.points);
    checkLigand(problem, rest.ligand);
    return { ...problem, warnings };
  }
  const prepareAtoms = await loadPreparation(structure, preparation, fields.water, (path) =>
    fetchFile('ligandCharges', path, options),
  );
  const { charges, ...uncharged } = molecule;
  const prepare = (): Problem => {
    if (Array.isArray(rest.ligand))
      throw new InputError('preparing adds atoms, so solute.ligand must be a selection and not indices');
    const { warnings: notes, settings, ...atoms } = prepareAtoms();
    const { radii, radiiConfig, ...origin } = molecule.origin ?? {};
    const problem = withMolecule(data, rest, { ...atoms, origin: { ...origin, ...settings } }, options.points);
    checkLigand(problem, rest.ligand);
    return { ...problem, warnings: notes };
  };
  return { ...withMolecule(data, rest, uncharged, options.points), warnings, prepare };
}

async function naming<Value>({ name }: LoadOptions, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError && name ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** The problem whose solute is a structure that has been read already: a frame of a trajectory, say. */
export function problemFromStructure(structure: Structure, options: LoadOptions = {}): Promise<PreparableProblem> {
  return naming(options, () => makeProblem({ solute: { kind: 'molecule' } }, structure, options));
}

/**
 * Makes a problem from the content of a problem file, or of a structure file, which stands for a problem whose
 * solute is that molecule. `solute.ligand` may be a selection. Atoms without charges are prepared when a method needs them.
 */
export async function loadProblem(content: Content, options: LoadOptions = {}): Promise<PreparableProblem> {
  const input = await readInput(content, options.name, readOptionsOf(options.solute));
  if ('structure' in input) return problemFromStructure(input.structure, options);
  return naming(options, async () => {
    const data = withOverrides(input.problem, options);
    const solute = isObject(data) && isObject(data.solute) && data.solute.kind === 'molecule' ? data.solute : {};
    const { file } = solute;
    if (file === undefined) return makeProblem(input.problem, undefined, options);
    if (typeof file !== 'string') throw new InputError("solute.file must be a file's name");
    const structure = await readStructure(await fetchFile('file', file, options), file, readOptionsOf(solute));
    return makeProblem(input.problem, structure, options);
  });
}
