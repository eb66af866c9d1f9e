// Green's representation on a closed surface: G[φ, f](x) = ∮ (f·g − φ·∂g/∂n) dA, with g = exp(−κr)/4πr.
//
// For a harmonic u, G[u, ∂u/∂n] is u inside and 0 outside. So the singular integrals need no rule of their own: each
// node's weight on itself is whatever makes that exact for the constant, and for the linear function along its normal.
import type { Steps } from '@solvkit/core';
import { planSum } from '@solvkit/fmm';
import type { Strengths, SumPlan } from '@solvkit/fmm';
import { alongNormals } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';
import { closePairs } from './close-pairs';
import type { ClosePair } from './close-pairs';
import { ownSingleLayer } from './own-single-layer';

/** A potential and its derivative along the normal, at each node. One that is unset is zero. */
export interface Densities {
  readonly potential?: Float64Array;
  readonly flux?: Float64Array;
}

export interface SumSettings {
  /** Of the fast sums. */
  readonly tolerance: number;
  readonly threads?: number;
}

/** The point charges and dipoles whose potential is G. */
export function strengthsOf({ normals, weights }: Nodes, { potential, flux }: Densities): Strengths {
  const charges = flux && new Float64Array(weights.length);
  const dipoles = potential && new Float64Array(normals.length);
  for (let i = 0; charges && i < weights.length; i++) charges[i] = weights[i] * flux[i];
  for (let i = 0; dipoles && i < weights.length; i++)
    for (let k = 0; k < 3; k++) dipoles[3 * i + k] = -weights[i] * potential[i] * normals[3 * i + k];
  return { charges, dipoles };
}

/** The densities of the constant 1. */
export const constantOn = ({ weights }: Nodes): Densities => ({ potential: new Float64Array(weights.length).fill(1) });

/** The densities of one coordinate, less its mean over the nodes, which is `origin`. */
export function coordinateOn({ positions, normals, weights }: Nodes, axis: number) {
  const origin = weights.reduce((sum, _, i) => sum + positions[3 * i + axis], 0) / weights.length;
  return {
    origin,
    potential: weights.map((_, i) => positions[3 * i + axis] - origin),
    flux: weights.map((_, i) => normals[3 * i + axis]),
  };
}

/** What a surface's sums need beside its nodes. */
export interface SelfTerms {
  readonly pairs: readonly ClosePair[];
  /** The solid angle, over 4π, of all the other nodes: about a half. */
  readonly angles: Float64Array;
  /** The single layer of each node on itself, in Å. Empty if it was not asked for. */
  readonly singles: Float64Array;
}

function addClose(
  out: Float64Array,
  { weights }: Nodes,
  pairs: readonly ClosePair[],
  { potential, flux }: Densities,
): void {
  for (const { target, source, single, double } of pairs)
    out[target] += weights[source] * (single * (flux?.[source] ?? 0) + double * (potential?.[source] ?? 0));
}

/** G on its own surface, for one κ. Close it when done. */
export class Green {
  readonly nodes: Nodes;
  readonly self: SelfTerms;
  readonly #plan: SumPlan;

  private constructor(nodes: Nodes, self: SelfTerms, plan: SumPlan) {
    this.nodes = nodes;
    this.self = self;
    this.#plan = plan;
  }

  /** Laplace's. With `layers` set to `double`, it must never be given a flux. */
  static *on(nodes: Nodes, settings: SumSettings, layers: 'both' | 'double' = 'both'): Steps<Green> {
    const pairs = closePairs(nodes);
    const plan = planSum({ sources: nodes.positions, ...settings });
    function* others(densities: Densities): Steps<Float64Array> {
      const { potentials } = yield* plan.steps(strengthsOf(nodes, densities));
      addClose(potentials, nodes, pairs, densities);
      return potentials;
    }
    let green: Green | undefined;
    try {
      const angles = yield* others(constantOn(nodes));
      const singles = layers === 'both' ? yield* ownSingleLayer(nodes) : new Float64Array();
      return (green = new Green(nodes, { pairs, angles, singles }, plan));
    } finally {
      if (!green) plan.close();
    }
  }

  /** The screened kernel has the same singularity, and is less by κ at r = 0. */
  screened(kappa: number, settings: SumSettings): Green {
    const { weights, positions } = this.nodes;
    const singles = this.self.singles.map((single, i) => {
      const reach = (2 * kappa * weights[i]) / single;
      return reach > 0 ? (-single * Math.expm1(-reach)) / reach : single;
    });
    return new Green(this.nodes, { ...this.self, singles }, planSum({ sources: positions, kappa, ...settings }));
  }

  /** The limit of G at each node, from outside. From inside it is more by the potential. */
  outside(densities: Densities): Float64Array {
    const { potential, flux } = densities;
    const { pairs, angles, singles } = this.self;
    const out = this.#plan.apply(strengthsOf(this.nodes, densities)).potentials;
    addClose(out, this.nodes, pairs, densities);
    for (let i = 0; potential && i < out.length; i++) out[i] -= angles[i] * potential[i];
    for (let i = 0; flux && i < out.length; i++) out[i] += singles[i] * flux[i];
    return out;
  }

  /** The transpose of `outside`. */
  transposed(values: Float64Array): Required<Densities> {
    const { weights } = this.nodes;
    const { pairs, angles, singles } = this.self;
    const { potentials: flux, fields } = this.#plan.apply({ charges: values }, { fields: true });
    const potential = alongNormals(this.nodes, fields);
    for (const { target, source, single, double } of pairs) {
      flux[source] += single * values[target];
      potential[source] += double * values[target];
    }
    for (let i = 0; i < values.length; i++) potential[i] = weights[i] * potential[i] - angles[i] * values[i];
    for (let i = 0; i < singles.length; i++) flux[i] = weights[i] * flux[i] + singles[i] * values[i];
    return { potential, flux };
  }

  close(): void {
    this.#plan.close();
  }
}
