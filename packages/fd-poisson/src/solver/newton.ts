// The nonlinear equation, A·u + s·(g(u) − u) = b, where A is the linear operator and s its screening by ions. Its
// solution is the minimum of a convex functional, so Newton's steps, shortened until that falls, always converge.
import { ComputationError, inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { GridSolver } from './grid-solver';
import type { Salt } from './salt';

export interface Ions {
  readonly salt: Salt;
  /** ε·κ² times each node's volume, or zero where ions cannot come. */
  readonly screening: Float32Array;
}

/** Each step is solved for to this relative error. */
const STEP_ACCURACY = 0.02;

/** The solve ends with a step that moves no ion's energy by more than this many kT. */
const SETTLED = 0.01;

/** Below this many kT/e, as at most nodes, the ions' response is linear. */
const LINEAR = 1e-4;

const MOST_STEPS = 100;
const NODES_PER_STEP = 5e5;

function addShare(sum: Float32Array, share: number, step: Float32Array, begin: number, end: number): void {
  for (let node = begin; node < end; node++) sum[node] += share * step[node];
}

class Newton {
  readonly #solver: GridSolver;
  readonly #ions: Ions;
  readonly #shift: Float32Array;
  readonly #sources: Float32Array;
  readonly #potential: Float32Array;
  readonly #response = new Float64Array(3);

  constructor(solver: GridSolver, ions: Ions) {
    this.#solver = solver;
    this.#ions = ions;
    this.#shift = solver.shift.slice();
    this.#sources = solver.rhs.slice();
    this.#potential = new Float32Array(solver.rhs.length);
  }

  #overNodes(work: (begin: number, end: number) => void): Steps<void> {
    return inChunks("taking Newton's steps", this.#potential.length, NODES_PER_STEP, work);
  }

  /** Writes the Jacobian, and the right-hand side whose solution is the next potential. */
  #linearise(begin: number, end: number): void {
    const { salt, screening } = this.#ions;
    const { shift, rhs } = this.#solver;
    const [potential, response, least] = [this.#potential, this.#response, LINEAR / salt.reduced];
    rhs.set(this.#sources.subarray(begin, end), begin);
    shift.set(this.#shift.subarray(begin, end), begin);
    for (let node = begin; node < end; node++) {
      const u = potential[node];
      if (Math.abs(u) < least || screening[node] === 0) continue;
      salt.respond(u, response);
      shift[node] += screening[node] * (response[2] - 1);
      rhs[node] += screening[node] * (response[2] * u - response[1]);
    }
  }

  /** How far the functional is above its quadratic model after a share of the step, and whether that is a last one. */
  *#trial(share: number): Steps<{ excess: number; settled: boolean }> {
    const { salt, screening } = this.#ions;
    const { solution } = this.#solver;
    const totals = { excess: 0, settled: true };
    yield* this.#overNodes((begin, end) => {
      const least = SETTLED / (share * salt.reduced);
      for (let node = begin; node < end; node++) {
        if (Math.abs(solution[node]) < least || screening[node] === 0) continue;
        const step = share * solution[node];
        totals.settled = false;
        const here = salt.respond(this.#potential[node], this.#response);
        const modelled = here[0] + step * (here[1] + (step * here[2]) / 2);
        totals.excess += screening[node] * (salt.respond(this.#potential[node] + step, here)[0] - modelled);
      }
    });
    return totals;
  }

  /** Takes one step, and says whether it was the last. */
  *#step(): Steps<boolean> {
    const [solver, potential] = [this.#solver, this.#potential];
    yield* this.#overNodes((begin, end) => this.#linearise(begin, end));
    solver.solution.set(potential);
    solver.subtractProduct();
    yield* solver.solve(STEP_ACCURACY);
    const curvature = solver.curvature();
    for (let share = 1; ; share /= 2) {
      const { excess, settled } = yield* this.#trial(share);
      // The quadratic model falls by share·(1 − share/2)·curvature. At least a quarter of that must be real.
      if (excess > 0.75 * share * (1 - share / 2) * curvature) continue;
      yield* this.#overNodes((begin, end) => addShare(potential, share, solver.solution, begin, end));
      return share === 1 && settled;
    }
  }

  *solve(accuracy: number): Steps<number> {
    const { salt, screening } = this.#ions;
    const { solution, shift } = this.#solver;
    yield* this.#solver.solve(accuracy);
    yield* this.#overNodes((begin, end) => {
      for (let node = begin; node < end; node++)
        this.#potential[node] = screening[node] > 0 ? salt.saturate(solution[node]) : solution[node];
    });
    for (let steps = 1; steps <= MOST_STEPS; steps++) {
      if (!(yield* this.#step())) continue;
      solution.set(this.#potential);
      shift.set(this.#shift);
      return steps;
    }
    throw new ComputationError(`the nonlinear equation did not converge in ${MOST_STEPS} Newton steps`);
  }
}

/**
 * Solves the equations that the solver holds, with the ions' full response in place of the linear one. It starts from
 * the linear solution, with potentials among the ions cut down logarithmically. Returns the number of steps.
 */
export const solveNonlinear = (solver: GridSolver, ions: Ions, accuracy: number): Steps<number> =>
  new Newton(solver, ions).solve(accuracy);

/** What the free energy has beyond ½ Σ q·φ: ∫ (−½ ρ_ions·φ − excess pressure) dV, in e²/Å. */
export function ionFreeEnergy({ salt, screening }: Ions, potential: Float32Array): number {
  const response = new Float64Array(3);
  let sum = 0;
  for (let node = 0; node < potential.length; node++) {
    if (screening[node] === 0) continue;
    salt.respond(potential[node], response);
    sum += screening[node] * ((potential[node] * response[1]) / 2 - response[0]);
  }
  return sum / (4 * Math.PI);
}
