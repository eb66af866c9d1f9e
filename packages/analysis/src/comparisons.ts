// Several methods' results, side by side.
import { entriesOf, InputError } from '@solvkit/core';
import type { Comparison, Estimate } from '@solvkit/core';
import type { Table } from '@solvkit/io';

/** A row for each number that a method gave. `entry` counts atoms or points from 0. */
export function comparisonTable({ results, verdicts }: Comparison): Table {
  const rows = verdicts.flatMap(({ quantity, verdict }) =>
    results
      .filter(({ quantities }) => Object.hasOwn(quantities, quantity))
      .flatMap(({ method, seconds, quantities }) => {
        const { value, uncertainty, unit, vector, modelError = NaN } = quantities[quantity];
        const errors = uncertainty === undefined ? undefined : entriesOf(uncertainty);
        return Array.from(entriesOf(value), (own, at) => ({
          quantity,
          entry: typeof value === 'number' ? NaN : vector ? Math.floor(at / 3) : at,
          axis: vector ? 'xyz'[at % 3] : '',
          method,
          value: own,
          uncertainty: errors?.[at] ?? NaN,
          modelError,
          unit,
          seconds,
          verdict,
        }));
      }),
  );
  const titles = {
    quantity: 'Quantity',
    entry: 'Entry',
    axis: 'Axis',
    method: 'Method',
    value: 'Value',
    uncertainty: 'Uncertainty',
    modelError: 'Model error',
    unit: 'Unit',
    seconds: 'Seconds',
    verdict: 'Verdict',
  };
  return Object.entries(titles).map(([name, title]) => ({
    name,
    title,
    values: rows.map((row) => row[name as keyof typeof titles]) as string[] | number[],
  }));
}

/**
 * `a` less `b`, entry by entry, and the two uncertainties added in quadrature.
 *
 * @param vector whether the entries are rows of x, y, z; each then gives the length of its difference
 */
export function differencesOf(a: Estimate, b: Estimate, vector = false): Record<'values' | 'errors', Float64Array> {
  const [x, y] = [entriesOf(a.value), entriesOf(b.value)];
  if (x.length !== y.length) throw new InputError(`${x.length} values cannot be set against ${y.length}`);
  const [sigmaX, sigmaY] = [a, b].map(({ uncertainty }) => entriesOf(uncertainty ?? new Float64Array(x.length)));
  const byRow = (flat: Float64Array) =>
    vector ? new Float64Array(flat.length / 3).map((_, i) => Math.hypot(...flat.subarray(3 * i, 3 * i + 3))) : flat;
  return {
    values: byRow(x.map((own, at) => own - y[at])),
    errors: byRow(sigmaX.map((own, at) => Math.hypot(own, sigmaY[at]))),
  };
}
