// The bound and the free ligand, on a grid.
import type { Context, MoleculeSolute } from '@solvkit/core';
import { solvePotential } from '@solvkit/fd-poisson';
import { boundsOf } from '@solvkit/geometry';
import type { Matrix } from 'ml-matrix';
import { fromColumns, plus, symmetrised, unitVector } from '../vectors';
import { spread } from './complex';
import type { Complex, ReceptorField } from './complex';

/** Every solve is on the complex's grid, so that the errors of the two states cancel away from the interface. */
export async function gridFields(
  complex: Complex,
  settings: { readonly spacing: number; readonly memory: number },
  energies: boolean,
  context: Context,
): Promise<{ hessian: Matrix; field: ReceptorField }> {
  const { solute, medium, ligand, receptor, coulomb } = complex;
  const size = ligand.atoms.length;
  const cover = boundsOf(solute);
  const solve = (body: MoleculeSolute, charges: Float64Array, done: number) =>
    solvePotential(
      { ...body, charges },
      medium,
      { ...settings, cover },
      {
        ...context,
        onProgress: () => context.onProgress?.({ stage: "finding the Hessian's columns", fraction: done / (size + 1) }),
      },
    );
  const sites = ligand.solute.positions;
  const columns: Float64Array[] = [];
  for (let j = 0; j < size; j++) {
    const unit = unitVector(size, j);
    const bound = (await solve(solute, spread(complex, ligand.atoms, unit), j)).reactionPotential(sites);
    columns.push(plus(bound, (await solve(ligand.solute, unit, j)).reactionPotential(sites), -1));
  }
  const { positions, charges } = receptor.solute;
  const bound = await solve(solute, spread(complex, receptor.atoms, charges), size);
  const alone = energies ? await solve(receptor.solute, charges, size) : undefined;
  const change = alone
    ? plus(bound.reactionPotential(positions), alone.reactionPotential(positions), -1)
    : new Float64Array();
  const desolvation = change.map((potential, i) => (charges[i] * potential) / 2);
  return {
    hessian: symmetrised(fromColumns(columns)),
    field: { potentials: plus(coulomb, bound.reactionPotential(sites)), desolvation },
  };
}
