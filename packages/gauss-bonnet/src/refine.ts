import { drive } from '@solvkit/core';
import type { Context, Estimate, Solution, Steps, Value } from '@solvkit/core';

/** Values by quantity, and under `uncertainty` their errors. */
type Approximation = { readonly uncertainty: object };

/** A method whose error falls as its resolution rises. */
export interface Refinable {
  /** The option that sets the resolution. */
  readonly name: string;
  readonly first: number;
  readonly most: number;
  /** The error falls as the resolution to this power. */
  readonly order: number;
  run(resolution: number): Steps<Approximation>;
}

const largest = (value: Value = 0) =>
  typeof value === 'number' ? Math.abs(value) : value.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

function estimatesOf({ uncertainty, ...values }: Approximation): Record<string, Estimate> {
  const pair = ([name, value]: [string, unknown]) => [name, { value, uncertainty: Reflect.get(uncertainty, name) }];
  return Object.fromEntries(Object.entries(values).map(pair));
}

/** Runs a method, and again at higher resolutions until the wanted quantities meet the tolerance, if there is one. */
export async function refine(
  { name, first, most, order, run }: Refinable,
  wanted: readonly string[],
  tolerance: number | undefined,
  context: Context,
): Promise<Solution> {
  for (let resolution = first; ;) {
    const quantities = estimatesOf(await drive(run(resolution), context));
    const solution = { quantities, details: { [name]: resolution } };
    if (tolerance === undefined) return solution;
    const shares = wanted.map((each) => largest(quantities[each].uncertainty) / largest(quantities[each].value) || 0);
    const excess = Math.max(...shares) / tolerance;
    if (excess <= 1) return solution;
    if (resolution === most) return { ...solution, shortfall: `${name} is at its limit of ${most}` };
    for (const quantity of wanted) context.onEstimate?.({ quantity, ...quantities[quantity] });
    resolution = Math.min(most, Math.ceil(resolution * Math.min(100, 1.1 * excess ** (1 / order))));
  }
}
