// The bound and the free ligand, by boundary elements.
import { bibeePotentials, openSystem, solveSurface } from '@solvkit/boundary-element';
import type { Coupling, LinearMap, Mesher, SurfaceSystem, SystemSettings } from '@solvkit/boundary-element';
import type { Steps } from '@solvkit/core';
import type { Matrix } from 'ml-matrix';
import { fromColumns, plus, symmetrised, unitVector } from '../vectors';
import type { Complex, ReceptorField } from './complex';

/** The ligand's charges in one surface. H = L_bound − L_free, and each L is M₃·M₂⁻¹·M₁. */
export interface State {
  readonly sign: 1 | -1;
  readonly system: SurfaceSystem;
  readonly coupling: Coupling;
}

export interface ElementSettings extends SystemSettings {
  /** Where GMRES stops. */
  readonly residual: number;
}

function* reaction(system: SurfaceSystem, { toSurface }: Coupling, charges: Float64Array, residual: number) {
  return (yield* solveSurface(system, toSurface.apply(charges), residual)).unknowns;
}

/** Both states on meshes of one size. Close it when done. */
export class ElementFields {
  /** How often the bound state's M₂, or its transpose, has been applied. That is nearly all of the work. */
  applications = 0;
  readonly states: State[] = [];
  readonly #complex: Complex;
  readonly #edgeLength: number;
  readonly #settings: ElementSettings;

  constructor(complex: Complex, edgeLength: number, settings: ElementSettings) {
    this.#complex = complex;
    this.#edgeLength = edgeLength;
    this.#settings = settings;
  }

  *#system(mesher: Mesher): Steps<SurfaceSystem> {
    return yield* openSystem(yield* mesher.mesh(this.#edgeLength), this.#complex.medium, this.#settings);
  }

  *open(): Steps<void> {
    const { mesher, ligand } = this.#complex;
    const counted = (map: LinearMap) => (vector: Float64Array) => (this.applications++, map(vector));
    const bound = yield* this.#system(mesher);
    const matrix = { apply: counted(bound.matrix.apply), transposed: counted(bound.matrix.transposed) };
    this.states.push({ sign: 1, system: { ...bound, matrix }, coupling: bound.couple(ligand.solute.positions) });
    const free = yield* this.#system(ligand.mesher);
    this.states.push({ sign: -1, system: free, coupling: free.couple(ligand.solute.positions) });
  }

  /** H·q, in kcal/(mol·e), from a solve in each state. */
  *hessianTimes(charges: Float64Array, residual = this.#settings.residual): Steps<Float64Array> {
    let sum: Float64Array = new Float64Array(charges.length);
    for (const { sign, system, coupling } of this.states)
      sum = plus(sum, coupling.toPotentials.apply(yield* reaction(system, coupling, charges, residual)), sign);
    return sum;
  }

  /** Column by column, and made symmetric. */
  *hessian(): Steps<Matrix> {
    const size = this.#complex.ligand.atoms.length;
    const columns: Float64Array[] = [];
    for (let j = 0; j < size; j++) {
      const solves = this.hessianTimes(unitVector(size, j));
      let step = solves.next();
      for (; !step.done; step = solves.next()) yield { stage: "finding the Hessian's columns", fraction: j / size };
      columns.push(step.value);
    }
    return symmetrised(fromColumns(columns));
  }

  /** By BIBEE/P, whatever the formulation (Bardhan et al., eq. 53), and made symmetric. It needs no solve. */
  *approximateHessian(): Steps<Matrix> {
    const { medium, ligand } = this.#complex;
    const size = ligand.atoms.length;
    const [bound, free] = this.states.map(({ system }) =>
      bibeePotentials(system.nodes, medium, ligand.solute.positions, this.#settings.tolerance),
    );
    const columns: Float64Array[] = [];
    for (let j = 0; j < size; j++) {
      yield { stage: 'approximating the Hessian', fraction: j / size };
      columns.push(plus(bound(unitVector(size, j)), free(unitVector(size, j)), -1));
    }
    return symmetrised(fromColumns(columns));
  }

  *receptorField(energies: boolean): Steps<ReceptorField> {
    const { receptor, coulomb } = this.#complex;
    const { positions, charges } = receptor.solute;
    const [{ system, coupling }] = this.states;
    const { residual } = this.#settings;
    const inComplex = system.couple(positions);
    const unknowns = yield* reaction(system, inComplex, charges, residual);
    const potentials = plus(coulomb, coupling.toPotentials.apply(unknowns));
    if (!energies) return { potentials, desolvation: new Float64Array() };

    const alone = yield* this.#system(receptor.mesher);
    try {
      const inAlone = alone.couple(positions);
      const before = inAlone.toPotentials.apply(yield* reaction(alone, inAlone, charges, residual));
      const change = plus(inComplex.toPotentials.apply(unknowns), before, -1);
      return { potentials, desolvation: change.map((potential, i) => (charges[i] * potential) / 2) };
    } finally {
      alone.close();
    }
  }

  close(): void {
    for (const { system } of this.states) system.close();
  }
}
