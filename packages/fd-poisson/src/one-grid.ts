import { COULOMB, drive } from '@solvkit/core';
import type { Context, Steps } from '@solvkit/core';
import { createFlags } from '@solvkit/geometry';
import type { Grid } from '@solvkit/geometry';
import { Layout } from '@solvkit/parallel';
import { CoulombSums } from './sums/coulomb-sums';
import type { Sums, Targets } from './sums/coulomb-sums';
import { findCutEdges } from './grid/cut-edges';
import { writeOperator } from './grid/equations';
import type { Discretisation } from './grid/equations';
import { fixFaces, openFaces } from './grid/faces';
import { farPotential } from './grid/far-potential';
import { GridSolver } from './solver/grid-solver';
import { inducedChargeEnergy } from './sums/induced-charge';
import { ionFreeEnergy, solveNonlinear } from './solver/newton';
import type { Ions } from './solver/newton';
import { centreOf, padded } from './objects/bounds';
import { formulationOf } from './options';
import type { GridMedium, GridSettings } from './options';
import { Salt } from './solver/salt';
import type { SoluteModel } from './solute/solute-model';
import type { Sources } from './solute/sources';
import { pointByPoint, referenceOf } from './sums/many-points';
import type { PotentialAt } from './sums/many-points';
import { sourceEnergies } from './sums/source-energies';
import { spreadSources, trilinear } from './grid/stencils';
import { stretchedGrid } from './grid/stretched-grid';
import type { GridPlan } from './grid/stretched-grid';
import { addMultipoles, SurfaceSources } from './sums/surface-energy';

export interface GridJob {
  readonly solute: SoluteModel;
  readonly medium: GridMedium;
  readonly settings: GridSettings;
  readonly plan: GridPlan;
  /** How much of the Coulomb potential the surface sum takes at nodes. The parts of a complex share it. */
  readonly nodal: number;
  /** What is wanted: the energy alone, the potential in the solvent too, or also the reaction potential in the solute. */
  readonly detail: 'energy' | 'outside' | 'inside';
  /** Use the plain kernels and not their SIMD twins. */
  readonly plain?: boolean;
}

export interface GridSolution {
  readonly job: GridJob;
  readonly model: Discretisation;
  readonly sources: Sources;
  /** In kcal/mol. */
  readonly polarEnergy: number;
  readonly freeEnergy: number;
  /** For `surface-flux`, the energy with the Coulomb potential taken at nodes, less that with it taken at crossings. */
  readonly gap?: number;
  /** Of the solve for the energy. */
  readonly iterations: number;
  readonly newtonSteps?: number;
  /** In e/Å at the nodes, if `detail` asks for them. The second holds in the solute, and for `classical` everywhere. */
  readonly potential: Float32Array;
  readonly reaction: Float32Array;
}

type Outcome = Pick<GridSolution, 'polarEnergy' | 'gap'> & Partial<Pick<GridSolution, 'potential' | 'reaction'>>;

/** Solves end at this relative error in the energy norm. Potentials and differences of solves need the smaller. */
const ACCURACY = { energy: 1e-4, fields: 1e-5 };

/** Nearer to a charge than this many spacings, its Coulomb potential is held constant. */
const CORE = 0.1;

/** Focusing doubles the box until its margin is this many times the solute's width, or this many Debye lengths. */
const OUTERMOST = { widths: 2, debyeLengths: 3 };

function* discretise(
  { solute, medium, settings, plain }: GridJob,
  grid: Grid,
  spacing: number,
  threads?: number,
): Steps<Discretisation> {
  const shared = { grid, spacing, dielectrics: solute.dielectrics, kappa: medium.kappa };
  const ionRadius = medium.kappa > 0 && medium.ionRadius > 0 ? medium.ionRadius : undefined;
  const midpoints = settings.edges === 'midpoint';
  if (solute.map && !plain && !midpoints) {
    const { inside, inOthers = inside, edges } = yield* solute.map(grid, ionRadius, threads);
    return { ...shared, labels: inside, ionFree: inOthers, edges };
  }
  const labels = yield* solute.regions.classify(grid);
  const ionFree = ionRadius === undefined ? labels : yield* solute.ionFree(grid, ionRadius);
  return { ...shared, labels, ionFree, edges: yield* findCutEdges(grid, labels, solute.regions, midpoints) };
}

