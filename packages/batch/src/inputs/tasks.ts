// From files to the tasks in them: the file itself, an archive's members, or frames.
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { InputError, isSolvkitError } from '@solvkit/core';
import { readModels, readStructure, readTrajectory } from '@solvkit/io';
import type { BatchJob, LineKey, SentStructure, Source, Task } from '../job';
import { Spool } from '../lines';
import { cannotRead } from '../system-errors';
import { findFiles, isArchive, Sieve } from './find';
import type { FoundFile } from './find';
import { membersOf } from './tar';

type Entry = LineKey & { readonly source: Source; readonly passed: number };
type Reading = Pick<BatchJob, 'frames' | 'parts'>;

async function* framesOf(path: string, { trajectory, options }: NonNullable<BatchJob['frames']>) {
  let passed = 0;
  async function* pieces(file: string): AsyncGenerator<Uint8Array> {
    try {
      for await (const piece of createReadStream(file)) {
        passed += piece.length;
        yield piece;
      }
    } catch (cause) {
      throw cannotRead('it', cause);
    }
  }
  if (trajectory === undefined) {
    for await (const { whole, ...rest } of readModels(pieces(path), path, options)) {
      const structure: SentStructure = { ...rest, whole: whole && { ...whole(), whole: undefined } };
      yield { input: path, frame: rest.model, source: { kind: 'model', structure }, passed } satisfies Entry;
    }
    return;
  }
  const structure = await readStructure(readFileSync(path), path, options);
  for await (const { model, positions } of readTrajectory(structure, pieces(trajectory), trajectory))
    yield { input: path, frame: model, source: { kind: 'frame', positions }, passed } satisfies Entry;
}

/** A fault in an archive or a trajectory ends it, and has an entry of its own after those that were whole. */
async function* entriesOf({ path, size, error }: FoundFile, { frames }: Reading, sieve: Sieve): AsyncGenerator<Entry> {
  try {
    if (error) throw new InputError(error);
    if (isArchive(path)) {
      if (frames) throw new InputError(`${path}: the models in an archive's files cannot be taken one by one`);
      try {
        for await (const { name, ...rest } of membersOf(path, size, (name) => sieve.takes(name)))
          yield { input: path + posix.normalize(`/${name}`), ...rest };
      } catch (cause) {
        throw isSolvkitError(cause) ? new InputError(`${path}: ${cause.message}`) : cause;
      }
    } else if (frames) yield* framesOf(path, frames);
    else yield { input: path, source: { kind: 'file' }, passed: size };
  } catch (cause) {
    yield { input: path, source: { kind: 'fault', error: cannotRead(path, cause).message }, passed: size };
  }
}

/** The tasks in one file, numbered from `index`. */
export async function* tasksIn(file: FoundFile, reading: Reading, sieve: Sieve, index = 0): AsyncGenerator<Task> {
  let before = 0;
  for await (const { passed, ...entry } of entriesOf(file, reading, sieve)) {
    const parts = entry.source.kind === 'fault' ? undefined : reading.parts;
    const task = { ...entry, index: index++, file: file.path, weight: (passed - before) / (parts ?? 1) };
    if (parts === undefined) yield task;
    else for (let part = 1; part <= parts; part++) yield { ...task, part };
    before = passed;
  }
}

/** All the files of a job, found before any work starts, and kept on the disk. */
export class Inputs {
  readonly #files = new Spool<FoundFile>();
  readonly sieve: Sieve;
  bytes = 0;

  private constructor(readonly job: BatchJob) {
    this.sieve = new Sieve(job.include);
  }

  static async find(job: BatchJob): Promise<Inputs> {
    const inputs = new Inputs(job);
    const trajectory = job.frames?.trajectory;
    try {
      for await (const file of findFiles(job, inputs.sieve)) {
        inputs.#files.add(file);
        inputs.bytes += file.size;
      }
      if (trajectory === undefined) return inputs;
      if (inputs.#files.count > 1)
        throw new InputError(`a trajectory goes with one structure, and the inputs are ${inputs.#files.count}`);
      inputs.bytes = statSync(trajectory).size;
      return inputs;
    } catch (cause) {
      inputs.close();
      throw cannotRead(trajectory ?? 'the inputs', cause);
    }
  }

  async *tasks(): AsyncGenerator<Task> {
    let next = 0;
    for (const file of this.#files.values())
      for await (const task of tasksIn(file, this.job, this.sieve, next)) {
        next = task.index + 1;
        yield task;
      }
  }

  close(): void {
    this.#files.close();
  }
}
