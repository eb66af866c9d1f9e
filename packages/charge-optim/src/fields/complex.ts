import type { Parts } from '@solvkit/boundary-element';
import type { Electrolyte, MoleculeSolute } from '@solvkit/core';

/** A complex, checked and taken apart. */
export interface Complex extends Parts {
  readonly solute: MoleculeSolute & { readonly charges: Float64Array };
  readonly medium: Electrolyte;
}

/** What the binding energy has beside the ligand's desolvation, on one mesh or grid. */
export interface ReceptorField {
  /** c: the receptor's whole potential at the ligand's atoms in the complex, in kcal/(mol·e) (Bardhan et al., eq. 25). */
  readonly potentials: Float64Array;
  /** Terms, in kcal/mol, that add up to the receptor's desolvation. Empty unless energies are wanted. */
  readonly desolvation: Float64Array;
}

/** One value for each atom of the complex: these on the atoms of one part, and zero on the others. */
export function spread({ solute }: Complex, atoms: Int32Array, values: Float64Array): Float64Array {
  const all = new Float64Array(solute.radii.length);
  atoms.forEach((atom, k) => (all[atom] = values[k]));
  return all;
}
