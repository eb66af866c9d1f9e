import { ComputationError, drive } from '@solvkit/core';
import type { Context, Electrolyte, Steps } from '@solvkit/core';
import { conjugateGradients } from '@solvkit/numerics';
import type { ConjugateGradientVectors } from '@solvkit/numerics';
import { createTeam, Layout } from '@solvkit/parallel';
import { findCutEdges } from './cut-edges';
import { writeCharges, writeOperator } from './equations';
import type { Discretisation } from './equations';
import { Hierarchy } from './hierarchy';
import { gridKernels } from './kernels';
import { Multigrid } from './multigrid';
import type { SoluteModel } from './solute-model';
import { stretchedGrid } from './stretched-grid';
import { SurfaceEnergy } from './surface-energy';
import type { EnergyPair } from './surface-energy';

export interface GridSolution extends EnergyPair {
  readonly spacing: number;
  readonly shape: readonly number[];
  readonly iterations: number;
}

/** The solve ends at this relative error in the energy norm. */
const RESIDUAL = 1e-5;
const MOST_ITERATIONS = 300;

/** Each thread must have at least this many nodes to repay its start. */
const NODES_PER_THREAD = 2e5;

function* discretise(solute: SoluteModel, medium: Electrolyte, spacing: number): Steps<Discretisation> {
  const grid = stretchedGrid(solute.solid.bounds, spacing, medium.ionRadius);
  const inside = yield* solute.solid.classify(grid);
  const ionFree = medium.kappa > 0 && medium.ionRadius > 0 ? yield* solute.ionFree(grid, medium.ionRadius) : inside;
  return { grid, spacing, medium, inside, ionFree, edges: yield* findCutEdges(grid, inside, solute.solid) };
}

function* iterate(system: Multigrid, vectors: ConjugateGradientVectors<number>): Steps<number> {
  let iterations = 0;
  for (const error of conjugateGradients(system, vectors)) {
    iterations++;
    if (error < RESIDUAL) break;
    if (!Number.isFinite(error) || iterations === MOST_ITERATIONS) {
      throw new ComputationError(
        `the grid equations did not converge in ${iterations} iterations; the dielectric constants may differ too much`,
      );
    }
    yield { stage: 'solving', fraction: Math.max(0, Math.log(error) / Math.log(RESIDUAL)) };
  }
  return iterations;
}

/**
 * Solves on one grid.
 *
 * @param plain use the plain kernels and not their SIMD twins
 */
export async function solveOnGrid(
  solute: SoluteModel,
  medium: Electrolyte,
  spacing: number,
  context: Context,
  plain = false,
): Promise<GridSolution> {
  const model = await drive(discretise(solute, medium, spacing), context);
  // The equations are linear, so the charges are scaled to the middle of single precision's range.
  const scale = solute.sources.charges.reduce((most, q) => Math.max(most, Math.abs(q)), 0);
  const sources = { positions: solute.sources.positions, charges: solute.sources.charges.map((q) => q / scale) };

  const layout = new Layout();
  const hierarchy = new Hierarchy(layout, model.grid, spacing);
  const [finest] = hierarchy.levels;
  const vectors = {
    solution: hierarchy.reserveArray(finest),
    direction: hierarchy.reserveArray(finest),
    residual: finest.rhs,
    scratch: finest.correction,
  };
  const energy = new SurfaceEnergy(layout, model, sources);
  const threads = Math.min(context.threads ?? 1, model.inside.size / NODES_PER_THREAD);
  const team = await createTeam(gridKernels, { bytes: layout.bytes, threads, plain });

  function* solve(): Steps<GridSolution> {
    const floats = new Float32Array(team.buffer);
    yield* writeOperator(model, finest, floats);
    writeCharges(model.grid, sources, finest, floats);
    const iterations = yield* iterate(new Multigrid(team, hierarchy), vectors);
    const { atCrossings, atNodes } = yield* energy.evaluate(team, finest, vectors.solution);
    return {
      atCrossings: atCrossings * scale ** 2,
      atNodes: atNodes * scale ** 2,
      spacing,
      shape: model.inside.shape,
      iterations,
    };
  }
  try {
    return await drive(solve(), context);
  } finally {
    team.close();
  }
}
