import { existsSync } from 'node:fs';
import { CancelledError, InputError } from '@solvkit/core';
import { Inputs } from './inputs/tasks';
import type { BatchJob, BatchProgress, BatchSummary } from './job';
import { Journal } from './output/journal';
import { withLock } from './output/lock';
import { checkPoolOptions, runPool } from './pool/pool';
import type { PoolOptions } from './pool/pool';
import { folderOf } from './slurm/plan';

export interface BatchOptions extends PoolOptions {
  /** Remove the lines that hold an error, so that their inputs are tried again. */
  readonly retryFailed?: boolean;
  /** Ends the run with a `CancelledError`. What is finished stays. */
  readonly signal?: AbortSignal;
  /** Called at the end, while no other run can touch the output. */
  readonly onFinish?: () => void | Promise<void>;
}

/** Adds a line to the job's output for each input that has none, on this machine's cores. */
export function runBatch(
  job: BatchJob,
  options: BatchOptions & { readonly onProgress?: (progress: BatchProgress) => void } = {},
): Promise<BatchSummary> {
  const { retryFailed, signal, onProgress, onFinish } = options;
  return withLock(job.output, async () => {
    const limits = checkPoolOptions(options);
    if (existsSync(folderOf(job)))
      throw new InputError(`a run on Slurm for ${job.output} is unfinished, in ${folderOf(job)}; finish or cancel it`);
    const inputs = await Inputs.find(job);
    const journal = await Journal.open(job.output, job.request, retryFailed).catch((error) => {
      inputs.close();
      throw error;
    });
    let [skipped, done, start] = [0, 0, undefined as number | undefined];
    async function* outstanding() {
      for await (const task of inputs.tasks()) {
        if (signal?.aborted) throw new CancelledError();
        if (journal.claim(task)) {
          start ??= performance.now();
          yield task;
        } else skipped += task.weight;
      }
    }
    function report(): void {
      const [{ counts }, seconds] = [journal, (performance.now() - (start ?? 0)) / 1000];
      onProgress?.({
        ...counts,
        fraction: Math.min(1, (skipped + done) / (inputs.bytes || 1)),
        perSecond: (counts.lines - counts.earlier) / seconds,
        secondsLeft: done > 0 ? (Math.max(0, inputs.bytes - skipped - done) * seconds) / done : undefined,
      });
    }
    try {
      const finished: Parameters<typeof runPool>[2] = (task, outcome) => {
        journal.add(task, outcome);
        done += task.weight;
        report();
      };
      await runPool(job, outstanding(), finished, limits, signal);
    } finally {
      inputs.close();
      journal.close();
    }
    const { counts, repeated } = journal;
    if (counts.lines === 0) throw new InputError(`${job.inputs.join(', ')}: no file in it has the name of a structure`);
    await onFinish?.();
    return { ...counts, passedOver: inputs.sieve.passedOver, repeated };
  });
}
