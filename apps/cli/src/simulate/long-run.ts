import type { Context } from '@solvkit/core';
import { complain } from '../terminal';
import { watch } from '../watch';
import { SAVING_FIELDS } from './fields';

/** What a shell reports for a process that was asked to end. */
const TERMINATED = 143;

export interface Saving {
  /** Writes a checkpoint. It is called only between steps. */
  save(): void;
  /** In seconds. */
  readonly every?: number;
}

/**
 * Runs `work` with progress. With `saving`, it writes a checkpoint when one is due as `work` reports progress, at the
 * end, and before it gives way to Ctrl-C or a scheduler's SIGTERM.
 */
export async function longRun<Outcome>(
  name: string,
  threads: number,
  work: (context: Context) => Promise<Outcome>,
  saving?: Saving,
): Promise<Outcome> {
  const period = 1000 * (saving?.every ?? SAVING_FIELDS.saveEvery.default);
  let due = 0;
  const save = () => {
    saving?.save();
    due = performance.now() + period;
  };
  const lastWords = (signal: string) => {
    try {
      save();
      complain('wrote a checkpoint; go on with --resume');
    } catch (error) {
      complain((error as Error).message);
    }
    if (signal === 'SIGTERM') process.exit(TERMINATED);
  };
  const signals = saving ? (['SIGINT', 'SIGTERM'] as const) : [];
  for (const signal of signals) process.once(signal, lastWords);
  try {
    save();
    const outcome = await watch(threads, (context) =>
      work({
        ...context,
        onProgress(progress) {
          if (performance.now() >= due) save();
          context.onProgress?.({ ...progress, method: name });
        },
      }),
    );
    save();
    return outcome;
  } finally {
    for (const signal of signals) process.off(signal, lastWords);
  }
}
