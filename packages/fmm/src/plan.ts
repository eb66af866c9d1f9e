import { finish, InputError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { Interactions } from './interactions';
import { buildTree } from './tree';
import { tune } from './tuning';
import { Workspace } from './workspace';

export interface SumOptions {
  /** x, y, z of each source. */
  readonly sources: Float64Array;
  /** x, y, z of each target; the sources if unset. A source adds nothing to a target at its very position. */
  readonly targets?: Float64Array;
  /** The kernel is exp(−κr)/r; 0 if unset. */
  readonly kappa?: number;
  /** The root mean square error allowed, over that of the result: from 1e-9 to 1e-2, and 1e-6 if unset. */
  readonly tolerance?: number;
  /** The most threads to use; one if unset. The result does not depend on it. */
  readonly threads?: number;
  /** If unset, whichever is faster for this many points. */
  readonly algorithm?: 'direct' | 'multipole';
}

export interface Strengths {
  /** One for each source. */
  readonly charges?: Float64Array;
  /** x, y, z for each source. A dipole p at y adds p·∇ᵧG(x − y), which is p·(x − y)/r³ without screening. */
  readonly dipoles?: Float64Array;
}

export interface Sums {
  /** One for each target, without Coulomb's constant or 4π. */
  readonly potentials: Float64Array;
  /** Minus the potential's gradient, as x, y, z for each target. Empty unless asked for. */
  readonly fields: Float64Array;
}

/** Sums between fixed points, for any strengths. It works on one sum at a time. */
export interface SumPlan {
  readonly algorithm: 'direct' | 'multipole';
  apply(strengths: Strengths, wanted?: { readonly fields?: boolean }): Sums;
  /** As `apply`, in steps between which it can be cancelled. */
  steps(strengths: Strengths, wanted?: { readonly fields?: boolean }): Steps<Sums>;
  /** Ends the plan's threads. */
  close(): void;
}

const MOST_POINTS = 1e7;
/** Less work than this, in pairs, is done before a thread has started. */
const WORTH_THREADS = 1e7;

function checkRows(name: string, values: Float64Array, width: number, count = Math.ceil(values.length / width)): void {
  if (count > MOST_POINTS) throw new InputError(`${count} ${name} are too many: the limit is ${MOST_POINTS}`);
  if (values.length !== width * count) {
    throw new InputError(`${name} must hold ${width * count} numbers, ${width} for each point, not ${values.length}`);
  }
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new InputError(`${name}: point ${Math.floor(i / width)} has ${values[i]}`);
  }
}

/**
 * Prepares sums of exp(−κr)/r over charges and dipoles, by an adaptive fast multipole method. Time and memory grow
 * linearly with the number of points. The positions are copied. Close the plan if it was given threads.
 */
export function planSum(options: SumOptions): SumPlan {
  const { sources, targets = sources, kappa = 0, tolerance = 1e-6, threads = 1 } = options;
  checkRows('sources', sources, 3);
  checkRows('targets', targets, 3);
  if (!(kappa >= 0 && kappa < Infinity)) throw new InputError(`kappa must be finite and at least 0, not ${kappa}`);
  if (!(tolerance >= 1e-9 && tolerance <= 1e-2)) {
    throw new InputError(`tolerance must be from 1e-9 to 1e-2, not ${tolerance}`);
  }
  const tuning = tune(tolerance, kappa);
  const [from, to] = [sources.length / 3, targets.length / 3];
  const algorithm = options.algorithm ?? (from * to > tuning.crossover * (from + to) ? 'multipole' : 'direct');
  const leafSize = algorithm === 'direct' ? Infinity : tuning.leafSize;
  const tree = buildTree(sources, targets, leafSize, tuning.order);
  const interactions = new Interactions(tree.cells, tuning);
  const team = interactions.cost > WORTH_THREADS ? Math.max(1, Math.floor(threads)) : 1;
  const workspace = new Workspace(tree, interactions, tuning, team);

  function* steps({ charges, dipoles }: Strengths, { fields = false } = {}): Steps<Sums> {
    if (charges) checkRows('charges', charges, 1, from);
    if (dipoles) checkRows('dipoles', dipoles, 3, from);
    workspace.setStrengths(charges, dipoles);
    yield* workspace.run(dipoles !== undefined, fields);
    return { potentials: workspace.read(3, 1), fields: workspace.read(4, fields ? 3 : 0) };
  }
  return {
    algorithm,
    steps,
    apply: (strengths, wanted) => finish(steps(strengths, wanted)),
    close: () => workspace.close(),
  };
}

/** Plans a sum, applies it once, and closes the plan. */
export function* sumSteps(options: SumOptions & Strengths & { readonly fields?: boolean }): Steps<Sums> {
  const plan = planSum(options);
  try {
    return yield* plan.steps(options, options);
  } finally {
    plan.close();
  }
}
