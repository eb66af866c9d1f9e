// The plots that take solves of their own, a method at a time.
import { refineMethod, saltCurve, saltSeries } from '@solvkit/analysis';
import type { RefinementPoint, SaltCurve } from '@solvkit/analysis';
import { isSolvkitError } from '@solvkit/core';
import type { Job, Source } from '../protocol';
import { SALT, withCharges } from './choices';
import { openProblem, optionsOf, planFor, registry } from './open';

export interface Study<Item> {
  readonly items: readonly Item[];
  /** Why methods that were asked for are missing. */
  readonly faults: readonly string[];
}

export interface StudyRequest {
  readonly source: Source;
  readonly methods: readonly string[];
}

/** One method's failure costs only its own part. */
async function gather<Item>(
  methods: readonly string[],
  publish: (study: Study<Item>) => void,
  itemsBy: (method: string) => AsyncIterable<Item>,
): Promise<Study<Item>> {
  const study = { items: [] as Item[], faults: [] as string[] };
  for (const method of methods) {
    try {
      for await (const item of itemsBy(method)) {
        study.items.push(item);
        publish(study);
      }
    } catch (error) {
      if (!isSolvkitError(error)) throw error;
      study.faults.push(error.message);
    }
  }
  return study;
}

export const refine: Job<StudyRequest & { quantity: string; seconds: number }, Study<RefinementPoint>> = async (
  { source, methods, quantity, seconds },
  context,
  publish,
) => {
  const problem = await openProblem(source);
  return gather(methods, publish, (method) =>
    refineMethod(registry, planFor(problem, method, quantity, optionsOf(source.settings, method)), seconds, context),
  );
};

export const salt: Job<StudyRequest, Study<SaltCurve>> = async ({ source, methods }, context, publish) => {
  const problem = await openProblem(source);
  const ionicStrengths = saltSeries(SALT.least, SALT.most, SALT.count);
  const unsited = { ...withCharges(problem), points: undefined };
  return gather(methods, publish, async function* (method) {
    const options = optionsOf(source.settings, method);
    yield await saltCurve(registry, unsited, { ionicStrengths, method, options }, context);
  });
};
