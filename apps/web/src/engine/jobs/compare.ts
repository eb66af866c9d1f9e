import { recordRefinement } from '@solvkit/analysis';
import type { RefinementPoint } from '@solvkit/analysis';
import { compareMethods, display, judgeAll, NotApplicableError, planComparison } from '@solvkit/core';
import type { Comparison, EnergyUnit, Result } from '@solvkit/core';
import type { Outcome } from '../../model/outcome';
import type { Settings } from '../../model/settings';
import type { Job, Source } from '../protocol';
import { assessProblem } from './assess';
import type { Assessment } from './assess';
import { openProblem, registry } from './open';
import { openSaved } from './saved';

export interface Compared {
  readonly outcome: Outcome;
  /** Those that gave the outcome. */
  readonly settings: Settings;
  /** Unset for a result that was saved earlier. */
  readonly assessment?: Assessment;
  /** For a result that was saved in other units than kcal/mol, and so stays in them. */
  readonly units?: EnergyUnit;
}

/** The settings less the quantities and methods that do not apply, which the command line would refuse. */
function feasible(settings: Settings, { lacking, unable }: Assessment): Settings {
  const methods = settings.methods.filter((id) => !unable.some(({ method }) => method === id));
  if (settings.methods.length > 0 && methods.length === 0) {
    const named = unable.filter(({ method }) => settings.methods.includes(method));
    throw new NotApplicableError(named.map(({ method, reason }) => `${method} ${reason}`).join('; '));
  }
  const isUsed = ([key]: [string, string]) =>
    methods.length === 0 || !key.includes('.') || methods.some((id) => key.startsWith(`${id}.`));
  return {
    ...settings,
    methods,
    quantities: settings.quantities.filter((name) => !Object.hasOwn(lacking, name)),
    options: Object.fromEntries(Object.entries(settings.options).filter(isUsed)),
  };
}

export const compare: Job<Source, Compared> = async (source, context, publish) => {
  const saved = await openSaved(source.input.main);
  if (saved) return saved;
  context.onProgress?.({ stage: 'reading and preparing', fraction: 0 });
  const problem = await openProblem(source);
  const assessment = assessProblem(problem, source.settings);
  const settings = feasible(source.settings, assessment);
  const { plans, skipped } = planComparison(registry, problem, settings);

  const { name } = source.input.main;
  const electrostatic = plans.some(({ method }) => method.needsCharges);
  const refused = assessment.unable.filter(({ method }) => source.settings.methods.includes(method));
  const notes = [
    ...[problem, ...plans.map(({ job }) => job.problem)].flatMap(({ warnings = [] }) => warnings),
    ...source.settings.quantities
      .filter((quantity) => !settings.quantities.includes(quantity))
      .map((quantity) => `left out ${quantity}: ${assessment.lacking[quantity]}`),
  ];
  const refinement: RefinementPoint[] = [];
  const answer = (comparison: Comparison, pending = plans): Compared => {
    const { results, verdicts } = comparison;
    const sample = results.find(({ charge }) => charge !== undefined) ?? results[0];
    const outcome: Outcome = {
      name,
      heading: display.heading(name, problem, sample, electrostatic),
      notes: [...new Set([...notes, ...results.flatMap(({ warnings }) => warnings)])],
      quantities: verdicts.map(({ quantity }) => registry.quantity(quantity)),
      comparison: {
        ...comparison,
        results: results.map((result) => ({ ...result, artifacts: {} })),
        skipped: [...refused, ...comparison.skipped],
      },
      refinement,
      pending: pending.map(({ method, job }) => ({ method: method.id, quantities: job.quantities })),
    };
    return { outcome, settings, assessment };
  };

  const quantities = [...settings.quantities, ...plans.flatMap(({ job }) => job.quantities)];
  const results: Result[] = [];
  const onResult = (result: Result) => {
    results.push(result);
    const next = plans.findIndex(({ method }) => method.id === result.method) + 1;
    publish(answer(judgeAll(quantities, results, skipped), plans.slice(next)));
  };
  publish(answer(judgeAll(quantities, [], skipped)));
  const recording = recordRefinement(refinement, { ...context, onResult });
  return answer(await compareMethods(registry, problem, settings, recording), []);
};
