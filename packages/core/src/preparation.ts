import { isSolvkitError } from './errors';
import type { SolvkitError } from './errors';
import type { Problem } from './problem';

/** A problem whose atoms may lack charges that can be worked out, as a PDB file's do. */
export interface PreparableProblem extends Problem {
  /** The same problem on the prepared molecule. Methods that need charges get that one, and the others this. */
  readonly prepare?: () => Problem;
}

const outcomes = new WeakMap<() => Problem, Problem | SolvkitError>();

/** The problem with charges if it can get them, or else what stands in the way. Preparation runs at most once. */
export function withCharges(problem: PreparableProblem): Problem | SolvkitError {
  const { prepare } = problem;
  if (!prepare || problem.solute.charges) return problem;
  if (!outcomes.has(prepare)) {
    try {
      outcomes.set(prepare, prepare());
    } catch (error) {
      if (!isSolvkitError(error)) throw error;
      outcomes.set(prepare, error);
    }
  }
  return outcomes.get(prepare) as Problem | SolvkitError;
}