/** The solves on one grid, which share its operator. */
class Run {
  readonly #job: GridJob;
  readonly #model: Discretisation;
  readonly #sources: Sources;
  readonly #solver: GridSolver;
  readonly #sums: CoulombSums;
  #ions: Partial<Ions> = {};
  #inflow = new Map<number, number>();
  /** From the first solve. */
  #counts?: { iterations: number; newtonSteps?: number; ionEnergy: number };

  constructor(job: GridJob, model: Discretisation, sources: Sources, solver: GridSolver, sums: CoulombSums) {
    this.#job = job;
    this.#model = model;
    this.#sources = sources;
    this.#solver = solver;
    this.#sums = sums;
  }

  *#setUp(model: Discretisation, faces: PotentialAt | undefined): Steps<void> {
    const { medium, plan } = this.#job;
    writeOperator(model, this.#solver);
    const needed = model.kappa > 0 && (medium.nonlinear || formulationOf(this.#job) === 'induced-charge');
    const salt = medium.nonlinear ? new Salt(medium.temperature, medium.ions) : undefined;
    this.#ions = needed ? { screening: this.#solver.shift.slice(), salt } : {};
    if (faces) this.#inflow = yield* fixFaces(model, this.#solver, faces);
    else yield* openFaces(model, this.#solver, centreOf(plan.box));
  }

  /** The result holds until the next solve. */
  *#solve(writeSources: (rhs: Float32Array) => void): Steps<Float32Array> {
    const solver = this.#solver;
    const { salt, screening } = this.#ions;
    const rough = this.#job.detail === 'energy' && formulationOf(this.#job) === 'surface-flux';
    // A net charge's far field converges last, and the finer the grid, the more of the norm is self-energy.
    const net = Math.abs(this.#sources.charges.reduce((sum, q) => sum + q, 0));
    const needed = (ACCURACY.energy * Math.min(1, 2 * this.#model.spacing)) / (1 + net);
    const accuracy = Math.max(rough ? needed : 0, ACCURACY.fields);
    if (this.#counts) solver.rhs.fill(0);
    writeSources(solver.rhs);
    for (const [node, inflow] of this.#inflow) solver.rhs[node] += inflow;
    const ions = salt && screening && { salt, screening };
    const newtonSteps = ions ? yield* solveNonlinear(solver, ions, accuracy) : void (yield* solver.solve(accuracy));
    this.#counts ??= {
      iterations: solver.iterations,
      newtonSteps,
      ionEnergy: ions ? ionFreeEnergy(ions, solver.solution) : 0,
    };
    return solver.solution;
  }

  #solveSpread(referred = false): Steps<Float32Array> {
    const { charging } = this.#job.settings;
    return this.#solve((rhs) => spreadSources(this.#model.grid, this.#sources, charging, rhs, referred));
  }

  *#solveSourceFree(surface: SurfaceSources, nodal: number): Steps<Float32Array> {
    return (yield* this.#solve((rhs) => surface.forEach(nodal, (node, source) => void (rhs[node] += source)))).slice();
  }

  *#sum(targets: Targets): Steps<Sums> {
    const sums = yield* this.#sums.evaluate(this.#solver.team, targets, this.#sources, CORE * this.#model.spacing);
    yield* addMultipoles(this.#sources.multipoles, targets, sums);
    return sums;
  }

  #surface(): Steps<SurfaceSources> {
    return SurfaceSources.evaluate(this.#model, (targets) => this.#sum(targets));
  }

  #energyFrom(reaction: Float32Array): number {
    return sourceEnergies({ job: this.#job, model: this.#model, sources: this.#sources, reaction }).total;
  }

  /** `surface-flux` and `induced-charge`: one solve, and the energy from the potential at the boundary. */
  *#fromBoundary(): Steps<Outcome> {
    const { detail, solute, nodal } = this.#job;
    const solution = yield* this.#solveSpread();
    const potential = detail === 'energy' ? undefined : solution.slice();
    const surface = yield* this.#surface();
    const [atCrossings, atNodes] = [0, 1].map((share) => surface.energy(solution, share));
    const gap = atNodes - atCrossings;
    const energy =
      formulationOf(this.#job) === 'induced-charge' && solute.project
        ? {
            polarEnergy: yield* inducedChargeEnergy(this.#model, solution, this.#ions, solute.project, (at) =>
              this.#sum(at),
            ),
          }
        : { polarEnergy: atCrossings + nodal * gap, gap: COULOMB * gap };
    const reaction = detail === 'inside' ? yield* this.#solveSourceFree(surface, nodal) : undefined;
    return { ...energy, potential, reaction };
  }

  *#sourceFree(): Steps<Outcome> {
    const reaction = yield* this.#solveSourceFree(yield* this.#surface(), 1);
    const potential = this.#job.detail === 'energy' ? undefined : (yield* this.#solveSpread()).slice();
    return { polarEnergy: this.#energyFrom(reaction), potential, reaction };
  }

  /** Two solves: the second, in a uniform medium, holds the same self-energy as the first. */
  *#classical(): Steps<Outcome> {
    const { settings, solute } = this.#job;
    const model = this.#model;
    const potential = (yield* this.#solveSpread()).slice();
    const faces =
      settings.boundary === 'zero' ? pointByPoint(() => 0) : referenceOf(solute.sourcesAt(4 * model.spacing));
    const labels = createFlags(model.grid);
    const vacuum = { ...model, labels, dielectrics: [1], kappa: 0, edges: { ...model.edges, count: 0 } };
    yield* this.#setUp(vacuum, settings.boundary === 'open' ? undefined : faces);
    const reference = yield* this.#solveSpread(true);
    const reaction = potential.map((whole, node) => whole - reference[node]);
    return { polarEnergy: this.#energyFrom(reaction), potential, reaction };
  }

  /** @param enclosing the grid serves only to give a finer one its faces */
  *all(faces: PotentialAt | undefined, enclosing: boolean): Steps<GridSolution> {
    yield* this.#setUp(this.#model, faces);
    const formulation = formulationOf(this.#job);
    let outcome: Outcome;
    if (enclosing) outcome = { polarEnergy: 0, potential: (yield* this.#solveSpread()).slice() };
    else if (formulation === 'classical') outcome = yield* this.#classical();
    else outcome = yield* formulation === 'source-free' ? this.#sourceFree() : this.#fromBoundary();
    const { iterations = 0, newtonSteps, ionEnergy = 0 } = this.#counts ?? {};
    const { polarEnergy, gap, potential = new Float32Array(), reaction = new Float32Array() } = outcome;
    const energies = { polarEnergy: COULOMB * polarEnergy, freeEnergy: COULOMB * (polarEnergy + ionEnergy), gap };
    return {
      job: this.#job,
      model: this.#model,
      sources: this.#sources,
      ...energies,
      iterations,
      newtonSteps,
      potential,
      reaction,
    };
  }
}

/** The potential on the faces of a box: a closed form, or the solution on a grid twice as coarse and as wide. */
async function facePotential(
  job: GridJob,
  spacing: number,
  context: Context,
  margin = 0,
): Promise<PotentialAt | undefined> {
  const { settings, plan, medium } = job;
  if (settings.boundary === 'open') return undefined;
  const closedForm = (condition: Parameters<typeof farPotential>[0]) =>
    farPotential(condition, job.solute.sourcesAt(4 * spacing), medium);
  if (settings.boundary !== 'focus') return closedForm(settings.boundary);
  const width = Math.max(...plan.box.max.map((high, axis) => high - plan.box.min[axis]));
  if (margin >= OUTERMOST.widths * (width - 2 * margin) || margin * medium.kappa >= OUTERMOST.debyeLengths)
    return closedForm('multipole');
  const growth = Math.max(width / 2, 6 * spacing);
  const outer = { ...job, plan: { ...plan, box: padded(plan.box, growth) } };
  const faces = await facePotential(outer, 2 * spacing, context, margin + growth);
  const { model, potential } = await solveWithin(outer, 2 * spacing, faces, true, context);
  return pointByPoint((point) => trilinear(model.grid, potential, point));
}

async function solveWithin(
  job: GridJob,
  spacing: number,
  faces: PotentialAt | undefined,
  enclosing: boolean,
  context: Context,
): Promise<GridSolution> {
  const sources = job.solute.sourcesAt(spacing);
  const layout = new Layout();
  const sums = new CoulombSums(layout, job.solute.charged.length);
  const setup = { layout, threads: context.threads, plain: job.plain };
  const grid = stretchedGrid(job.plan, spacing);
  const reserved = await GridSolver.reserve(grid, spacing, setup);
  try {
    const model = await drive(
      discretise({ ...job, plain: reserved.team.plain }, grid, spacing, context.threads),
      context,
    );
    return await drive(new Run(job, model, sources, reserved.open(), sums).all(faces, enclosing), context);
  } finally {
    reserved.team.close();
  }
}

/** Solves on one grid. */
export async function solveOnGrid(job: GridJob, spacing: number, context: Context): Promise<GridSolution> {
  return solveWithin(job, spacing, await facePotential(job, spacing, context), false, context);
}
