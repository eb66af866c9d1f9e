import { CancelledError } from './errors';
import type { Value } from './quantities';

export interface Progress {
  /** What is being done, in a few words. */
  readonly stage: string;
  /** How much of that stage is done, from 0 to 1. */
  readonly fraction: number;
  /** The method at work, when a registry runs it. */
  readonly method?: string;
}

/** A value with, unless it is exact, one standard error or the method's own estimate of its error. */
export interface Estimate {
  readonly value: Value;
  readonly uncertainty?: Value;
}

/** The best answer so far of a method that is still refining it. */
export interface RunningEstimate extends Estimate {
  readonly quantity: string;
  readonly method?: string;
}

/** How a caller watches and controls a computation. Nothing in it changes the result. */
export interface Context {
  readonly signal?: AbortSignal;
  /** The most threads to use; one if unset. */
  readonly threads?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly onEstimate?: (estimate: RunningEstimate) => void;
}

/**
 * A computation written as a generator that yields between chunks of synchronous work. The one piece of code then
 * serves a blocking call (`finish`) and one that stays responsive on any thread, with no shared memory (`drive`).
 */
export type Steps<Outcome> = Generator<Progress, Outcome, void>;

/** Runs the steps to their end without a pause. */
export function finish<Outcome>(steps: Steps<Outcome>): Outcome {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function throwIfCancelled({ signal }: Context): void {
  if (signal?.aborted) throw new CancelledError('cancelled', { cause: signal.reason });
}

/** Lets the event loop run. Browsers delay nested timers by 4 ms, but not messages. */
function pause(): Promise<unknown> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: (value: unknown) => void) => void };
  if (setImmediate) return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}

const MILLISECONDS_BETWEEN_PAUSES = 25;

/** Runs the steps, reporting progress and pausing for events. Throws a `CancelledError` once the signal fires. */
export async function drive<Outcome>(steps: Steps<Outcome>, context: Context = {}): Promise<Outcome> {
  try {
    for (let lastPause = performance.now(); ;) {
      throwIfCancelled(context);
      const step = steps.next();
      if (step.done) return step.value;
      context.onProgress?.(step.value);
      if (performance.now() - lastPause < MILLISECONDS_BETWEEN_PAUSES) continue;
      await pause();
      lastPause = performance.now();
    }
  } finally {
    steps.return(undefined as Outcome); // runs the computation's own `finally` blocks
  }
}

/** Calls `work` on consecutive ranges of at most `size` out of `count` items, as one step each. */
export function* inChunks(
  stage: string,
  count: number,
  size: number,
  work: (begin: number, end: number) => void,
): Steps<void> {
  const stride = Math.max(1, Math.floor(size));
  for (let begin = 0; begin < count; begin += stride) {
    yield { stage, fraction: begin / count };
    work(begin, Math.min(count, begin + stride));
  }
}
