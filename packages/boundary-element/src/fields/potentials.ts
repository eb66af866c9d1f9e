// Potentials at any points, however near the surface.
import { COULOMB, InputError } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import { planSum, sumSteps } from '@solvkit/fmm';
import { constantOn, coordinateOn, strengthsOf } from '../equations/green';
import type { Region, Representation, SurfaceSystem } from '../equations/system';
import { rowsAt } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';
import { dot, NodeIndex, rowOf } from './gradients';

/** Beyond this many sides of a node, the plain rule is as good as the solution. */
const NEAR = 2.5;
const TOLERANCE = 1e-6;

interface Potentials {
  readonly potentials: Float64Array;
  /** Of the integrals alone, at points near a surface. */
  readonly errors: Float64Array;
}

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

/** value + gradient·(x − base). */
interface Linear {
  readonly base: Float64Array;
  readonly value: number;
  readonly gradient: ArrayLike<number>;
}

/**
 * The linear function that matches the densities under a point, from those that match them at the nodes round it. Each
 * node's value is carried to the foot by the mean of the gradients there and at the node, which is exact for a quadratic.
 */
function underPoint(
  { normals }: Nodes,
  point: Float64Array,
  around: readonly number[],
  linearAt: (node: number) => Linear,
): Linear {
  const known = around.map((node) => {
    const [linear, normal] = [linearAt(node), rowOf(normals, node)];
    const offset = point.map((x, k) => x - linear.base[k]);
    const height = dot(offset, normal);
    const aside = Math.max(dot(offset, offset) - height ** 2, 1e-20);
    return { ...linear, foot: point.map((x, k) => x - height * normal[k]), weight: aside ** -2 };
  });
  const total = known.reduce((sum, { weight }) => sum + weight, 0);
  const mean = (of: (one: (typeof known)[number]) => number) =>
    known.reduce((sum, one) => sum + one.weight * of(one), 0) / total;
  const foot = point.map((_, k) => mean((one) => one.foot[k]));
  const slope = point.map((_, k) => mean((one) => one.gradient[k]));
  const carried = ({ base, value, gradient }: Linear) =>
    foot.reduce((sum, x, k) => sum + ((x - base[k]) * (gradient[k] + slope[k])) / 2, value);
  return { base: foot, value: mean(carried), gradient: slope };
}

/**
 * G at points. Near the surface the integrand peaks between the nodes. There the linear function that matches the
 * densities under the point is taken out, which leaves no peak, and its exact integral is put back. Doing the same with
 * the nearest node's function shows how much of a peak is left.
 *
 * @param inside whether the surface encloses the points
 */
function* integrate(field: Representation, points: Float64Array, inside: boolean): Steps<Potentials> {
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
  const errors = new Float64Array(potentials.length);
  if (near.length === 0) return { potentials, errors };

  const plan = planSum({ sources, targets: rowsAt(points, near), tolerance: TOLERANCE });
  const angles = (yield* plan.steps(strengthsOf(nodes, constantOn(nodes)))).potentials;
  const coordinates: { origin: number; sums: Float64Array }[] = [];
  for (let axis = 0; axis < 3; axis++) {
    const linear = coordinateOn(nodes, axis);
    coordinates.push({ origin: linear.origin, sums: (yield* plan.steps(strengthsOf(nodes, linear))).potentials });
  }
  const linears = new Map<number, Linear>();
  const linearAt = (node: number): Linear => {
    const linear = linears.get(node) ?? {
      base: rowOf(sources, node),
      value: potential?.[node] ?? 0,
      gradient: index.gradient(node, potential, flux?.[node] ?? 0),
    };
    linears.set(node, linear);
    return linear;
  };
  near.forEach((i, k) => {
    const point = rowOf(points, i);
    const correction = ({ base, value, gradient }: Linear) => {
      const moments = coordinates.map(({ origin, sums }, axis) => sums[k] - (base[axis] - origin) * angles[k]);
      const exact = inside
        ? value +
          dot(
            gradient,
            point.map((x, axis) => x - base[axis]),
          )
        : 0;
      return exact - value * angles[k] - dot(gradient, moments);
    };
    const best = correction(underPoint(nodes, point, index.around(nearest[i]), linearAt));
    potentials[i] += best;
    errors[i] = Math.abs(correction(linearAt(nearest[i])) - best) / 2;
  });
  return { potentials, errors };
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
): Steps<Potentials> {
  const inSolute = yield* enclosed(system.nodes, points);
  const inLayer = system.layer && (yield* enclosed(system.layer, points));
  const regionOf = (i: number): Region => (inSolute[i] ? 'solute' : inLayer?.[i] ? 'layer' : 'solvent');
  const out = yield* coulombAt(source, points, (i) =>
    wanted === 'potential' ? `point ${i} lies on a charge, where the potential is infinite` : undefined,
  );
  const errors = new Float64Array(out.length);
  for (const region of ['solute', 'layer', 'solvent'] as const) {
    const members = [...out.keys()].filter((i) => regionOf(i) === region);
    if (members.length === 0) continue;
    const field = system.represent(unknowns, region);
    const found = yield* integrate(field, rowsAt(points, members), region !== 'solvent');
    const coulombs = Number(field.reaction) - Number(wanted === 'reactionPotential');
    members.forEach((i, k) => {
      out[i] = COULOMB * (found.potentials[k] + (coulombs * out[i]) / source.dielectric);
      errors[i] = COULOMB * found.errors[k];
    });
  }
  return { potentials: out, errors };
}
