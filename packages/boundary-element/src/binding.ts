// A complex taken apart.
import { COULOMB, describeAtom, InputError, takeAtoms } from '@solvkit/core';
import type { Electrolyte, MoleculeSolute, Steps } from '@solvkit/core';
import { coulombAt } from './fields/potentials';
import type { Body } from './forecast';
import { mesherOf } from './surface/boundary';
import type { Mesher } from './surface/boundary';

/** Some of a complex's atoms, with the surface of those alone. */
export interface Part {
  /** Their indices in the complex. */
  readonly atoms: Int32Array;
  readonly solute: MoleculeSolute & { readonly charges: Float64Array };
  readonly mesher: Mesher;
}

export interface Parts {
  readonly receptor: Part;
  readonly ligand: Part;
  /** The receptor's Coulomb potential at each atom of the ligand, in kcal/(mol·e). */
  readonly coulomb: Float64Array;
}

/** @param resolved the charges whose fields the meshes must resolve, one for each atom of the complex */
export function* splitComplex(complex: Body, medium: Electrolyte, resolved: Float64Array): Steps<Parts> {
  if (complex.kind !== 'molecule' || !complex.ligand?.length)
    throw new InputError('binding needs solute.ligand, and the problem has none');
  const chosen = new Set(complex.ligand);
  const stray = complex.ligand.find((atom) => !(atom >= 0 && atom < complex.radii.length));
  if (stray !== undefined)
    throw new InputError(`solute.ligand has atom ${stray}, and there are only ${complex.radii.length}`);
  if (chosen.size < complex.ligand.length) throw new InputError('solute.ligand has an atom twice');
  const rest = Int32Array.from(complex.radii.keys()).filter((atom) => !chosen.has(atom));
  if (rest.length === 0) throw new InputError('solute.ligand holds every atom, which leaves nothing to bind to');
  const whole = { ...complex, charges: complex.charges ?? new Float64Array(complex.radii.length), ligand: undefined };
  function* part(name: string, atoms: Int32Array): Steps<Part> {
    const solute = takeAtoms(whole, atoms);
    try {
      return {
        atoms,
        solute,
        mesher: yield* mesherOf(
          solute,
          medium,
          Float64Array.from(atoms, (atom) => resolved[atom]),
        ),
      };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`in the ${name} alone, ${error.message}`) : error;
    }
  }
  const [receptor, ligand] = [yield* part('receptor', rest), yield* part('ligand', complex.ligand)];
  const clash = (k: number) =>
    resolved[ligand.atoms[k]]
      ? `${describeAtom(complex, ligand.atoms[k])}, of the ligand, lies on a charge of the receptor`
      : undefined;
  const sums = yield* coulombAt(receptor.solute, ligand.solute.positions, clash);
  return { receptor, ligand, coulomb: sums.map((sum) => (COULOMB * sum) / medium.soluteDielectric) };
}

/** One edge length serves a complex and its parts, so that their meshes, and errors, agree away from the interface. */
export const commonMesher = (whole: Mesher, { receptor, ligand }: Parts): Mesher => ({
  ...whole,
  coarsest: Math.min(whole.coarsest, receptor.mesher.coarsest, ligand.mesher.coarsest),
});
