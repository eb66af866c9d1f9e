// The solver alone, for callers that map a molecule on a uniform grid by rules of their own.
import { COULOMB, drive, inChunks, NotApplicableError } from '@solvkit/core';
import type { Balls, Context, PointCharges, Steps } from '@solvkit/core';
import type { Grid } from '@solvkit/geometry';
import { farPotential } from './grid/far-potential';
import type { FarCondition } from './grid/far-potential';
import { GridSolver } from './solver/grid-solver';
import { solveNonlinear } from './solver/newton';
import { checkedMedium } from './options';
import type { MediumOptions } from './options';
import { Salt } from './solver/salt';
import { trilinear } from './grid/stencils';
import { stridesOf } from './grid/stretched-grid';
import { pointByPoint } from './sums/many-points';
import type { PotentialAt } from './sums/many-points';

export interface BoxSolution {
  readonly grid: Grid;
  /** In kcal/(mol·e) at every node, x running fastest. */
  readonly potential: Float32Array;
}

/** Arrays hold a number for each node, x running fastest. */
export interface BoxProblem {
  /** Evenly spaced along each axis. The outermost nodes have fixed potentials. */
  readonly grid: Grid;
  /** That of the edge after each node, along x, y and z. */
  readonly permittivities: readonly Float32Array[];
  /** From 0 where ions cannot come to 1 where they can. */
  readonly access: Float32Array;
  /** In e. */
  readonly charges: Float32Array;
  readonly medium: MediumOptions;
  /** What fixes the faces: a closed form for these atoms, or the solution in a larger box. */
  readonly boundary: { readonly condition: FarCondition; readonly atoms: Balls & PointCharges } | BoxSolution;
}

/** Energies from a box hold its self-energy, and their differences need all that single precision can give. */
const ACCURACY = 1e-6;

const BYTES_PER_NODE = 96;
const MOST_BYTES = 4e9;

/** Throws a `NotApplicableError` if a box with these numbers of nodes, and its arrays, would not fit in memory. */
export function checkBoxSize(counts: readonly number[]): void {
  const bytes = BYTES_PER_NODE * counts[0] * counts[1] * counts[2];
  if (bytes <= MOST_BYTES) return;
  const fitting = counts.map((count) => Math.floor(count * Math.cbrt(MOST_BYTES / bytes)));
  throw new NotApplicableError(
    `a grid of ${counts.join(' × ')} points would need ${(bytes / 1e9).toPrecision(2)} GB, above the limit of ${MOST_BYTES / 1e9} GB; ${fitting.join(' × ')} would fit`,
  );
}

/** Potentials in e/Å on the faces, and zero within. */
function* fixedPotentials([xs, ys, zs]: Grid, at: PotentialAt): Steps<Float32Array> {
  const values = new Float32Array(xs.length * ys.length * zs.length);
  const [nodes, points]: number[][] = [[], []];
  yield* inChunks('setting the boundary', ys.length * zs.length, 1, (row) => {
    const [j, k] = [row % ys.length, Math.floor(row / ys.length)];
    const onFace = j % (ys.length - 1) === 0 || k % (zs.length - 1) === 0;
    for (let i = 0; i < xs.length; i += onFace ? 1 : xs.length - 1) {
      nodes.push(row * xs.length + i);
      points.push(xs[i], ys[j], zs[k]);
    }
  });
  (yield* at(Float64Array.from(points))).forEach((potential, i) => (values[nodes[i]] = potential));
  return values;
}

/** Visits each row of inner nodes: where it starts in the box's arrays and in the solver's, and its j and k. */
function forInnerRows(grid: Grid, visit: (node: number, unknown: number, j: number, k: number) => void): Steps<void> {
  const [nx, ny, nz] = grid.map((nodes) => nodes.length);
  const width = 4 * Math.ceil((nx - 2) / 4);
  return inChunks('setting up the equations', nz - 2, 1, (k) => {
    for (let j = 0; j < ny - 2; j++) visit(((k + 1) * ny + j + 1) * nx + 1, (k * (ny - 2) + j) * width, j, k);
  });
}

/** Solves the seven-point Poisson–Boltzmann equations in a box, linear or not as the medium says. */
export async function solveBox(problem: BoxProblem, context: Context = {}): Promise<BoxSolution> {
  const { grid, permittivities, access, charges, boundary } = problem;
  checkBoxSize(grid.map((nodes) => nodes.length));
  const medium = checkedMedium(problem.medium);
  const faces =
    'condition' in boundary
      ? farPotential(boundary.condition, boundary.atoms, medium)
      : pointByPoint((point) => trilinear(boundary.grid, boundary.potential, point) / COULOMB);
  const steps = grid.map((nodes) => nodes[1] - nodes[0]);
  const volume = steps[0] * steps[1] * steps[2];
  const [x, y, z] = grid.map((nodes) => nodes.subarray(1, -1));
  const solver = (await GridSolver.reserve([x, y, z], Math.min(...steps), { threads: context.threads })).open();
  const screening = new Float32Array(medium.nonlinear ? solver.shift.length : 0);
  const [stride, bulk] = [stridesOf(grid), medium.solventDielectric * medium.kappa ** 2 * volume];

  function writeRow(fixed: Float32Array, first: number, start: number, j: number, k: number): void {
    const { shift, rhs } = solver;
    for (let i = 0; i < x.length; i++) {
      rhs[start + i] = 4 * Math.PI * charges[first + i];
      shift[start + i] = bulk * access[first + i];
    }
    if (medium.nonlinear) screening.set(shift.subarray(start, start + x.length), start);
    for (let axis = 0; axis < 3; axis++) {
      const [own, weights, scale] = [permittivities[axis], solver.weights[axis], volume / steps[axis] ** 2];
      const tie = (i: number, edge: number, beyond: number) => {
        shift[start + i] += scale * own[edge];
        rhs[start + i] += scale * own[edge] * fixed[beyond];
      };
      for (let i = 0, node = first; i < x.length; i++, node++) {
        const place = axis === 0 ? i : axis === 1 ? j : k;
        if (place === 0) tie(i, node - stride[axis], node - stride[axis]);
        if (place === grid[axis].length - 3) tie(i, node, node + stride[axis]);
        else weights[start + i] = scale * own[node];
      }
    }
  }

  function* solve(): Steps<BoxSolution> {
    const potential = yield* fixedPotentials(grid, faces);
    yield* forInnerRows(grid, (first, start, j, k) => writeRow(potential, first, start, j, k));
    if (!medium.nonlinear) yield* solver.solve(ACCURACY);
    else yield* solveNonlinear(solver, { salt: new Salt(medium.temperature, medium.ions), screening }, ACCURACY);
    yield* forInnerRows(grid, (first, start) =>
      potential.set(solver.solution.subarray(start, start + x.length), first),
    );
    for (let node = 0; node < potential.length; node++) potential[node] *= COULOMB;
    return { grid, potential };
  }
  try {
    return await drive(solve(), context);
  } finally {
    solver.team.close();
  }
}
