// How a method's error falls as it spends more time.
import { isSolvkitError, largestEntry } from '@solvkit/core';
import type { CompareContext, Context, Estimate, Plan, Registry } from '@solvkit/core';

/** How well a method knew a quantity after so long. */
export interface RefinementPoint {
  readonly method: string;
  readonly quantity: string;
  readonly seconds: number;
  /** The largest uncertainty over the largest entry, which is what `tolerance` limits. 0 for an exact answer. */
  readonly error: number;
}

function relativeError({ value, uncertainty }: Estimate): number {
  const size = largestEntry(value);
  return size > 0 ? largestEntry(uncertainty ?? 0) / size : 0;
}

/** Of a stream of running estimates, one is kept each time that the time spent has grown by this factor. */
const THINNING = 1.2;

/** A context for `compareMethods` that adds each method's running estimates and its result to `points` as it ends. */
export function recordRefinement(points: RefinementPoint[], context: CompareContext = {}): CompareContext {
  let running: (Omit<RefinementPoint, 'seconds'> & { at: number })[] = [];
  return {
    ...context,
    onEstimate(estimate) {
      const { method = '', quantity } = estimate;
      running.push({ method, quantity, at: performance.now(), error: relativeError(estimate) });
      context.onEstimate?.(estimate);
    },
    onResult(result) {
      const { method, seconds: total } = result;
      const start = performance.now() - 1000 * total;
      for (const [quantity, final] of Object.entries(result.quantities)) {
        let last = 0;
        for (const { at, ...point } of running) {
          const seconds = (at - start) / 1000;
          if (point.method !== method || point.quantity !== quantity) continue;
          if (seconds <= THINNING * last || THINNING * seconds > total) continue;
          points.push({ ...point, seconds: (last = seconds) });
        }
        points.push({ method, quantity, seconds: total, error: relativeError(final) });
      }
      running = [];
      context.onResult?.(result);
    },
  };
}

/** Each solve asks for this much less than the last one reached. */
const STEP = 2;

/**
 * Solves again and again, each time to half the error, until the time is up or the method can do no better. Each point
 * is a whole solve for the plan's first quantity. A method without a `tolerance` gives one point.
 *
 * @param seconds for all the solves together; the first is always finished
 */
export async function* refineMethod(
  registry: Registry,
  plan: Plan,
  seconds: number,
  context: Context = {},
): AsyncGenerator<RefinementPoint> {
  const { method, job } = plan;
  const [quantity] = job.quantities;
  const spec = method.options.tolerance;
  const timeUp = AbortSignal.timeout(1000 * seconds);
  const hurried = { ...context, signal: context.signal ? AbortSignal.any([context.signal, timeUp]) : timeUp };
  for (let options = job.options, first = true; ; first = false) {
    const result = await registry
      .run({ ...plan, job: { ...job, options } }, first ? context : hurried)
      .catch((error) => {
        // A finer solve that runs out of time or memory only ends the series.
        if (first || context.signal?.aborted || !isSolvkitError(error)) throw error;
      });
    if (!result) return;
    const error = relativeError(result.quantities[quantity]);
    yield { method: method.id, quantity, seconds: result.seconds, error };
    if (spec?.type !== 'number' || result.shortfall || error === 0 || error / STEP < (spec.min ?? 0)) return;
    options = { ...options, tolerance: Math.min(spec.max ?? 1, error / STEP) };
  }
}
