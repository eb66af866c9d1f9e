// The solute's sources as the dielectric boundary sees them. By Green's identity, with C the Coulomb potential in the
// solute's dielectric and n the outward normal, the polar energy is
//
//   E = −(1/8π) ∮ (−ε ∂φ/∂n · C + ε_solute · φ · ∂C/∂n) dA,
//
// whatever goes on outside. Each cut edge stands for h² of the surface as seen along it. On the grid this is
// E = (1/8π) b·φ, where b is nonzero only at the ends of cut edges. The same b is the right-hand side of the
// source-free equations of Zhou et al. (1996), whose solution is φ − C in the solute and φ outside it.
import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Sums, Targets } from './coulomb-sums';
import { senseOf, soluteEdges } from '../grid/cut-edges';
import { cutWeight } from '../grid/equations';
import type { Discretisation } from '../grid/equations';
import { SOLUTE } from '../solute/regions';
import { addMultipolePotential } from '../solute/sources';
import type { MultipoleSource } from '../solute/sources';

/**
 * How much of the Coulomb potential to take at nodes. On the grooved surface of bonded atoms the two forms err on
 * opposite sides, and the mixture is several times nearer than either. Round a lone ball, crossings are all but exact.
 */
export const nodalShare = ({ bonded }: { readonly bonded: number }): number => 0.4 * bonded;

/** Σ q/r over the solute's sources, at the targets. */
export type SumOverSources = (targets: Targets) => Steps<Sums>;

/** Adds the multipoles' part to sums of q/r. */
export function addMultipoles(multipoles: readonly MultipoleSource[], targets: Targets, sums: Sums): Steps<void> {
  const bare = multipoles.map((multipole) => ({ ...multipole, dielectric: 1 }));
  const [point, out] = [new Float64Array(3), new Float64Array(4)];
  const at = (target: number, shift: number) => {
    for (let k = 0; k < 3; k++) point[k] = targets.positions[3 * target + k] + (k === targets.axes[target] ? shift : 0);
    addMultipolePotential(bare, point, out.fill(0));
    return out[0];
  };
  return inChunks('summing over multipoles', bare.length && targets.axes.length, 2e4 / bare.length, (begin, end) => {
    for (let target = begin; target < end; target++) {
      sums.lower[target] += at(target, -targets.back[target]);
      sums.upper[target] += at(target, targets.forth[target]);
      sums.value[target] += at(target, 0);
      sums.slope[target] += out[1 + targets.axes[target]];
    }
  });
}

export class SurfaceSources {
  readonly #model: Discretisation;
  readonly #chosen: Int32Array;
  readonly #sums: Sums;

  private constructor(model: Discretisation, chosen: Int32Array, sums: Sums) {
    this.#model = model;
    this.#chosen = chosen;
    this.#sums = sums;
  }

  static *evaluate(model: Discretisation, sum: SumOverSources): Steps<SurfaceSources> {
    const { edges, spacing } = model;
    const chosen = soluteEdges(edges, model.labels);
    const { length } = chosen;
    const positions = new Float64Array(3 * length);
    const [axes, back, forth] = [new Uint8Array(length), new Float32Array(length), new Float32Array(length)];
    for (let i = 0; i < length; i++) {
      const edge = chosen[i];
      for (let k = 0; k < 3; k++) positions[3 * i + k] = edges.crossings[3 * edge + k];
      axes[i] = edges.axes[edge];
      back[i] = spacing * (senseOf(edges, edge) > 0 ? edges.fractions[edge] : 1 - edges.fractions[edge]);
      forth[i] = spacing - back[i];
    }
    return new SurfaceSources(model, chosen, yield* sum({ positions, axes, back, forth }));
  }

  /**
   * Visits the entries of b.
   *
   * @param nodal 0 takes C and its slope where the surface crosses each edge, 1 takes C at the edge's two nodes as
   * Zhou et al. do, and a number between mixes them
   */
  forEach(nodal: number, visit: (node: number, source: number) => void): void {
    const { spacing, edges, dielectrics } = this.#model;
    const { value, slope, lower, upper } = this.#sums;
    for (let i = 0; i < this.#chosen.length; i++) {
      const edge = this.#chosen[i];
      const sense = senseOf(edges, edge);
      const rise = sense * slope[i] * spacing;
      const atInner = (1 - nodal) * (value[i] - edges.fractions[edge] * rise) + nodal * (sense > 0 ? lower : upper)[i];
      const coulombFlux = -spacing * ((1 - nodal) * rise + nodal * sense * (upper[i] - lower[i]));
      const jump = (cutWeight(this.#model, edge) * atInner) / dielectrics[SOLUTE];
      visit(edges.inner[edge], coulombFlux - jump);
      visit(edges.outer[edge], jump);
    }
  }

  /** The polar energy, in e²/Å, from the whole potential. The grid's self-energy never enters. */
  energy(potential: Float32Array, nodal: number): number {
    let sum = 0;
    this.forEach(nodal, (node, source) => void (sum += source * potential[node]));
    return sum / (8 * Math.PI);
  }
}
