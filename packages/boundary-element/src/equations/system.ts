// The field equations as three operators: the reaction potential of charges q is M₃·M₂⁻¹·M₁·q (Bardhan et al., eq. 7).
import { ComputationError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { gmres } from '@solvkit/numerics';
import type { Nodes } from '../surface/nodes';
import type { Densities } from './green';

export type LinearMap = (vector: Float64Array) => Float64Array;

/** A matrix that is known by its products. Each gives a new array. */
export interface Operator {
  readonly apply: LinearMap;
  readonly transposed: LinearMap;
}

/** How fixed sites in the solute meet the surface. */
export interface Coupling {
  /** M₁: from charges at the sites, in e, to the right side of the surface equations. */
  readonly toSurface: Operator;
  /** M₃: from the surface unknowns to the reaction potential at the sites, in kcal/(mol·e). */
  readonly toPotentials: Operator;
  /** The reaction field at the sites, as x, y, z in kcal/(mol·e·Å). */
  readonly toFields: LinearMap;
}

/** In one region, the potential in e/Å is G of these densities, plus Coulomb's if `reaction` is set. */
export interface Representation extends Densities {
  readonly nodes: Nodes;
  readonly kappa: number;
  readonly reaction: boolean;
}

export type Region = 'solute' | 'layer' | 'solvent';

/** The equations on one mesh. Close them when done, to end their threads. */
export interface SurfaceSystem {
  /** The number of unknowns. */
  readonly size: number;
  /** The dielectric boundary, and the edge of the ion-free layer if there is one. */
  readonly nodes: Nodes;
  readonly layer?: Nodes;
  /** M₂. */
  readonly matrix: Operator;
  /** P₂: near the inverse of M₂, and far cheaper to apply than it. */
  readonly preconditioner: Operator;
  /** @param sites x, y, z of each, in Å */
  couple(sites: Float64Array): Coupling;
  represent(unknowns: Float64Array, region: Region): Representation;
  close(): void;
}

const MOST_ITERATIONS = 400;

/** M₂⁻¹ of a right side, by preconditioned GMRES, to a relative residual. */
export function* solveSurface(
  { matrix, preconditioner }: SurfaceSystem,
  right: Float64Array,
  residual: number,
): Steps<{ unknowns: Float64Array; iterations: number }> {
  const unknowns = new Float64Array(right.length);
  const precondition = (out: Float64Array, v: Float64Array) => out.set(preconditioner.apply(v));
  let iterations = 0;
  for (const left of gmres((out, v) => out.set(matrix.apply(v)), right, unknowns, { precondition })) {
    iterations++;
    if (left <= residual) break;
    if (iterations >= MOST_ITERATIONS || Number.isNaN(left)) {
      throw new ComputationError(
        `the surface equations did not converge: the residual is ${left.toPrecision(2)} after ${iterations} iterations; the mesh may cross itself`,
      );
    }
    yield {
      stage: `solving for ${right.length} surface unknowns`,
      fraction: Math.max(0, Math.log(left) / Math.log(residual)),
    };
  }
  return { unknowns, iterations };
}
