// Quantities with their errors, as one call.
import { drive, InputError, NotApplicableError, resolveOptions } from '@solvkit/core';
import type { Context, Electrolyte, Estimate, Steps, Value } from '@solvkit/core';
import type { OrientedMesh } from '@solvkit/geometry';
import { splitComplex } from './binding';
import type { Parts } from './binding';
import { openSystem } from './equations/open';
import type { SystemSettings } from './equations/open';
import { solveSurface } from './equations/system';
import { potentialsAt } from './fields/potentials';
import { addPressures } from './fields/pressure';
import type { Body } from './forecast';
import { BEM_OPTIONS, electrolyteOf, obstacle, QUANTITIES } from './options';
import type { ElementQuantity, ElementSettings, MediumOptions } from './options';
import { inRuns, refineMeshes } from './refine';
import type { Level } from './refine';
import { layerWarnings, mesherOf } from './surface/boundary';
import type { Mesher } from './surface/boundary';
import { givenMesher } from './surface/given';
import type { GivenMeshes } from './surface/given';

export interface ElementProblem {
  readonly solute: Body;
  /** What it leaves out is as in water without salt, round a solute of permittivity 2. */
  readonly medium?: MediumOptions;
  readonly points?: Float64Array;
}

export type ElementOptions = Partial<ElementSettings> & GivenMeshes;

export interface ElementResult<Name extends ElementQuantity = ElementQuantity> {
  readonly quantities: Readonly<Record<Name, Required<Estimate>>>;
  /** The finest mesh of the dielectric boundary. */
  readonly mesh: OrientedMesh;
  /** Of that mesh. */
  readonly details: { readonly edgeLength: number; readonly nodes: number; readonly iterations: number };
  readonly warnings: readonly string[];
  /** Why refining stopped before the tolerance was met. */
  readonly shortfall?: string;
}

interface Task {
  readonly solute: Body;
  readonly mesher: Mesher;
  readonly medium: Electrolyte;
  readonly points: Float64Array;
  readonly names: readonly ElementQuantity[];
  readonly settings: SystemSettings;
  /** Where GMRES stops. */
  readonly residual: number;
}

interface Solved extends Level {
  readonly mesh: OrientedMesh;
  readonly iterations: number;
  /** Each charge's share of the polar energy. */
  readonly energies: Float64Array;
}

/** Forces below this share of the energy, per Å, are as good as none. */
const LEAST_FORCE = 1e-3;

const sum = (terms: Float64Array) => terms.reduce((total, term) => total + term, 0);

function* solveOnMesh(
  { solute, mesher, medium, points, names, settings, residual }: Task,
  edgeLength: number,
): Steps<Solved> {
  const { positions, charges = new Float64Array(positions.length / 3) } = solute;
  const boundary = yield* mesher.mesh(edgeLength);
  const system = yield* openSystem(boundary, medium, settings);
  try {
    const { toSurface, toPotentials, toFields } = system.couple(positions);
    const { unknowns, iterations } = yield* solveSurface(system, toSurface.apply(charges), residual);
    const energies = toPotentials.apply(unknowns).map((potential, i) => (charges[i] * potential) / 2);
    const values: Record<string, Value> = names.includes('polarEnergy') ? { polarEnergy: sum(energies) } : {};
    const source = { positions, charges, dielectric: medium.soluteDielectric };
    const errors: Record<string, Float64Array> = {};
    for (const name of ['reactionPotential', 'potential'] as const)
      if (names.includes(name))
        ({ potentials: values[name], errors: errors[name] } = yield* potentialsAt(
          system,
          unknowns,
          source,
          points,
          name,
        ));
    if (names.includes('polarForces')) {
      const forces = (values.polarForces = toFields(unknowns).map((field, at) => charges[Math.floor(at / 3)] * field));
      yield* addPressures(forces, boundary, system, unknowns, medium);
    }
    const { mesh } = boundary.dielectric;
    return {
      nodes: system.nodes.weights.length,
      values,
      errors,
      terms: { polarEnergy: inRuns(energies, charges) },
      floors: { polarForces: LEAST_FORCE * Math.abs(sum(energies)) },
      mesh,
      iterations,
      energies,
    };
  } finally {
    system.close();
  }
}

