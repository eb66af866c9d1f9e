// The runs of a search, on this thread or on several.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { ComputationError, drive } from '@solvkit/core';
import type { Context } from '@solvkit/core';
import type { Folding, FoldOptions, FoldRun, NamedAtoms } from '@solvkit/simulate';
import type { ParameterFile } from './inputs';

/** What a worker needs to set up the same search. */
export interface FoldJob {
  readonly atoms: NamedAtoms;
  readonly options: FoldOptions;
  readonly parameters: ParameterFile;
}

export type FoldRequest = readonly [run: number, state: FoldRun | undefined];

/**
 * Finishes the runs, in place. Each thread takes one move at a time from the runs in turn, so they all
 * end together; a move depends only on its run's state, so the outcome is the same on any number of threads.
 */
export async function finishRuns(
  folding: Folding,
  job: FoldJob,
  states: Map<number, FoldRun>,
  context: Context,
): Promise<void> {
  const runs = Array.from({ length: folding.settings.runs }, (_, run) => run);
  const progress = (run: number) => folding.progress(states.get(run));
  const waiting = runs.filter((run) => progress(run) < 1);
  const threads = Math.min(context.threads ?? 1, waiting.length);
  const url = new URL('./fold-worker.js', import.meta.url);
  const workers = Array.from({ length: threads > 1 ? threads : 0 }, () => new Worker(url, { workerData: job }));
  const here = (request: FoldRequest) => drive(folding.advance(...request), { signal: context.signal });
  const there = (worker: Worker) => async (request: FoldRequest) => {
    worker.postMessage(request);
    const [state] = await once(worker, 'message').catch((cause: Error) => {
      throw new ComputationError(`run ${request[0] + 1} failed: ${cause.message}`, { cause });
    });
    return state as FoldRun;
  };
  const serve = async (advance: (request: FoldRequest) => Promise<FoldRun>) => {
    for (let run; (run = waiting.shift()) !== undefined;) {
      states.set(run, await advance([run, states.get(run)]));
      if (progress(run) < 1) waiting.push(run);
      context.onProgress?.({
        stage: 'searching',
        fraction: runs.reduce((sum, each) => sum + progress(each), 0) / runs.length,
      });
      // Short moves never pause by themselves, and Ctrl-C must be heard.
      await new Promise(setImmediate);
    }
  };
  try {
    await Promise.all((workers.length > 0 ? workers.map(there) : [here]).map(serve));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
