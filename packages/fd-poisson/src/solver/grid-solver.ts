import { ComputationError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Grid } from '@solvkit/geometry';
import { conjugateGradients } from '@solvkit/numerics';
import { createTeam, Layout } from '@solvkit/parallel';
import type { Team } from '@solvkit/parallel';
import type { Equations } from '../grid/equations';
import { Hierarchy } from './hierarchy';
import type { Level } from './hierarchy';
import { gridKernels } from './kernels';
import type { GridKernels } from './kernels';
import { Multigrid } from './multigrid';

const MOST_ITERATIONS = 300;
const MOST_REGIONS = 256;
const PAGE = 4096;

/** Each thread must have at least this many nodes to repay its start. */
const NODES_PER_THREAD = 2e5;

export interface SolverSetup {
  readonly threads?: number;
  /** Use the plain kernels and not their SIMD twins. */
  readonly plain?: boolean;
  /** Where other users of the same threads have reserved their memory. */
  readonly layout?: Layout;
}

interface Reservation {
  readonly team: Team<GridKernels>;
  open(): GridSolver;
}

/** Seven-point equations on one grid, with the memory and the threads to solve them. Rows are padded to fours. */
export class GridSolver implements Equations {
  readonly team: Team<GridKernels>;
  readonly weights: readonly Float32Array[];
  readonly shift: Float32Array;
  readonly rhs: Float32Array;
  readonly solution: Float32Array;
  /** Of all solves so far. */
  iterations = 0;
  readonly #multigrid: Multigrid;
  readonly #vectors;
  readonly #finest: Level;

  private constructor(team: Team<GridKernels>, hierarchy: Hierarchy, solution: number, direction: number) {
    const [{ weights, shift, rhs, correction, width, rows, planes }] = hierarchy.levels;
    const view = (address: number) => new Float32Array(team.buffer, address, width * rows * planes);
    this.team = team;
    this.#finest = hierarchy.levels[0];
    this.weights = weights.map(view);
    [this.shift, this.rhs, this.solution] = [shift, rhs, solution].map(view);
    this.#vectors = { solution, direction, residual: rhs, scratch: correction };
    this.#multigrid = new Multigrid(team, hierarchy);
  }

  /**
   * Gets the memory and the threads. New pages cost as much as several iterations, and twice that if they are read
   * before they are written, so other threads write to each while the caller is free to work until it calls `open`.
   *
   * @param spacing the grid's shortest step
   */
  static async reserve(grid: Grid, spacing: number, setup: SolverSetup): Promise<Reservation> {
    const { layout = new Layout(), plain } = setup;
    const first = layout.bytes;
    const hierarchy = new Hierarchy(layout, grid, spacing);
    const [solution, direction] = [0, 1].map(() => hierarchy.reserveArray(hierarchy.levels[0]));
    const threads = Math.min(setup.threads ?? 1, (grid[0].length * grid[1].length * grid[2].length) / NODES_PER_THREAD);
    const team = await createTeam(gridKernels, { bytes: layout.bytes, threads, plain });
    team.post('claim', Math.floor((layout.bytes - first) / PAGE), 256, first, PAGE);
    return {
      team,
      open() {
        team.finish();
        return new GridSolver(team, hierarchy, solution, direction);
      },
    };
  }

  /** Writes the weights and shifts by the kernel `assemble`, which says what these hold. They pass through work space. */
  assemble(
    labels: Uint8Array,
    ionFree: Uint8Array,
    dielectrics: readonly number[],
    tables: readonly number[],
    screening: number,
  ): void {
    const { header, planes, correction, scratch } = this.#finest;
    const [bytes, floats] = [new Uint8Array(this.team.buffer), new Float32Array(this.team.buffer)];
    bytes.set(labels, correction);
    bytes.set(ionFree, correction + labels.length);
    floats.set(dielectrics, scratch / 4);
    floats.set(tables, scratch / 4 + MOST_REGIONS);
    this.team.run('assemble', planes, 1, header, correction, correction + labels.length, scratch, planes, screening);
  }

  /** Subtracts A·solution from the right-hand side. */
  subtractProduct(): void {
    const { residual, scratch, solution } = this.#vectors;
    this.#multigrid.multiply(scratch, solution);
    this.#multigrid.combine(residual, residual, -1, scratch);
  }

  /** solution·A·solution. */
  curvature(): number {
    return this.#multigrid.multiply(this.#vectors.scratch, this.#vectors.solution);
  }

  /**
   * Solves from zero, using up the right-hand side.
   *
   * @param accuracy the relative error in the energy norm at which to stop
   */
  *solve(accuracy: number): Steps<void> {
    this.#multigrid.coarsen();
    if (this.iterations > 0) this.solution.fill(0);
    let count = 0;
    for (const error of conjugateGradients(this.#multigrid, this.#vectors)) {
      this.iterations++;
      if (error < accuracy) return;
      if (!Number.isFinite(error) || ++count === MOST_ITERATIONS) {
        throw new ComputationError(
          `the grid equations did not converge in ${count} iterations; the dielectric constants may differ too much`,
        );
      }
      yield { stage: 'solving', fraction: Math.max(0, Math.log(error) / Math.log(accuracy)) };
    }
  }
}
