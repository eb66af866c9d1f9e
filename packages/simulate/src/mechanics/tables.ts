// A force field of AMBER's form, as plain data. In Å, radians, e, Da and kcal/mol.

export type AtomType = readonly [
  name: string,
  kind: string,
  element: string,
  mass: number,
  sigma: number,
  epsilon: number,
];

export interface Template {
  readonly name: string;
  readonly atoms: readonly (readonly [name: string, type: string, charge: number])[];
  readonly bonds: readonly (readonly [number, number])[];
  /** The atoms that are bonded to other residues. */
  readonly external: readonly number[];
}

/**
 * A pattern for each atom, and then the numbers. A pattern is a type's name, a dot and a class's name, or empty for
 * any atom. A bond or angle has x₀ and k of ½k(x − x₀)². A torsion has n, δ and k of each k(1 + cos(nφ − δ)).
 */
export type Rule = readonly [patterns: readonly string[], numbers: readonly number[]];

export interface ParameterTables {
  readonly types: readonly AtomType[];
  readonly residues: readonly Template[];
  readonly bonds: readonly Rule[];
  readonly angles: readonly Rule[];
  readonly propers: readonly Rule[];
  /** The central atom comes first. */
  readonly impropers: readonly Rule[];
  /** Which of OpenMM's conventions orders an improper's outer atoms. */
  readonly ordering: 'default' | 'amber';
  /** The factors on pairs three bonds apart. */
  readonly scale14: { readonly coulomb: number; readonly lennardJones: number };
}
