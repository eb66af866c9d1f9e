import { COULOMB, drive, InputError } from '@solvkit/core';
import type { Context, MoleculeSolute, PointCharges, Steps } from '@solvkit/core';
import { solveOnGrid } from './one-grid';
import type { GridJob, GridSolution } from './one-grid';
import { modelSolute } from './solute/solute-model';
import type { SoluteModel } from './solute/solute-model';
import type { Sources } from './solute/sources';
import { referenceOf } from './sums/many-points';

function part({ positions, radii, charges, probe, surface }: MoleculeSolute, atoms: readonly number[]): MoleculeSolute {
  return {
    kind: 'molecule',
    probe,
    surface,
    positions: Float64Array.from(atoms.flatMap((atom) => [...positions.subarray(3 * atom, 3 * atom + 3)])),
    radii: Float64Array.from(atoms, (atom) => radii[atom]),
    charges: Float64Array.from(atoms, (atom) => charges?.[atom] ?? 0),
  };
}

/** In kcal/mol. */
function* interaction(receptor: Sources, { positions, charges }: PointCharges): Steps<number> {
  const potentials = yield* referenceOf(receptor)(positions);
  const sum = charges.reduce((total, q, i) => total + q * potentials[i], 0);
  if (!Number.isFinite(sum)) throw new InputError('a charge of the ligand lies on one of the other atoms');
  return COULOMB * sum;
}

/** The two parts of a complex, each with the surface of its own atoms. Objects stay with the receptor. */
export class Binding {
  readonly #parts: readonly SoluteModel[];
  readonly #coulomb: number;

  private constructor(parts: readonly SoluteModel[], coulomb: number) {
    this.#parts = parts;
    this.#coulomb = coulomb;
  }

  static async split({ solute: { solute }, medium }: GridJob, context: Context): Promise<Binding> {
    if (solute.kind !== 'molecule' || !solute.ligand?.length)
      throw new InputError('bindingEnergy needs solute.ligand, and the problem has none');
    const ligand = new Set(solute.ligand);
    const rest = [...solute.radii.keys()].filter((atom) => !ligand.has(atom));
    if (rest.length === 0 && !solute.objects)
      throw new InputError('solute.ligand holds every atom, which leaves nothing to bind to');
    const molecules = {
      receptor: { ...part(solute, rest), objects: solute.objects },
      ligand: part(solute, [...ligand]),
    };
    const models: SoluteModel[] = [];
    for (const [name, molecule] of Object.entries(molecules)) {
      if (!molecule.charges?.some(Boolean)) continue;
      const model = await drive(modelSolute(molecule, medium), context).catch((error: unknown) => {
        throw error instanceof InputError ? new InputError(`in the ${name} alone, ${error.message}`) : error;
      });
      models.push(model);
    }
    const [first, second] = models.map((model) => model.sourcesAt(1));
    return new Binding(models, second ? await drive(interaction(first, second), context) : 0);
  }

  /** In kcal/mol. The parts are solved on the complex's grid, so that errors far from the interface cancel. */
  async energy(
    { job, model, polarEnergy, gap }: GridSolution,
    context: Context,
  ): Promise<{ value: number; gap?: number }> {
    const total = { value: polarEnergy + this.#coulomb, gap };
    for (const solute of this.#parts) {
      const alone = await solveOnGrid({ ...job, solute, detail: 'outside' }, model.spacing, context);
      total.value -= alone.polarEnergy;
      if (total.gap !== undefined) total.gap -= alone.gap ?? 0;
    }
    return total;
  }
}
