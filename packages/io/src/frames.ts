// Models and trajectories, one frame in memory at a time.
import { checkAtoms, InputError, resolveOptions } from '@solvkit/core';
import type { Assembly } from './assembly';
import { toUtf8, wideEncoding } from './bytes';
import { chooseAtoms } from './choose-atoms';
import { detectFormat, isBinaryCif, trajectoryFormat } from './detect';
import { Lines, NeedMore } from './lines';
import { textModels } from './models';
import { NOT_A_STRUCTURE, openFile } from './read';
import type { AtomRecords } from './sites';
import { Window } from './stream';
import type { Pieces } from './stream';
import { READ_OPTIONS } from './structure';
import type { ReadOptions, Structure, StructureFormat } from './structure';
import { placed } from './text';

const LEAST_WINDOW = 1 << 16;

async function* streamRecords(
  window: Window,
  name: string,
  id?: string,
): AsyncGenerator<[StructureFormat, AtomRecords, Assembly?]> {
  // BinaryCIF is stored by column, and mmCIF may describe its assemblies last, so those are held whole.
  const whole =
    isBinaryCif(window.bytes) || wideEncoding(window.bytes) || trajectoryFormat(window.bytes) || id !== undefined;
  await window.fill(whole ? Infinity : LEAST_WINDOW);
  if (whole) {
    const file = await openFile(window.bytes, name, 'next', id);
    if ('problem' in file) throw new InputError(NOT_A_STRUCTURE);
    for (let records; (records = file.next());) yield [file.format, records, file.assembly];
    return;
  }
  window.bytes = toUtf8(window.bytes);
  const lines = new Lines(window.bytes, window.complete);
  /** Reads from the current line, again with more of the stream if that was too little. */
  async function attempt<Value>(read: () => Value): Promise<Value> {
    for (const { number } = lines; ;) {
      const { next } = lines;
      try {
        return read();
      } catch (error) {
        if (!(error instanceof NeedMore)) throw error;
        window.drop(next);
        await window.fill(Math.max(LEAST_WINDOW, 4 * window.bytes.length));
        Object.assign(lines, { bytes: window.bytes, complete: window.complete, next: 0, number });
      }
    }
  }
  const format = await attempt(() => detectFormat(lines, name));
  if (format === 'problem') throw new InputError(NOT_A_STRUCTURE);
  const next = textModels(format, lines, 'next');
  for (let records; (records = await attempt(next));) yield [format, records];
}

/** Each model of a file as a structure of its own, in memory that does not grow with their number. */
export async function* readModels(
  source: Pieces,
  name = 'the input',
  given: ReadOptions = {},
): AsyncGenerator<Structure> {
  let window: Window | undefined;
  try {
    const options = resolveOptions(READ_OPTIONS, given, 'solute');
    if (options.model !== undefined) throw new InputError('ask for one model or for all, not both');
    window = await Window.open(source);
    let last: number | undefined;
    for await (const [format, records, assembly] of streamRecords(window, name, options.assembly)) {
      if (format.endsWith('cif') && last !== undefined && records.model < last)
        throw new InputError(`the rows of model ${records.model} are not together; read the models one by one`);
      last = records.model;
      yield chooseAtoms(format, { ...records, moreModels: false }, options, assembly);
    }
    if (last === undefined) throw new InputError('there are no atoms');
  } catch (error) {
    throw placed(name, error);
  } finally {
    await window?.close();
  }
}

async function* allPositions(window: Window, name: string): AsyncGenerator<Float64Array> {
  const format = trajectoryFormat(window.bytes);
  if (format) yield* (await import('./binary-frames'))[format === 'dcd' ? 'dcdFrames' : 'xtcFrames'](window);
  else for await (const [, { positions }] of streamRecords(window, name)) yield positions;
}

/**
 * The structure as it stands in each frame of a trajectory: DCD, XTC, or any format with models. A frame has every
 * atom of the structure's file, or else only those that were kept. Molecules are not made whole across a periodic box.
 */
export async function* readTrajectory(
  structure: Structure,
  source: Pieces,
  name = 'the trajectory',
): AsyncGenerator<Structure> {
  const { atoms, count } = structure.source;
  let window: Window | undefined;
  let model = 1;
  try {
    if (new Set(atoms).size < atoms.length) throw new InputError('an assembly cannot follow a trajectory');
    window = await Window.open(source);
    for await (const all of allPositions(window, name)) {
      if (all.length !== 3 * count && all.length !== 3 * atoms.length)
        throw new InputError(
          `it has ${all.length / 3} atoms, and the structure has ${count}, of which ${atoms.length} are kept`,
        );
      const positions =
        all.length === 3 * count
          ? structure.positions.map((_, at) => all[3 * atoms[Math.floor(at / 3)] + (at % 3)])
          : all;
      checkAtoms({ positions, labels: structure.labels });
      yield { ...structure, model, positions, whole: undefined };
      model++;
    }
    if (model === 1) throw new InputError('there are no frames');
  } catch (error) {
    throw placed(`${name}: frame ${model}`, error);
  } finally {
    await window?.close();
  }
}
