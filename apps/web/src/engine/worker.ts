// A worker's whole program: it does one job at a time. The page cancels a job by ending the worker.
import { display, isSolvkitError } from '@solvkit/core';
import type { Context } from '@solvkit/core';
import { availableThreads } from '@solvkit/parallel';
import type { Job, Message } from './protocol';

const JOBS = {
  catalogue: async () => (await import('./jobs/catalogue')).catalogue,
  assess: async () => (await import('./jobs/assess')).assess,
  choices: async () => (await import('./jobs/choices')).choices,
  compare: async () => (await import('./jobs/compare')).compare,
  refine: async () => (await import('./jobs/studies')).refine,
  differences: async () => (await import('./jobs/differences')).differences,
  salt: async () => (await import('./jobs/studies')).salt,
  picture: async () => (await import('./jobs/picture')).picture,
  write: async () => (await import('./jobs/write')).write,
};

export type Jobs = { [Name in keyof typeof JOBS]: Awaited<ReturnType<(typeof JOBS)[Name]>> };

/** As on the command line: more threads than this only get in each other's way. */
const MOST_THREADS = 8;
const MILLISECONDS_BETWEEN_REPORTS = 200;

const send = (message: Message<unknown>) => postMessage(message);

function reporting(): Context {
  const estimates = new Map<string | undefined, string>();
  let due = 0;
  return {
    threads: Math.min(MOST_THREADS, availableThreads()),
    onProgress(progress) {
      if (performance.now() < due) return;
      due = performance.now() + MILLISECONDS_BETWEEN_REPORTS;
      send({ status: { ...progress, estimate: estimates.get(progress.method) } });
    },
    onEstimate({ method, value, uncertainty }) {
      if (typeof value === 'number' && typeof uncertainty === 'number')
        estimates.set(method, display.withUncertainty(value, uncertainty));
    },
  };
}

function explain(error: unknown): string {
  if (isSolvkitError(error)) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  return error instanceof RangeError
    ? `this is too large for the browser's memory (${message})`
    : `the computation broke down: ${message}`;
}

onmessage = async ({ data: { name, request } }: MessageEvent<{ name: keyof Jobs; request: never }>) => {
  try {
    const job = (await JOBS[name]()) as Job<never, unknown>;
    send({ answer: await job(request, reporting(), (answer) => send({ answer, done: false })), done: true });
  } catch (error) {
    send({ error: explain(error) });
  }
};
