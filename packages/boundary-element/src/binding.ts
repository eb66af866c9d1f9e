// A complex taken apart.
import { checkAtoms, COULOMB, describeAtom, InputError, takeAtoms } from '@solvkit/core';
import type { Electrolyte, MoleculeSolute, Steps } from '@solvkit/core';
import { coulombAt } from './fields/potentials';
import type { Body } from './forecast';
import { mesherWith } from './surface/boundary';
import type { Mesher } from './surface/boundary';
import { interfaceGrading, sizingFor } from './surface/sizing';

/** Some of a complex's atoms, with the surface of those alone. */
export interface Part {
  /** Their indices in the complex. */
  readonly atoms: Int32Array;
  readonly solute: MoleculeSolute & { readonly charges: Float64Array };
  readonly mesher: Mesher;
}

export interface Parts {
  /** Of the whole complex. */
  readonly mesher: Mesher;
  readonly receptor: Part;
  readonly ligand: Part;
  /** The receptor's Coulomb potential at each atom of the ligand, in kcal/(mol·e). */
  readonly coulomb: Float64Array;
}

/** @param resolved the charges whose fields the meshes must resolve, one for each atom of the complex */
export function* splitComplex(complex: Body, medium: Electrolyte, resolved: Float64Array): Steps<Parts> {
  if (complex.kind !== 'molecule' || !complex.ligand?.length)
    throw new InputError('binding needs solute.ligand, and the problem has none');
  checkAtoms(complex);
  const chosen = new Set(complex.ligand);
  const stray = complex.ligand.find((atom) => !(atom >= 0 && atom < complex.radii.length));
  if (stray !== undefined)
    throw new InputError(`solute.ligand has atom ${stray}, and there are only ${complex.radii.length}`);
  if (chosen.size < complex.ligand.length) throw new InputError('solute.ligand has an atom twice');
  const rest = Int32Array.from(complex.radii.keys()).filter((atom) => !chosen.has(atom));
  if (rest.length === 0) throw new InputError('solute.ligand holds every atom, which leaves nothing to bind to');
  const whole = { ...complex, charges: complex.charges ?? new Float64Array(complex.radii.length), ligand: undefined };
  function* sized(name: string, atoms: Int32Array) {
    const solute = takeAtoms(whole, atoms);
    try {
      return {
        atoms,
        solute,
        sizing: yield* sizingFor(
          solute,
          Float64Array.from(atoms, (atom) => resolved[atom]),
        ),
      };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`in the ${name} alone, ${error.message}`) : error;
    }
  }
  const parts = [yield* sized('receptor', rest), yield* sized('ligand', complex.ligand)];
  // One sizing serves the complex and its parts, so that their meshes, and errors, agree away from the interface.
  const common = {
    coarsest: Math.min(...parts.map(({ sizing }) => sizing.coarsest)),
    gradings: (edge: number) => [
      ...parts.flatMap(({ sizing }) => sizing.gradings(edge)),
      interfaceGrading(parts[1].solute, parts[0].solute),
    ],
  };
  const [receptor, ligand] = parts.map(({ atoms, solute }) => ({
    atoms,
    solute,
    mesher: mesherWith(solute, medium, common),
  }));
  const clash = (k: number) =>
    resolved[ligand.atoms[k]]
      ? `${describeAtom(complex, ligand.atoms[k])}, of the ligand, lies on a charge of the receptor`
      : undefined;
  const sums = yield* coulombAt(receptor.solute, ligand.solute.positions, clash);
  return {
    mesher: mesherWith(complex, medium, common),
    receptor,
    ligand,
    coulomb: sums.map((sum) => (COULOMB * sum) / medium.soluteDielectric),
  };
}
