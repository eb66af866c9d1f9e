import { availableParallelism, totalmem } from 'node:os';
import { CancelledError, resolveOptions } from '@solvkit/core';
import type { OptionSpecs, OptionValues } from '@solvkit/core';
import type { Task } from '../job';
import { failure } from '../output/journal';
import type { Outcome } from '../output/journal';
import { Lane } from './lane';
import { MemoryGate } from './memory-gate';
import type { WorkerJob } from './messages';

const POOL_OPTIONS = {
  workers: { type: 'integer', min: 1, max: 1024, help: 'how many processes work; if unset, one for each core' },
  timeout: { type: 'number', unit: 's', min: 0.001, help: 'the longest that one input may take' },
  memory: { type: 'number', unit: 'GB', min: 0.001, help: "what the workers may take in all; if unset, the machine's" },
} as const satisfies OptionSpecs;

export type PoolOptions = Partial<OptionValues<typeof POOL_OPTIONS>>;

export const checkPoolOptions = ({ workers, timeout, memory }: PoolOptions): PoolOptions =>
  resolveOptions(POOL_OPTIONS, { workers, timeout, memory }, 'batch');

/** The rest is for the workers themselves, and for the error of the forecasts. */
const SHARE_FOR_TASKS = 0.7;
const MOST_IDLE_BYTES = 5e8;

/** Does the tasks, drawing each only when a worker is free for it. */
export async function runPool(
  job: WorkerJob,
  tasks: AsyncGenerator<Task>,
  done: (task: Task, outcome: Outcome) => void,
  { workers = availableParallelism(), timeout = Infinity, memory }: PoolOptions,
  signal?: AbortSignal,
): Promise<void> {
  const bytes = memory === undefined ? Math.min(totalmem(), process.constrainedMemory() || Infinity) : 1e9 * memory;
  const limits = {
    gate: new MemoryGate(SHARE_FOR_TASKS * bytes),
    seconds: timeout,
    residentBytes: Math.max(MOST_IDLE_BYTES, ((1 - SHARE_FOR_TASKS) * bytes) / workers),
  };
  const { worker, request, frames, parts } = job;
  const lanes = Array.from({ length: workers }, () => new Lane({ worker, request, frames, parts }, limits));
  const errors: unknown[] = [];
  const stop = (error: unknown) => {
    errors.push(error);
    for (const lane of lanes) lane.close();
  };
  const cancel = () => stop(new CancelledError());
  async function drive(lane: Lane): Promise<void> {
    for (let next; errors.length === 0 && !(next = await tasks.next()).done;) {
      const { source } = next.value;
      done(next.value, source.kind === 'fault' ? failure(source.error) : await lane.run(next.value));
    }
    lane.close();
  }

  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  await Promise.all(lanes.map((lane) => drive(lane).catch(stop)));
  signal?.removeEventListener('abort', cancel);
  await tasks.return(undefined);
  if (errors.length > 0) throw errors[0];
}
