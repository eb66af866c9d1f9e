// Chooses grids, and refines them until the quantities are as certain as was asked.
import { checkAtoms, drive, NotApplicableError, resolveOptions } from '@solvkit/core';
import type { Context, Value } from '@solvkit/core';
import type { Box } from '@solvkit/geometry';
import { Binding } from './binding';
import { polarForces } from './forces';
import { joined, soluteBounds } from './objects/bounds';
import { solveOnGrid } from './one-grid';
import type { GridJob, GridSolution } from './one-grid';
import { checkedMedium, FD_OPTIONS, formulationOf } from './options';
import type { GridOptions, MediumOptions } from './options';
import { GridField } from './potential-field';
import { AT_POINTS, FORCES, needsFields, obstacle } from './quantities';
import type { GridQuantity } from './quantities';
import { SOLUTE, SOLVENT } from './solute/regions';
import { modelSolute } from './solute/solute-model';
import type { GridSolute } from './solute/solute-model';
import { atomEnergies, residueEnergies } from './sums/source-energies';
import { GridBudget } from './grid/spacing';
import { nodalShare } from './sums/surface-energy';
import { difference, energyErrors, estimateError, gapError, needsSecondGrid, orderOf } from './uncertainty';
import type { Reading } from './uncertainty';

export interface GridProblem {
  readonly solute: GridSolute;
  /** What it leaves out is as in water without salt, round a solute of permittivity 2. */
  readonly medium?: MediumOptions;
  /** x, y and z of each point at which potentials or the field are wanted, in Å. */
  readonly points?: Float64Array;
  /** A box that the uniform grid must cover too. Solutes given the same one, and one spacing, share their grid. */
  readonly cover?: Box;
}

export interface GridSummary {
  readonly spacing: number;
  readonly shape: readonly number[];
  readonly iterations: number;
  readonly newtonSteps?: number;
  readonly formulation: string;
}

export interface GridResult<Name extends string = GridQuantity> {
  /** Each with an estimate of its distance from the converged value. */
  readonly quantities: Readonly<Record<Name, { readonly value: Value; readonly uncertainty: Value }>>;
  /** The finest grid that was used. */
  readonly grid: GridSummary;
  /** Why refining stopped before the tolerance, or the default aim, was met. */
  readonly shortfall?: string;
}

/** Sums by residue have no shape that a method's quantity can have, and come by a function of their own. */
type Measurable = GridQuantity | 'residueEnergies';

/** Without a tolerance: the uncertainties to aim for, and the most memory to spend on refining. */
const DEFAULT_AIMS: Partial<Record<Measurable, number>> = {
  polarEnergy: 0.01,
  polarFreeEnergy: 0.01,
  bindingEnergy: 0.05,
};
const DEFAULT_BYTES = 1e9;

/** The share of the tolerance that refining aims for, and that an estimate from one grid, or of the first order, must be within. */
const HEADROOM = 0.75;

/** Each grid is finer than the last by a factor in this range. */
const REFINEMENT = { least: 1.25, most: 2.5 };

/** How much coarser a grid is that serves only to show the error. */
const SECOND_GRID = 1.4;

const largest = (value: Value) =>
  typeof value === 'number' ? Math.abs(value) : value.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** Checks the input and models the solute. A grid that cannot fit is refused before any of that work. */
export async function prepareJob(
  { solute, medium: given = {}, points, cover }: GridProblem,
  names: readonly string[],
  options: GridOptions,
  context: Context,
): Promise<{ job: GridJob; budget: GridBudget; first: number }> {
  checkAtoms(solute);
  const [medium, settings] = [checkedMedium(given), resolveOptions(FD_OPTIONS, options, 'fd')];
  const box = joined([soluteBounds(solute), ...(cover ? [cover] : [])]);
  const budget = new GridBudget(solute, medium, settings, needsFields(names), box);
  const first = obstacle(solute, medium, settings, names) ?? budget.first(settings.spacing, 1e9 * settings.memory);
  if (typeof first === 'string') throw new NotApplicableError(`fd ${first}`);
  const model = await drive(modelSolute(solute, medium), context);
  if (!model.enclosed && formulationOf({ settings, solute: model }) !== 'classical')
    throw new NotApplicableError("fd needs the classical formulation for charges outside the solute's dielectric");
  const isInside = (_: number, at: number) =>
    at % 3 === 0 && model.regions.regionAt(points?.subarray(at) ?? []) !== SOLVENT;
  const atPoints = names.some((name) => AT_POINTS.includes(name));
  const inside =
    names.some((name) => name.endsWith('Energies') || FORCES.includes(name)) ||
    (atPoints && (points?.some(isInside) ?? true));
  const detail = inside ? 'inside' : atPoints || names.includes('bindingEnergy') ? 'outside' : 'energy';
  return {
    job: { solute: model, medium, settings, plan: budget.plan, nodal: nodalShare(model), detail },
    budget,
    first,
  };
}

