import { judge } from './agreement';
import type { Verdict } from './agreement';
import type { Context } from './context';
import { InputError, isSolvkitError, NotApplicableError } from './errors';
import type { Cost, Method } from './method';
import type { Problem } from './problem';
import type { Plan, Registry } from './registry';
import { convertEnergies, resultToJson } from './result';
import type { Result, ResultJson } from './result';
import type { EnergyUnit } from './units';
import { listOf, unknownName } from './wording';

export interface CompareRequest {
  /** If unset, the headline quantities. */
  readonly quantities?: readonly string[];
  /** Only these, however long they take. One that does not apply is an error. */
  readonly methods?: readonly string[];
  /** Run the slow methods too. */
  readonly all?: boolean;
  /** `name` goes to every method that has such an option, and `method.name` to that method alone. */
  readonly options?: Readonly<Record<string, unknown>>;
}

export interface Skipped {
  readonly method: string;
  readonly reason: string;
  /** It applied and was tried, but broke down. */
  readonly failed?: boolean;
}

export interface Comparison {
  readonly results: readonly Result[];
  readonly skipped: readonly Skipped[];
  readonly verdicts: readonly Verdict[];
  /** False if any two results disagree; null if no quantity was computed twice, so that nothing was checked. */
  readonly agree: boolean | null;
}

export interface CompareContext extends Context {
  /** Called as each method finishes. */
  readonly onResult?: (result: Result) => void;
}

/** The most that a method may cost and still run unasked. */
const QUICK: Cost = { seconds: 20, bytes: 2 * 2 ** 30 };

function whySlow({ seconds, bytes }: Cost): string | undefined {
  if (seconds <= QUICK.seconds && bytes <= QUICK.bytes) return undefined;
  const time = seconds < 120 ? `${Number(seconds.toPrecision(1))} s` : `${Number((seconds / 60).toPrecision(1))} min`;
  return `would take about ${time} and ${Number((bytes / 1e9).toPrecision(2))} GB; name it, or ask for all methods, to run it`;
}

function optionsByMethod(
  methods: readonly Method[],
  given: Readonly<Record<string, unknown>>,
): Record<string, unknown>[] {
  const known = methods.flatMap(({ id, options }) => Object.keys(options).flatMap((name) => [name, `${id}.${name}`]));
  const stranger = Object.keys(given).find((key) => !known.includes(key));
  if (stranger !== undefined) throw new InputError(unknownName('option', stranger, [...new Set(known)]));
  return methods.map(({ id, options }) =>
    Object.fromEntries(Object.keys(options).map((name) => [name, given[`${id}.${name}`] ?? given[name]])),
  );
}

/** What `compareMethods` would run, and why it would leave each other method out. */
export function planComparison(
  registry: Registry,
  problem: Problem,
  request: CompareRequest,
): { plans: Plan[]; skipped: Skipped[] } {
  const named = request.methods?.length ? [...new Set(request.methods)].map((id) => registry.method(id)) : undefined;
  const methods = named ?? registry.methods;
  const asked = request.quantities?.length ? request.quantities : undefined;
  registry.checkQuantities(asked ?? [], problem);
  const options = optionsByMethod(methods, request.options ?? {});
  const plans: Plan[] = [];
  const skipped: Skipped[] = [];
  for (const [i, method] of methods.entries()) {
    const own = registry.quantitiesOf(method);
    const shared = own
      .filter(({ name, headline }) => (asked ? asked.includes(name) : headline))
      .map(({ name }) => name);
    // With nothing in common, a named method falls back on its own first quantity; any other says what it lacks.
    const fallback =
      asked ?? (named ? undefined : registry.quantities.filter(({ headline }) => headline).map(({ name }) => name));
    const outcome = registry.assess(method, problem, {
      quantities: shared.length > 0 ? shared : fallback,
      options: options[i],
    });
    if ('reason' in outcome) {
      if (named) throw new (outcome.badInput ? InputError : NotApplicableError)(`${method.id} ${outcome.reason}`);
      skipped.push({ method: method.id, reason: outcome.reason });
      continue;
    }
    const reason = named || request.all ? undefined : whySlow(outcome.cost);
    if (reason) skipped.push({ method: method.id, reason });
    else plans.push(outcome);
  }
  return { plans, skipped };
}

/** Runs the registry's methods on one problem, one after another, and judges whether they agree. */
export async function compareMethods(
  registry: Registry,
  problem: Problem,
  request: CompareRequest = {},
  context: CompareContext = {},
): Promise<Comparison> {
  const { plans, skipped } = planComparison(registry, problem, request);
  if (plans.length === 0) {
    const what = request.quantities?.length ? ` for ${listOf(request.quantities, 'and')}` : '';
    throw new NotApplicableError(
      `no method to run${what}: ${skipped.map(({ method, reason }) => `${method} ${reason}`).join('; ')}`,
    );
  }
  const results: Result[] = [];
  for (const plan of plans) {
    try {
      const result = await registry.run(plan, context);
      results.push(result);
      context.onResult?.(result);
    } catch (error) {
      // One method's breakdown costs only its own result. Bad input and cancelling end the whole comparison.
      if (!isSolvkitError(error) || error.code === 'input' || error.code === 'cancelled') throw error;
      skipped.push({
        method: plan.method.id,
        reason: error.message,
        ...(error.code === 'computation' && { failed: true }),
      });
    }
  }
  const quantities = [...(request.quantities ?? []), ...plans.flatMap(({ job }) => job.quantities)];
  return judgeAll(quantities, results, skipped);
}

/** The comparison that these results make, with a verdict on each quantity. */
export function judgeAll(
  quantities: readonly string[],
  results: readonly Result[],
  skipped: readonly Skipped[],
): Comparison {
  const verdicts = [...new Set(quantities)].map((quantity) => judge(quantity, results));
  const checked = verdicts.filter(({ verdict }) => verdict !== 'unchecked');
  return {
    results,
    skipped,
    verdicts,
    agree: checked.length === 0 ? null : checked.every(({ verdict }) => verdict === 'agree'),
  };
}

/** The comparison with its energies, potentials and forces in another unit of energy. */
export function convertComparison(comparison: Comparison, unit: EnergyUnit): Comparison {
  const results = comparison.results.map((result) => convertEnergies(result, unit));
  return { ...comparison, results, verdicts: comparison.verdicts.map(({ quantity }) => judge(quantity, results)) };
}

export interface ComparisonJson extends Omit<Comparison, 'results'> {
  readonly formatVersion: 1;
  readonly results: ResultJson[];
}

export function comparisonToJson(comparison: Comparison): ComparisonJson {
  return { formatVersion: 1, ...comparison, results: comparison.results.map(resultToJson) };
}
