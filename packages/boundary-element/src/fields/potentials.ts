// Potentials at any points, however near the surface.
import { COULOMB, InputError } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import { planSum, sumSteps } from '@solvkit/fmm';
import { constantOn, coordinateOn, strengthsOf } from '../equations/green';
import type { Region, Representation, SurfaceSystem } from '../equations/system';
import type { Nodes } from '../surface/nodes';
import { dot, NodeIndex, rowOf } from './gradients';

/** Beyond this many sides of a node, the plain rule is as good as the solution. */
const NEAR = 2.5;
const TOLERANCE = 1e-6;

export const rowsAt = (rows: Float64Array, indices: readonly number[]): Float64Array =>
  new Float64Array(3 * indices.length).map((_, at) => rows[3 * indices[Math.floor(at / 3)] + (at % 3)]);

const offsetFrom = ({ positions }: Nodes, node: number, point: Float64Array) =>
  point.map((x, k) => x - positions[3 * node + k]);

/** 1 for each point that the surface encloses: by its solid angle, or where that sum is rough, by the nearest normal. */
export function* enclosed(nodes: Nodes, points: Float64Array): Steps<Float64Array> {
  const { potentials } = yield* sumSteps({
    sources: nodes.positions,
    targets: points,
    ...strengthsOf(nodes, constantOn(nodes)),
    tolerance: 1e-3,
  });
  const index = new NodeIndex(nodes, 0.8);
  return potentials.map((angle, i) => {
    const node = index.nearest(rowOf(points, i));
    return Number(
      node < 0 ? angle > 0.5 : dot(offsetFrom(nodes, node, rowOf(points, i)), rowOf(nodes.normals, node)) < 0,
    );
  });
}

/**
 * G at points. Near the surface the integrand peaks between the nodes. There the linear function that matches the
 * densities at the nearest node is taken out, which leaves no peak, and its exact integral is put back.
 *
 * @param inside whether the surface encloses the points
 */
function* integrate(field: Representation, points: Float64Array, inside: boolean): Steps<Float64Array> {
  const { nodes, kappa, potential, flux } = field;
  const sources = nodes.positions;
  const { potentials } = yield* sumSteps({
    sources,
    targets: points,
    kappa,
    ...strengthsOf(nodes, field),
    tolerance: TOLERANCE,
  });
  const index = new NodeIndex(nodes, NEAR);
  const nearest = Array.from(potentials, (_, i) => index.nearest(rowOf(points, i)));
  const near = [...nearest.keys()].filter((i) => nearest[i] >= 0);
  if (near.length === 0) return potentials;

  const plan = planSum({ sources, targets: rowsAt(points, near), tolerance: TOLERANCE });
  const angles = (yield* plan.steps(strengthsOf(nodes, constantOn(nodes)))).potentials;
  const coordinates: { origin: number; sums: Float64Array }[] = [];
  for (let axis = 0; axis < 3; axis++) {
    const linear = coordinateOn(nodes, axis);
    coordinates.push({ origin: linear.origin, sums: (yield* plan.steps(strengthsOf(nodes, linear))).potentials });
  }
  near.forEach((i, k) => {
    const node = nearest[i];
    const [value, gradient] = [potential?.[node] ?? 0, index.gradient(node, potential, flux?.[node] ?? 0)];
    const moments = coordinates.map(
      ({ origin, sums }, axis) => sums[k] - (sources[3 * node + axis] - origin) * angles[k],
    );
    const exact = inside ? value + dot(gradient, offsetFrom(nodes, node, rowOf(points, i))) : 0;
    potentials[i] += exact - value * angles[k] - dot(gradient, moments);
  });
  return potentials;
}

/** Σ q/r at points, in e/Å. `clash` words the error for a point that lies on a charge. */
export function* coulombAt(
  { positions, charges }: PointCharges,
  targets: Float64Array,
  clash: (target: number) => string | undefined,
): Steps<Float64Array> {
  const taken = new Set<string>();
  charges.forEach((charge, i) => charge !== 0 && taken.add(rowOf(positions, i).join()));
  for (let i = 0; 3 * i < targets.length; i++) {
    const message = taken.has(rowOf(targets, i).join()) && clash(i);
    if (message) throw new InputError(message);
  }
  return (yield* sumSteps({ sources: positions, targets, charges, tolerance: 1e-8 })).potentials;
}

/** In kcal/(mol·e): the whole potential, or that less Coulomb's in the solute's permittivity. */
export function* potentialsAt(
  system: SurfaceSystem,
  unknowns: Float64Array,
  source: PointCharges & { readonly dielectric: number },
  points: Float64Array,
  wanted: 'potential' | 'reactionPotential',
): Steps<Float64Array> {
  const inSolute = yield* enclosed(system.nodes, points);
  const inLayer = system.layer && (yield* enclosed(system.layer, points));
  const regionOf = (i: number): Region => (inSolute[i] ? 'solute' : inLayer?.[i] ? 'layer' : 'solvent');
  const out = yield* coulombAt(source, points, (i) =>
    wanted === 'potential' ? `point ${i} lies on a charge, where the potential is infinite` : undefined,
  );
  for (const region of ['solute', 'layer', 'solvent'] as const) {
    const members = [...out.keys()].filter((i) => regionOf(i) === region);
    if (members.length === 0) continue;
    const field = system.represent(unknowns, region);
    const values = yield* integrate(field, rowsAt(points, members), region !== 'solvent');
    const coulombs = Number(field.reaction) - Number(wanted === 'reactionPotential');
    members.forEach((i, k) => (out[i] = COULOMB * (values[k] + (coulombs * out[i]) / source.dielectric)));
  }
  return out;
}
