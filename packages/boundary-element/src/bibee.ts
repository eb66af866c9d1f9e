// BIBEE/P: the apparent surface charge with only the diagonal of its equation (Bardhan et al., eq. 53).
import { drive, InputError } from '@solvkit/core';
import type { Context, Electrolyte, Steps } from '@solvkit/core';
import { chargeCoupling, inverseDiagonal } from './equations/apparent-charge';
import type { LinearMap } from './equations/system';
import { BYTES_PER_NODE, REFINEMENT } from './forecast';
import { BEM_OPTIONS, electrolyteOf } from './options';
import type { ElementProblem } from './solve';
import { mesherOf } from './surface/boundary';
import { nodesOf } from './surface/nodes';
import type { Nodes } from './surface/nodes';

/**
 * From charges at the sites, in e, to BIBEE/P's reaction potentials there, in kcal/(mol·e). Salt is ignored.
 *
 * @param tolerance of the fast sums
 */
export function bibeePotentials(nodes: Nodes, medium: Electrolyte, sites: Float64Array, tolerance = 1e-4): LinearMap {
  const { toSurface, toPotentials } = chargeCoupling(nodes, medium, sites, { tolerance });
  return (charges) => toPotentials.apply(inverseDiagonal(toSurface.apply(charges)));
}

function* energySteps({ solute, medium: given = {} }: ElementProblem, edgeLength?: number): Steps<number> {
  const { positions, charges } = solute;
  if (!charges) throw new InputError('bibee needs charges, and these atoms have none');
  const medium = { ...electrolyteOf(given), ionRadius: 0 };
  const mesher = yield* mesherOf(solute, medium, charges);
  const edge = edgeLength ?? mesher.coarsest / (solute.kind === 'cavity' ? REFINEMENT : 1);
  if (mesher.nodes(edge) * BYTES_PER_NODE > 1e9 * BEM_OPTIONS.memory.max)
    throw new InputError(`edges of ${edge.toPrecision(2)} Å need too many nodes; set a longer edgeLength`);
  const nodes = nodesOf((yield* mesher.mesh(edge)).dielectric.mesh);
  return bibeePotentials(
    nodes,
    medium,
    positions,
    3e-3,
  )(charges).reduce((sum, potential, i) => sum + (charges[i] * potential) / 2, 0);
}

/**
 * A lower bound on the polar energy, in kcal/mol, from one mesh and no solve. It is too negative by about 40% for a
 * neutral protein, and by almost 100% for an ion.
 */
export function bibeeEnergy(
  problem: ElementProblem,
  options: { readonly edgeLength?: number } = {},
  context: Context = {},
): Promise<number> {
  return drive(energySteps(problem, options.edgeLength), context);
}
