// One long run of `wos` as parts that any machines can do, and their sum.
import { resultToJson } from '@solvkit/core';
import type { Context, Plan, Registry, ResultJson } from '@solvkit/core';
import type { WalkTallies } from '@solvkit/wos-monte-carlo';

export type WalkPart = ResultJson & { readonly tallies: WalkTallies };

/** Parts fix their lengths from a pilot, whose guess at the variance may be a little low. */
const MARGIN = 0.85;

/** Part `part`, from 1, of `parts` of a plan for `wos`. Its own quantities are those of its walks alone. */
export async function walkPart(
  registry: Registry,
  { method, job, cost }: Plan,
  [part, parts]: readonly [part: number, parts: number],
  context: Context = {},
): Promise<WalkPart> {
  const { solveByWalks } = await import('@solvkit/wos-monte-carlo');
  const { tolerance, ...options } = job.options;
  const aimed = { ...job, options: { ...options, tolerance: Math.max(1e-6, MARGIN * Number(tolerance)) } };
  let tallies: WalkTallies | undefined;
  const load = async () => async () => ({ tallies } = await solveByWalks(aimed, context, { part, parts }));
  // No one part is held to the tolerance.
  const result = await registry.run({ method: { ...method, load }, job: { ...job, options }, cost }, context);
  return { ...resultToJson(result), options: job.options, tallies: tallies as WalkTallies };
}

/** The result of all the parts' walks, in kcal/mol. `seconds` is their sum. */
export async function mergeWalkParts(parts: readonly WalkPart[]): Promise<ResultJson> {
  const { estimatesOf, mergeTallies, quantitiesOf } = await import('@solvkit/wos-monte-carlo');
  const merged = quantitiesOf(estimatesOf(mergeTallies(parts.map(({ tallies }) => tallies))));
  const [{ tallies, ...first }] = parts;
  const plain = (numbers: number | Float64Array = 0) => (typeof numbers === 'number' ? numbers : Array.from(numbers));
  const largest = (numbers: number | number[]) => [numbers].flat().reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const quantities = Object.entries(first.quantities).map(
    ([name, { unit }]) =>
      [name, { value: plain(merged[name]?.value), unit, uncertainty: plain(merged[name]?.uncertainty) }] as const,
  );
  const tolerance = Number(first.options.tolerance);
  const missed = quantities.find(([, { value, uncertainty }]) => largest(uncertainty) > tolerance * largest(value));
  const cause = parts.find(({ shortfall }) => shortfall)?.shortfall ?? 'ask for a little less';
  const total = (share: (part: WalkPart) => unknown) => parts.reduce((sum, part) => sum + Number(share(part)), 0);
  return {
    ...first,
    quantities: Object.fromEntries(quantities),
    seconds: total(({ seconds }) => seconds),
    details: { ...first.details, walks: total(({ details }) => details.walks), parts: parts.length },
    shortfall: missed && `the uncertainty of ${missed[0]} is above the tolerance of ${tolerance}: ${cause}`,
  };
}
