import type { LinearSystem } from '@solvkit/numerics';
import type { Team } from '@solvkit/parallel';
import type { Hierarchy, Level } from './hierarchy';
import type { GridKernels } from './kernels';

/** Two Jacobi steps with these dampings make the Chebyshev polynomial for the eigenvalues that no coarser grid sees. */
const ROUGH = { low: 0.3, high: 2 };
const [GENTLE, BOLD] = [1, -1].map(
  (side) => 2 / (ROUGH.high + ROUGH.low + (side * (ROUGH.high - ROUGH.low)) / Math.SQRT2),
);

/** Fewer nodes than this are not worth another thread's time. */
const NODES_PER_CHUNK = 16_000;

const grainOf = ({ width, rows }: Level) => Math.ceil(NODES_PER_CHUNK / (width * rows));

/** The finest level's equations, with one multigrid V-cycle as their preconditioner. Vectors are addresses. */
export class Multigrid implements LinearSystem<number> {
  readonly #team: Team<GridKernels>;
  readonly #hierarchy: Hierarchy;
  readonly #sums: Float64Array;

  constructor(team: Team<GridKernels>, hierarchy: Hierarchy) {
    this.#team = team;
    this.#hierarchy = hierarchy;
    const { levels, sums } = hierarchy;
    this.#sums = new Float64Array(team.buffer, sums, levels[0].planes);
    hierarchy.write(team.buffer);
  }

  /** Derives the coarse operators from the finest one, which must be in place. */
  coarsen(): void {
    const { levels, transfers } = this.#hierarchy;
    // The Galerkin operator, lumped onto seven points. Lumping only stiffens it, so corrections never overshoot.
    for (const [depth, { restrict, edges }] of transfers.entries()) {
      const [fine, coarse] = [levels[depth], levels[depth + 1]];
      this.#restrict(depth, coarse.shift, fine.shift, restrict);
      for (let axis = 0; axis < 3; axis++)
        this.#restrict(depth, coarse.weights[axis], fine.weights[axis], restrict.with(axis, edges[axis]));
    }
  }

  multiply(out: number, v: number): number {
    const {
      levels: [finest],
      sums,
    } = this.#hierarchy;
    this.#team.run('multiply', finest.planes, grainOf(finest), finest.header, out, v, sums);
    return this.#total();
  }

  precondition(out: number, v: number): number {
    this.#cycle(0, out, v);
    return this.#total();
  }

  combine(out: number, a: number, factor: number, b: number): void {
    const [finest] = this.#hierarchy.levels;
    this.#team.run('combine', finest.planes, grainOf(finest), finest.header, out, a, factor, b);
  }

  #total(): number {
    return this.#sums.reduce((sum, share) => sum + share, 0);
  }

  #cycle(depth: number, out: number, rhs: number): void {
    const team = this.#team;
    const { levels, transfers, sums } = this.#hierarchy;
    const { planes, header, scratch } = levels[depth];
    const grain = grainOf(levels[depth]);
    team.run('start', planes, grain, header, scratch, rhs, GENTLE);
    team.run('relax', planes, grain, header, out, scratch, rhs, BOLD, sums);
    if (depth < transfers.length) {
      const coarse = levels[depth + 1];
      team.run('residual', planes, grain, header, scratch, out, rhs);
      this.#restrict(depth, coarse.rhs, scratch, transfers[depth].restrict);
      this.#cycle(depth + 1, coarse.correction, coarse.rhs);
      this.#addProlonged(depth, out, coarse.correction);
    }
    team.run('relax', planes, grain, header, scratch, out, rhs, BOLD, sums);
    team.run('relax', planes, grain, header, out, scratch, rhs, GENTLE, sums);
  }

  #restrict(depth: number, out: number, source: number, [x, y, z]: readonly number[]): void {
    const { levels, halfway } = this.#hierarchy;
    const [fine, coarse] = [levels[depth], levels[depth + 1]];
    this.#team.run(
      'mapAcross',
      coarse.planes,
      grainOf(fine),
      halfway,
      coarse.rows,
      source,
      fine.rows,
      fine.width,
      y,
      z,
      0,
    );
    this.#team.run(
      'mapAlong',
      coarse.rows * coarse.planes,
      NODES_PER_CHUNK / fine.width,
      out,
      coarse.width,
      halfway,
      fine.width,
      x,
    );
  }

  #addProlonged(depth: number, out: number, source: number): void {
    const { levels, transfers, halfway } = this.#hierarchy;
    const [fine, coarse] = [levels[depth], levels[depth + 1]];
    const [x, y, z] = transfers[depth].prolong;
    this.#team.run(
      'mapAlong',
      coarse.rows * coarse.planes,
      NODES_PER_CHUNK / fine.width,
      halfway,
      fine.width,
      source,
      coarse.width,
      x,
    );
    this.#team.run('mapAcross', fine.planes, grainOf(fine), out, fine.rows, halfway, coarse.rows, fine.width, y, z, 1);
  }
}
