import { InputError, resolveOptions } from '@solvkit/core';
import { cifAssembly, pdbAssembly } from './assembly';
import type { Assembly } from './assembly';
import type { ModelChoice } from './atom-site';
import { toUtf8, unpack } from './bytes';
import { chooseAtoms } from './choose-atoms';
import { detectFormat, isBinaryCif, trajectoryFormat } from './detect';
import { Lines } from './lines';
import { readCifTable } from './mmcif';
import { textModels } from './models';
import type { AtomRecords, ModelReader } from './sites';
import { READ_OPTIONS } from './structure';
import type { ReadOptions, Structure, StructureFormat } from './structure';
import { placed } from './text';

/** What a file holds: atoms, or a problem's data, for `parseProblem` to check. */
export type Input = { readonly structure: Structure } | { readonly problem: unknown };

type Content = Uint8Array | string;

/** The longest text that JavaScript engines can hold, near enough. */
const MOST_JSON_BYTES = 500e6;

function parseJson(bytes: Uint8Array): unknown {
  if (bytes.length > MOST_JSON_BYTES) throw new InputError(`JSON is limited to ${MOST_JSON_BYTES / 1e6} MB`);
  const text = new TextDecoder().decode(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = (error as SyntaxError).message.replace(/\s+/g, ' ');
    const position = /at position (\d+)/.exec(message)?.[1];
    const place = position ? `line ${text.slice(0, Number(position)).split('\n').length}: ` : '';
    throw new InputError(`${place}not valid JSON (${message.replace(/ in JSON at position.*/, '')})`);
  }
}

export interface OpenFile {
  readonly format: StructureFormat;
  /** Unpacked. */
  readonly bytes: Uint8Array;
  readonly next: ModelReader;
  readonly assembly?: Assembly;
}

/** The assembly that a text describes. */
function textAssembly(format: StructureFormat, bytes: Uint8Array, id: string): Assembly {
  if (format === 'pdb') return pdbAssembly(new Lines(bytes), id);
  return cifAssembly((category) => (format === 'mmcif' ? readCifTable(new Lines(bytes), category) : []), id);
}

const unpacked = (content: Content) =>
  unpack(typeof content === 'string' ? new TextEncoder().encode(content) : content);

export async function openFile(
  content: Content,
  name: string,
  choice: ModelChoice,
  id?: string,
): Promise<OpenFile | { problem: unknown }> {
  const raw = await unpacked(content);
  const trajectory = trajectoryFormat(raw);
  if (trajectory)
    throw new InputError(
      `this is a ${trajectory.toUpperCase()} trajectory, which names no atoms; give it beside a structure`,
    );
  if (isBinaryCif(raw)) {
    const { next, table } = await (await import('./bcif')).openBinaryCif(raw, choice, id !== undefined);
    return { format: 'bcif', bytes: raw, next, assembly: id === undefined ? undefined : cifAssembly(table, id) };
  }
  const lines = new Lines(toUtf8(raw));
  const { bytes } = lines;
  const format = detectFormat(lines, name);
  if (format === 'problem') return { problem: parseJson(bytes) };
  const assembly = id === undefined ? undefined : textAssembly(format, bytes, id);
  return { format, bytes, next: textModels(format, lines, choice, id !== undefined), assembly };
}

export const NOT_A_STRUCTURE = 'this is a problem in JSON, not a structure';

function findModel({ next }: OpenFile, wanted: number | undefined): AtomRecords {
  let records = next();
  while (records && wanted !== undefined && records.model !== wanted) records = next();
  if (!records) throw new InputError(wanted === undefined ? 'there are no atoms' : `there is no model ${wanted}`);
  if (wanted !== undefined || records.moreModels !== undefined) return records;
  try {
    return { ...records, moreModels: next() !== undefined };
  } catch (error) {
    // A fault in a model that is not wanted spoils nothing. An atom too many for its count, say, is such a fault.
    if (!(error instanceof InputError) || /number of atoms/.test(error.message)) throw error;
    return { ...records, moreModels: true };
  }
}

/** Runs `read`, and puts the file's name before any complaint about it. */
async function named<Value>(name: string, read: () => Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw placed(name, error);
  }
}

/**
 * Reads a structure or a problem (JSON), gzipped or not. Throws an `InputError` that names the file and the line.
 *
 * @param name the file's, for messages, and for its ending where the content could be PDB or PQR
 */
export function readInput(content: Content, name = 'the input', given: ReadOptions = {}): Promise<Input> {
  return named(name, async () => {
    const options = resolveOptions(READ_OPTIONS, given, 'solute');
    const file = await openFile(content, name, options.model ?? 'first', options.assembly);
    if ('problem' in file) return file;
    return { structure: chooseAtoms(file.format, findModel(file, options.model), options, file.assembly) };
  });
}

/** `readInput`, for a file that must be a structure. */
export async function readStructure(
  content: Content,
  name = 'the input',
  options: ReadOptions = {},
): Promise<Structure> {
  const input = await readInput(content, name, options);
  if ('problem' in input) throw new InputError(`${name}: ${NOT_A_STRUCTURE}`);
  return input.structure;
}

/** Every record of the first `most` models, with no choice made among them, and the unpacked file. */
export function readRecords(content: Content, name = 'the input', most = Infinity) {
  return named(name, async () => {
    const file = await openFile(content, name, most === 1 ? 'first' : 'next');
    if ('problem' in file) throw new InputError(NOT_A_STRUCTURE);
    const models: AtomRecords[] = [];
    for (let records; models.length < most && (records = file.next());) models.push(records);
    if (models.length === 0) throw new InputError('there are no atoms');
    return { format: file.format, bytes: file.bytes, models };
  });
}

/** x, y, z of each row of a CSV, in Å. */
export function readPoints(content: Content, name = 'the points'): Promise<Float64Array> {
  return named(name, async () => {
    const records = textModels('csv', new Lines(toUtf8(await unpacked(content))), 'first')();
    if (!records) throw new InputError('there are no points');
    return records.positions;
  });
}
