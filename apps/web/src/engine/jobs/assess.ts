// What can be asked of a problem, and what a comparison would run.
import { atomCount, isSolvkitError, planComparison, settingsOf } from '@solvkit/core';
import type { PreparableProblem, Quantity, Skipped, SoluteKind } from '@solvkit/core';
import type { Settings } from '../../model/settings';
import type { Job, Source } from '../protocol';
import { CATALOGUE } from './catalogue';
import type { Catalogue } from './catalogue';
import { openProblem, registry, whyTooLarge } from './open';

export interface Assessment {
  readonly catalogue: Catalogue;
  readonly kind: SoluteKind;
  readonly atoms: number;
  /** The fields as they stand once the file has had its say. */
  readonly values: Readonly<Record<'solute' | 'medium', Readonly<Record<string, unknown>>>>;
  /** Why each quantity that cannot be had cannot. */
  readonly lacking: Readonly<Record<string, string>>;
  /** The methods that apply. Those that are `usual` run when none is named. */
  readonly able: readonly { readonly method: string; readonly seconds: number; readonly usual: boolean }[];
  readonly unable: readonly Skipped[];
}

function whyLacking(quantity: Quantity, problem: PreparableProblem): string | undefined {
  const { kind } = problem.solute;
  if (!registry.methods.some((each) => each.solutes.includes(kind) && registry.quantitiesOf(each).includes(quantity)))
    return 'no method gives it for this kind of solute';
  try {
    registry.checkQuantities([quantity.name], problem);
    return undefined;
  } catch (error) {
    if (!isSolvkitError(error)) throw error;
    return error.message.replace(`${quantity.name} `, '');
  }
}

export function assessProblem(problem: PreparableProblem, { quantities: asked, options }: Settings): Assessment {
  const lacking = Object.fromEntries(
    registry.quantities.map((quantity) => [quantity.name, whyLacking(quantity, problem)]).filter(([, why]) => why),
  );
  const quantities = asked.filter((name) => !Object.hasOwn(lacking, name));
  const { plans, skipped } = planComparison(registry, problem, { quantities, options, all: true });
  const usual = planComparison(registry, problem, { quantities, options }).plans.map(({ method }) => method);
  const tooLarge = plans.flatMap((plan) => {
    const reason = whyTooLarge(plan);
    return reason ? [{ method: plan.method.id, reason }] : [];
  });
  return {
    catalogue: CATALOGUE,
    kind: problem.solute.kind,
    atoms: atomCount(problem.solute),
    values: settingsOf(problem),
    lacking,
    able: plans
      .filter((plan) => !whyTooLarge(plan))
      .map(({ method, cost }) => ({ method: method.id, seconds: cost.seconds, usual: usual.includes(method) })),
    unable: [...skipped, ...tooLarge],
  };
}

export const assess: Job<Source, Assessment> = async (source) =>
  assessProblem(await openProblem(source), source.settings);