/** Reads quantities off grids of any spacing. */
function measurer(names: readonly Measurable[], points: Float64Array, binding: Binding | undefined, context: Context) {
  async function read(name: Measurable, solution: GridSolution): Promise<Omit<Reading, 'spacing'>> {
    const { job, model, gap, polarEnergy, freeEnergy } = solution;
    if (name === 'bindingEnergy' && binding) {
      const { value, gap: netGap } = await binding.energy(solution, context);
      return { value, gap: netGap, seen: gapError(job, model.spacing, netGap) };
    }
    if (name === 'atomEnergies') return { value: atomEnergies(solution) };
    if (name === 'residueEnergies') return { value: residueEnergies(solution) };
    if (FORCES.includes(name))
      return { value: await drive(polarForces(solution), context), firstOrder: job.solute.molecule !== undefined };
    if (name === 'potential' || name === 'reactionPotential' || name === 'field') {
      // Harmonic edges conduct too little along the surface, which the field outside feels far more than the energy.
      const outside = (_: number, at: number) =>
        at % 3 === 0 && job.solute.regions.regionAt(points.subarray(at)) !== SOLUTE;
      const value = await drive(new GridField(solution).evaluate(name, points), context);
      return { value, firstOrder: points.some(outside) };
    }
    const uniform = job.medium.kappa === 0 && new Set(job.solute.dielectrics).size === 1;
    if (uniform) return { value: 0 };
    return {
      value: name === 'polarEnergy' ? polarEnergy : freeEnergy,
      ...energyErrors(job, model.spacing, gap),
    };
  }
  return async (job: GridJob, spacing: number): Promise<{ readings: Reading[]; grid: GridSummary }> => {
    const solution = await solveOnGrid(job, spacing, context);
    const readings = [];
    for (const name of names) readings.push({ spacing, ...(await read(name, solution)) });
    const { iterations, newtonSteps, model } = solution;
    const formulation = formulationOf(job);
    return {
      readings,
      grid: { spacing, shape: model.labels.shape, iterations, formulation, ...(newtonSteps && { newtonSteps }) },
    };
  };
}

/** Two independent errors together. */
const combined = (a: Value, b: Value): Value =>
  typeof a === 'number' ? Math.hypot(a, b as number) : a.map((entry, i) => Math.hypot(entry, (b as Float64Array)[i]));

export async function refine<Name extends Measurable>(
  problem: GridProblem,
  names: readonly Name[],
  options: GridOptions = {},
  context: Context = {},
): Promise<GridResult<Name>> {
  const { job, budget, first } = await prepareJob(problem, names, options, context);
  const { tolerance, spacing: asked, memory, boundary } = job.settings;
  const binding = names.some((name) => name === 'bindingEnergy') ? await Binding.split(job, context) : undefined;
  const measure = measurer(names, problem.points ?? new Float64Array(), binding, context);
  const aims = names.map((name) => tolerance ?? (asked === undefined ? DEFAULT_AIMS[name] : undefined) ?? Infinity);
  const bytes = Math.min(1e9 * memory, tolerance === undefined ? DEFAULT_BYTES : Infinity);
  /** The largest uncertainty, over what is allowed. */
  const excessOf = (readings: Reading[], errors: Value[]) =>
    Math.max(...readings.map(({ value }, i) => largest(errors[i]) / (aims[i] * largest(value)) || 0));

  const energiesOnly = names.every((name) => name === 'polarEnergy' || name === 'polarFreeEnergy');
  let coarse = energiesOnly && !needsSecondGrid(job, first) ? undefined : await measure(job, SECOND_GRID * first);
  for (let spacing = first; ;) {
    const fine = await measure(job, spacing);
    const { readings, grid } = fine;
    let errors = readings.map((reading, i) => estimateError(job, reading, coarse?.readings[i]));
    for (const [i, quantity] of names.entries())
      context.onEstimate?.({ quantity, value: readings[i].value, uncertainty: errors[i] });
    const excess = excessOf(readings, errors);
    const firstOrder = readings.some((reading) => reading.firstOrder);
    const order = orderOf(job, spacing, firstOrder);
    const wanted = 1.05 * (excess / HEADROOM) ** (1 / order);
    const next = budget.fitting(spacing / Math.min(REFINEMENT.most, Math.max(REFINEMENT.least, wanted)), bytes);
    if (excess > (coarse && order === 2 ? 1 : HEADROOM) && spacing / next > 1.1) {
      [coarse, spacing] = [fine, next];
      continue;
    }
    let shortfall =
      excess > 1 ? `a grid finer than ${spacing.toPrecision(2)} Å would not fit in ${bytes / 1e9} GB` : undefined;
    if (boundary !== 'open') {
      // No refining shows what a box's faces get wrong. An open grid with the same nodes in the box does.
      const plan = { ...job.plan, stretch: 0.3 };
      const reference = first === spacing ? readings : (await measure(job, first)).readings;
      const open = await measure({ ...job, plan, settings: { ...job.settings, boundary: 'open' } }, first);
      errors = errors.map((error, i) => combined(error, difference(reference[i].value, open.readings[i].value)));
      if (excessOf(readings, errors) > 1) shortfall ??= `the ${boundary} boundary is too near; widen the margin`;
    }
    const entries = names.map((name, i) => [name, { value: readings[i].value, uncertainty: errors[i] }]);
    return { quantities: Object.fromEntries(entries), grid, ...(shortfall && { shortfall }) };
  }
}
