// The best charges with their errors, as one call.
import { electrolyteOf, layerWarnings, refineMeshes, splitComplex } from '@solvkit/boundary-element';
import type { MediumOptions } from '@solvkit/boundary-element';
import { BEM_OPTIONS } from '@solvkit/boundary-element/method';
import { drive, InputError, NotApplicableError, resolveOptions } from '@solvkit/core';
import type { Context, MoleculeSolute, Steps } from '@solvkit/core';
import { feasibleSet } from './constraints/feasible-set';
import { constraintsOf, ruleOf } from './constraints/rules';
import type { Constraint } from './constraints/rules';
import type { Complex } from './fields/complex';
import { onMesh, withHessian } from './one-level';
import type { Task } from './one-level';
import { HESSIAN_OPTIONS, obstacle, SCHUR_OPTIONS } from './options';
import type { HessianSettings, SchurSettings, Settings } from './options';
import { assemble } from './result';
import type { OptimalCharges } from './result';

export interface ChargeProblem {
  /** The complex, with `ligand` set. */
  readonly solute: MoleculeSolute;
  /** What it leaves out is as in water without salt, round a solute of permittivity 2. */
  readonly medium?: MediumOptions;
  /** They all hold, together with those of the options. */
  readonly constraints?: readonly Constraint[];
}

export type SchurOptions = Partial<SchurSettings>;
export type HessianOptions = Partial<HessianSettings>;

/** The coarser of the two grids that fd starts with, in Å. */
const FIRST_SPACING = 0.7;

/** Without a tolerance, refining stops short of this many nodes: half of `bem`'s, as each mesh has several solves. */
const MODERATE_NODES = 1.2e4;

function* takeApart({ solute, medium: given = {} }: ChargeProblem, charges: Float64Array): Steps<Complex> {
  const medium = electrolyteOf(given);
  // Any atom of the ligand may come to be charged.
  const resolved = charges.slice();
  solute.ligand?.forEach((atom) => (resolved[atom] = 1));
  const parts = yield* splitComplex(solute, medium, resolved);
  return { ...parts, solute: { ...solute, charges }, medium };
}

async function taskOf(
  id: string,
  problem: ChargeProblem,
  settings: Settings,
  energies: boolean,
  context: Context,
): Promise<Task> {
  const { solute, medium = {}, constraints = [] } = problem;
  if (solute.kind !== 'molecule') throw new NotApplicableError(`${id} needs a molecule`);
  const { charges, ligand } = solute;
  if (!charges) throw new InputError(`${id} needs charges, and these atoms have none`);
  if (!ligand?.length) throw new InputError(`${id} needs solute.ligand, and the problem has none`);
  const reason = obstacle(medium, ligand.length, settings);
  if (reason) throw new NotApplicableError(`${id} ${reason}`);
  const rules = [...constraints, ...constraintsOf(settings)].map((constraint, index) =>
    ruleOf(constraint, index, solute, ligand),
  );
  const set = feasibleSet(rules, ligand.length);
  const accuracy = Math.min(settings.tolerance ?? 1, 0.01) / 10;
  return { complex: await drive(takeApart(problem, charges), context), set, settings, accuracy, energies };
}

async function overMeshes(task: Task, scheme: SchurSettings['scheme'] | 'explicit', context: Context) {
  const { complex, settings, accuracy } = task;
  const { formulation = BEM_OPTIONS.formulation.default } = settings;
  // The Hessian is a small difference of two solves, and the charges magnify its errors.
  const solver = {
    formulation,
    tolerance: Math.max(1e-8, accuracy / 10),
    residual: accuracy / 100,
    threads: context.threads,
  };
  const refined = await refineMeshes(
    complex.mesher,
    (edge) => drive(onMesh(task, scheme, edge, solver), context),
    { ...settings, moderate: MODERATE_NODES },
    context,
  );
  const details = { formulation, edgeLength: refined.edgeLength, nodes: refined.last.nodes };
  return assemble(task, refined, details, layerWarnings(complex.solute, complex.medium));
}

async function overGrids(task: Task, { spacing: fixed, tolerance, memory }: HessianSettings, context: Context) {
  const { gridFields } = await import('./fields/grid');
  const { complex, energies } = task;
  // A grid cuts the surface about as often as a mesh of that edge has nodes, and its error falls alike.
  const { nodes, coarsest, order } = complex.mesher;
  const solve = async (spacing: number) => {
    const { hessian, field } = await gridFields(complex, { spacing, memory }, energies, context);
    return { ...(await drive(withHessian(task, hessian, field), context)), nodes: nodes(spacing) };
  };
  const sizes = { nodes, order, coarsest: Math.min(coarsest, FIRST_SPACING) };
  const refined = await refineMeshes(
    sizes,
    solve,
    { tolerance, memory, edgeLength: fixed, moderate: MODERATE_NODES },
    context,
  );
  return assemble(task, refined, { spacing: refined.edgeLength }, []);
}

/** @param energies false leaves out all but the charges, and saves three solves */
export async function bySchur(problem: ChargeProblem, options: SchurOptions, energies: boolean, context: Context) {
  const settings = resolveOptions(SCHUR_OPTIONS, options, 'reverse-schur');
  return overMeshes(await taskOf('reverse-schur', problem, settings, energies, context), settings.scheme, context);
}

export async function byHessian(problem: ChargeProblem, options: HessianOptions, energies: boolean, context: Context) {
  const settings = resolveOptions(HESSIAN_OPTIONS, options, 'explicit-hessian');
  const onGrid = settings.solver === 'fd';
  const foreign = (onGrid ? (['edgeLength', 'formulation'] as const) : (['spacing'] as const)).find(
    (name) => name in settings,
  );
  if (foreign) throw new InputError(`explicit-hessian.${foreign} has no meaning with solver=${settings.solver}`);
  const task = await taskOf('explicit-hessian', problem, settings, energies, context);
  return onGrid ? overGrids(task, settings, context) : overMeshes(task, 'explicit', context);
}

/**
 * The ligand's charges that minimise the electrostatic energy of rigid binding, by solving the optimisation and the
 * boundary-element equations together. Its cost hardly grows with the ligand.
 */
export const reverseSchur = (
  problem: ChargeProblem,
  options: SchurOptions = {},
  context: Context = {},
): Promise<OptimalCharges> => bySchur(problem, options, true, context);

/** The same charges from the whole Hessian, which takes two solves for each atom of the ligand, by `bem` or `fd`. */
export const explicitHessian = (
  problem: ChargeProblem,
  options: HessianOptions = {},
  context: Context = {},
): Promise<OptimalCharges> => byHessian(problem, options, true, context);
