import type { Refined } from '@solvkit/boundary-element';
import { InputError } from '@solvkit/core';
import type { OptionValue } from '@solvkit/core';
import { hasBounds } from './constraints/feasible-set';
import type { Solved, Task } from './one-level';
import { repenalise } from './penalty';

/** With an estimate of its distance from the converged value. */
export interface Measured<Kind> {
  readonly value: Kind;
  readonly uncertainty: Kind;
}

/** In kcal/mol. */
export interface BindingTerms {
  /** The ligand's own desolvation, ½qᵀHq. */
  readonly desolvation: Measured<number>;
  /** With the receptor's charges, screened by the solvent: cᵀq. */
  readonly interaction: Measured<number>;
  /** These two and the receptor's desolvation. */
  readonly binding: Measured<number>;
}

/** Arrays have one entry for each atom of the ligand, in its order. */
export interface OptimalCharges {
  /** In e. */
  readonly charges: Measured<Float64Array>;
  /** The derivative of the binding energy by each present charge, in kcal/(mol·e). */
  readonly slopes: Measured<Float64Array>;
  /** The second derivative, in kcal/(mol·e²). Only `explicitHessian` has it. */
  readonly curvatures?: Float64Array;
  /** Each charge's share of the change in the binding energy, in kcal/mol. */
  readonly gains: Measured<Float64Array>;
  readonly present: BindingTerms;
  readonly optimal: BindingTerms;
  /** In kcal/mol. The ligand's charges do not change it. */
  readonly receptorDesolvation: Measured<number>;
  /** Of the finest mesh or grid. docs/optimal-charges.md lists them. */
  readonly details: Readonly<Record<string, OptionValue>>;
  readonly warnings: readonly string[];
  /** Why refining stopped before the tolerance was met. */
  readonly shortfall?: string;
  /**
   * The charges if the weakest `count` directions were penalised, by a low-rank update and with no further solve. It
   * is exact for `explicitHessian`, and uses the approximate Hessian for `reverseSchur`. It takes no bounds.
   */
  withPenalised(count: number): Float64Array;
}

export function assemble(
  task: Task,
  { last, estimates, shortfall }: Refined<Solved>,
  details: OptimalCharges['details'],
  warnings: readonly string[],
): OptimalCharges {
  const { optimum, applications, curvatures } = last;
  const get = <Kind>(name: string) => estimates[name] as Measured<Kind>;
  const terms = (when: string): BindingTerms => ({
    desolvation: get(`${when}Desolvation`),
    interaction: get(`${when}Interaction`),
    binding: get(`${when}Binding`),
  });
  const size = optimum.charges.length;
  return {
    charges: get('optimalCharges'),
    slopes: get('slopes'),
    curvatures,
    gains: get('gains'),
    present: terms('present'),
    optimal: terms('optimal'),
    receptorDesolvation: get('receptorDesolvation'),
    details: {
      ...details,
      penalised: optimum.count,
      ...(optimum.steps > 0 && { steps: optimum.steps }),
      ...(applications && { applications: applications.optimising, allApplications: applications.all }),
    },
    warnings,
    shortfall,
    withPenalised(count) {
      if (hasBounds(task.set))
        throw new InputError('a low-rank update cannot keep bounds; optimise again with another cutoff');
      if (!(Number.isInteger(count) && count >= 0 && count <= size))
        throw new InputError(
          `the number of penalised directions must be a whole number from 0 to ${size}, not ${count}`,
        );
      return repenalise(optimum, count);
    },
  };
}
