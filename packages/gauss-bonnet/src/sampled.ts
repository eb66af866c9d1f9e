import { checkAtoms, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls } from '@solvkit/core';

/** Approximate areas in Å², each with the method's estimate of its standard error. */
export interface SampledAreas {
  readonly area: number;
  readonly atomAreas: Float64Array;
  readonly uncertainty: { readonly area: number; readonly atomAreas: Float64Array };
}

/** The probe's radius, once it and the atoms are checked. */
export function checkedProbe(atoms: Balls, probe: number | undefined): number {
  checkAtoms(atoms);
  return resolveOptions({ probe: SOLUTE_FIELDS.probe }, { probe }, 'options').probe;
}

/** Adds up the atoms' areas, and their errors as if independent. */
export function withTotals(atomAreas: Float64Array, errors: Float64Array): SampledAreas {
  let [area, variance] = [0, 0];
  for (let atom = 0; atom < atomAreas.length; atom++) {
    area += atomAreas[atom];
    variance += errors[atom] * errors[atom];
  }
  return { area, atomAreas, uncertainty: { area: Math.sqrt(variance), atomAreas: errors } };
}
