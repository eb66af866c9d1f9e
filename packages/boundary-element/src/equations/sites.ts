import { planSum } from '@solvkit/fmm';
import type { SumPlan, Sums } from '@solvkit/fmm';
import { alongNormals } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';
import { strengthsOf } from './green';
import type { Densities, SumSettings } from './green';

/** Sums between sites in the solute and the nodes round it. Each runs once or twice, so none has threads to close. */
export class SiteSums {
  readonly #nodes: Nodes;
  readonly #outward: SumPlan;
  readonly #inward: SumPlan;

  constructor(nodes: Nodes, sites: Float64Array, settings: SumSettings) {
    const tolerance = settings.tolerance / 10;
    this.#nodes = nodes;
    this.#outward = planSum({ sources: sites, targets: nodes.positions, tolerance });
    this.#inward = planSum({ sources: nodes.positions, targets: sites, tolerance });
  }

  /** Σ q/r at the nodes. */
  potential(charges: Float64Array): Float64Array {
    return this.#outward.apply({ charges }).potentials;
  }

  /** Σ q/r at the nodes, and its derivative along their normals. */
  densities(charges: Float64Array): Required<Densities> {
    const { potentials, fields } = this.#outward.apply({ charges }, { fields: true });
    return { potential: potentials, flux: scaled(alongNormals(this.#nodes, fields), -1) };
  }

  /** G at the sites. */
  collect(densities: Densities, fields = false): Sums {
    return this.#inward.apply(strengthsOf(this.#nodes, densities), { fields });
  }
}

export function scaled(values: Float64Array, factor: number): Float64Array {
  const out = new Float64Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = factor * values[i];
  return out;
}
