// A comparison, with all that the page or a report needs to show it.
import type { RefinementPoint } from '@solvkit/analysis';
import { InputError } from '@solvkit/core';
import type { Comparison, Quantity } from '@solvkit/core';

export interface Outcome {
  /** The input's name. */
  readonly name: string;
  /** What was computed on, and in a second line under which settings. */
  readonly heading: string;
  /** What was kept, left out and prepared, and what the methods warn of. */
  readonly notes: readonly string[];
  /** The definitions of the quantities that have verdicts. */
  readonly quantities: readonly Quantity[];
  readonly comparison: Comparison;
  readonly refinement: readonly RefinementPoint[];
  /** The methods that have yet to finish. */
  readonly pending: readonly { readonly method: string; readonly quantities: readonly string[] }[];
}

/** What core's wording needs of a registry. */
export function definitionsOf({ quantities }: Outcome): { quantity(name: string): Quantity } {
  return {
    quantity(name) {
      const found = quantities.find((quantity) => quantity.name === name);
      if (!found) throw new InputError(`the quantity ${name} has no definition`);
      return found;
    },
  };
}

/** One method's values less another's, atom by atom. */
export interface Differences {
  readonly label: string;
  readonly unit: string;
  readonly methods: readonly [string, string];
  /** What the atoms are, for an axis: "Atom" or "Charge". */
  readonly of: string;
  /** NaN for an atom that has no value. */
  readonly values: Float64Array;
  /** The two methods' uncertainties, in quadrature. */
  readonly errors: Float64Array;
  /** The atoms that differ most, with their names. */
  readonly worst: readonly { readonly atom: number; readonly name: string }[];
}
