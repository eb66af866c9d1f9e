// What a caller asks of the charges, as equations and intervals.
import { describeAtom, InputError } from '@solvkit/core';
import type { Molecule } from '@solvkit/core';
import type { Settings } from '../options';

interface OnAtoms {
  /** Indices in the complex, all of them in the ligand; the whole ligand if unset. */
  readonly atoms?: ArrayLike<number>;
  /** What messages call it; if unset, a description. */
  readonly name?: string;
}

/** The atoms' charges add up to `charge`, or are all equal, or stay as they are, or each lie within bounds. Charges are in e. */
export type Constraint = OnAtoms &
  (
    | { readonly kind: 'sum'; readonly charge: number }
    | { readonly kind: 'equal' | 'fixed' }
    | { readonly kind: 'bounds'; readonly lower?: number; readonly upper?: number }
  );

/** coefficients·q = value. */
export interface Equation {
  readonly coefficients: Float64Array;
  readonly value: number;
}

/** One constraint, on places in the ligand. */
export interface Rule {
  readonly name: string;
  readonly equations: readonly Equation[];
  readonly interval?: { readonly places: readonly number[]; readonly lower: number; readonly upper: number };
}

/** The constraints that the scalar options stand for. */
export function constraintsOf({ netCharge: charge, lowerBound: lower, upperBound: upper }: Settings): Constraint[] {
  return [
    ...(charge === undefined ? [] : [{ kind: 'sum', charge } as const]),
    ...((lower ?? upper) === undefined ? [] : [{ kind: 'bounds', lower, upper } as const]),
  ];
}

function describe(constraint: Constraint, complex: Molecule, size: number): string {
  const first = Array.from(constraint.atoms ?? []).slice(0, 3);
  const others = (constraint.atoms?.length ?? 0) - first.length;
  const whom = constraint.atoms
    ? first.map((atom) => describeAtom(complex, atom)).join(', ') + (others > 0 ? ` and ${others} more` : '')
    : `the ligand's ${size === 1 ? 'one atom' : `${size} atoms`}`;
  if (constraint.kind === 'sum') return `a net charge of ${constraint.charge} on ${whom}`;
  if (constraint.kind !== 'bounds') return `${constraint.kind} charges on ${whom}`;
  const { lower, upper } = constraint;
  const limits = [lower === undefined ? '' : `at least ${lower}`, upper === undefined ? '' : `at most ${upper}`];
  return `charges of ${limits.filter(Boolean).join(' and ')} on ${whom}`;
}

function placesOf({ atoms }: Constraint, name: string, complex: Molecule, ligand: Int32Array): number[] {
  if (!atoms) return [...ligand.keys()];
  if (atoms.length === 0) throw new InputError(`${name} has no atoms`);
  return [...new Set(Array.from(atoms))].map((atom) => {
    if (ligand.includes(atom)) return ligand.indexOf(atom);
    const known = Number.isInteger(atom) && atom >= 0 && atom < complex.radii.length;
    throw new InputError(
      `${name} has ${known ? describeAtom(complex, atom) : `atom ${atom}`}, which is not in the ligand`,
    );
  });
}

export function ruleOf(constraint: Constraint, index: number, complex: Molecule, ligand: Int32Array): Rule {
  const label = constraint.name ?? `constraints[${index}]`;
  const places = placesOf(constraint, label, complex, ligand);
  const name = constraint.name ?? describe(constraint, complex, ligand.length);
  const row = (entries: readonly (readonly [number, number])[], value: number) => {
    const coefficients = new Float64Array(ligand.length);
    for (const [place, coefficient] of entries) coefficients[place] = coefficient;
    return { coefficients, value };
  };
  switch (constraint.kind) {
    case 'sum':
      if (!Number.isFinite(constraint.charge))
        throw new InputError(`${label} needs a finite charge, not ${constraint.charge}`);
      return {
        name,
        equations: [
          row(
            places.map((place) => [place, 1]),
            constraint.charge,
          ),
        ],
      };
    case 'equal':
      return {
        name,
        equations: places.slice(1).map((place) =>
          row(
            [
              [places[0], 1],
              [place, -1],
            ],
            0,
          ),
        ),
      };
    case 'fixed':
      return { name, equations: places.map((place) => row([[place, 1]], complex.charges?.[ligand[place]] ?? 0)) };
    case 'bounds': {
      const { lower = -Infinity, upper = Infinity } = constraint;
      if (!(lower < Infinity && upper > -Infinity))
        throw new InputError(`${label} needs numbers as bounds, not ${lower} and ${upper}`);
      return { name, equations: [], interval: { places, lower, upper } };
    }
    default:
      throw new InputError(`${label} must be of kind sum, equal, fixed or bounds`);
  }
}
