// The worker's side of a pool.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { isSolvkitError } from '@solvkit/core';
import { MOST_INPUT_BYTES, readStructure } from '@solvkit/io';
import type { Structure } from '@solvkit/io';
import type { LineKey, Request, SentStructure, Task } from '../job';
import { failure } from '../output/journal';
import type { Outcome } from '../output/journal';
import { cannotRead } from '../system-errors';
import type { FromWorker, ToWorker, WorkerJob } from './messages';

export interface BatchTask extends LineKey {
  /** A file's bytes, or a frame that has been read already. */
  readonly content: Uint8Array | Structure;
  /** Waits until this many bytes are free. Call it with a plan's `cost.bytes`, before the plan is run. */
  reserve(bytes: number): Promise<void>;
}

/** Gives the fields of a task's line. What it throws becomes the line's `error`. */
export type BatchSolver = (task: BatchTask) => Promise<object>;

export type SetUp = (request: Request) => BatchSolver | Promise<BatchSolver>;

/** Less than this is taken without asking. */
const SMALL_BYTES = 5e7;

/** Bytes of memory that reading takes for each byte of a file, as text and as gzip. */
const GROWTH = { plain: 5, packed: 25 };

const send = (message: FromWorker) => process.send?.(message, undefined, undefined, () => {});

const revived = ({ whole, ...rest }: SentStructure): Structure =>
  ({ ...rest, ...(whole && { whole: () => revived(whole) }) }) as Structure;

export function work(setUp: SetUp): void {
  let [job, solve]: [WorkerJob?, BatchSolver?] = [];
  let [granted, firstFrame] = [() => {}, undefined as Structure | undefined];

  async function reserve(bytes: number): Promise<void> {
    if (!(bytes > SMALL_BYTES)) return;
    send({ reserve: bytes });
    await new Promise<void>((resolve) => (granted = resolve));
  }

  async function read(path: string, member?: { start: number; size: number }): Promise<Uint8Array> {
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      const [{ size }, mark] = [member ?? fstatSync(file), Buffer.alloc(1)];
      if (size > MOST_INPUT_BYTES) throw new Error(`it is larger than the limit of ${MOST_INPUT_BYTES / 1e6} MB`);
      if (size * GROWTH.packed > SMALL_BYTES) readSync(file, mark, 0, 1, member?.start ?? 0);
      await reserve(size * (mark[0] === 0x1f ? GROWTH.packed : GROWTH.plain));
      if (!member) return readFileSync(file);
      const bytes = Buffer.allocUnsafe(size);
      return bytes.subarray(0, readSync(file, bytes, 0, size, member.start));
    } catch (cause) {
      throw cannotRead(path, cause);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  async function contentOf({ input, frame = 1, source }: Task): Promise<BatchTask['content']> {
    if (source.kind === 'bytes') return source.bytes;
    if (source.kind === 'member') return read(source.archive, source);
    if (source.kind === 'model') return revived(source.structure);
    if (source.kind !== 'frame') return read(input);
    firstFrame ??= await readStructure(await read(input), input, job?.frames?.options);
    return { ...firstFrame, model: frame, positions: source.positions, whole: undefined };
  }

  async function attempt(task: Task): Promise<Outcome> {
    const { input, frame, part } = task;
    try {
      const fields: { shortfall?: string } =
        (await solve?.({ input, frame, part, content: await contentOf(task), reserve })) ?? {};
      return { members: JSON.stringify(fields).slice(1, -1), shortfall: fields.shortfall };
    } catch (error) {
      return failure(isSolvkitError(error) ? error.message : String(error));
    }
  }

  // Ctrl-C and Slurm signal every process of a run. The pool ends its workers, or they would seem to have crashed.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
  process.on('disconnect', () => process.exit());
  process.on('message', async (message: ToWorker) => {
    if ('granted' in message) return granted();
    if ('task' in message)
      return send({ outcome: await attempt(message.task), residentBytes: process.memoryUsage.rss() });
    try {
      [job, solve] = [message.job, await setUp(message.job.request)];
      return send({ ready: true });
    } catch (error) {
      return send({ ready: true, error: (error as Error).message });
    }
  });
}