function* solveWithParts(task: Task, { receptor, ligand, coulomb }: Parts, edgeLength: number): Steps<Solved> {
  const whole = yield* solveOnMesh(task, edgeLength);
  const terms = whole.energies.slice();
  for (const { atoms, solute, mesher } of [receptor, ligand]) {
    if (!solute.charges.some(Boolean)) continue;
    const { energies } = yield* solveOnMesh({ ...task, solute, mesher, names: [] }, edgeLength);
    atoms.forEach((atom, k) => (terms[atom] -= energies[k]));
  }
  ligand.atoms.forEach((atom, k) => (terms[atom] += ligand.solute.charges[k] * coulomb[k]));
  return {
    ...whole,
    values: { ...whole.values, bindingEnergy: sum(terms) },
    terms: { ...whole.terms, bindingEnergy: inRuns(terms, task.solute.charges as Float64Array) },
  };
}

function checkRequest(
  { solute, medium = {}, points }: ElementProblem,
  names: readonly string[],
  { formulation, mesh, layerMesh }: ElementOptions,
): void {
  for (const name of names) {
    if (!(QUANTITIES as readonly string[]).includes(name))
      throw new InputError(`bem does not compute ${name}; choose from ${QUANTITIES.join(', ')}`);
    if (/potential/i.test(name) && !points?.length)
      throw new InputError(`${name} needs points, and the problem has none`);
  }
  if (!solute.charges) throw new InputError('bem needs charges, and these atoms have none');
  if (layerMesh && !mesh)
    throw new InputError('a mesh of the ion-free layer needs a mesh of the dielectric boundary too');
  if (mesh && names.includes('bindingEnergy'))
    throw new InputError('bindingEnergy needs three surfaces, so it cannot use one given mesh');
  const reason = obstacle(medium, formulation, solute.kind === 'molecule' && !mesh && names.includes('polarForces'));
  if (reason) throw new NotApplicableError(`bem ${reason}`);
}

/**
 * Solves the linear Poisson–Boltzmann equation by boundary elements for the named quantities, each with an estimate of
 * its error. The meshes are chosen and refined here. docs/boundary-elements.md defines the quantities.
 */
export async function solveElements<Name extends ElementQuantity>(
  problem: ElementProblem,
  names: readonly Name[],
  options: ElementOptions = {},
  context: Context = {},
): Promise<ElementResult<Name>> {
  const { mesh, layerMesh, ...scalars } = options;
  const chosen = resolveOptions(BEM_OPTIONS, scalars, 'bem');
  checkRequest(problem, names, options);
  const { solute, points = new Float64Array() } = problem;
  const medium = electrolyteOf(problem.medium ?? {});
  const charges = solute.charges as Float64Array;
  const parts = names.includes('bindingEnergy' as Name)
    ? await drive(splitComplex(solute, medium, charges), context)
    : undefined;
  const mesher =
    parts?.mesher ??
    (await drive(mesh ? givenMesher(solute, medium, mesh, layerMesh) : mesherOf(solute, medium, charges), context));
  // All but the energy are small differences of what the solver sees, and need it to go further.
  const energyOnly = names.every((name) => name === 'polarEnergy');
  const accuracy = Math.min(chosen.tolerance ?? 1, 0.01) * (energyOnly ? 1 : 0.1);
  const settings = {
    formulation: chosen.formulation,
    tolerance: Math.max(1e-8, accuracy / 20),
    threads: context.threads,
  };
  const task = { solute, mesher, medium, points, names, settings, residual: accuracy / (energyOnly ? 100 : 500) };
  const { last, edgeLength, estimates, shortfall } = await refineMeshes(
    mesher,
    (edge) => drive(parts ? solveWithParts(task, parts, edge) : solveOnMesh(task, edge), context),
    chosen,
    context,
  );
  return {
    quantities: estimates as ElementResult<Name>['quantities'],
    mesh: last.mesh,
    details: { edgeLength, nodes: last.nodes, iterations: last.iterations },
    warnings: mesh ? [] : layerWarnings(solute, medium),
    shortfall,
  };
}
