import { COULOMB, inChunks } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import type { Layout, Team } from '@solvkit/parallel';
import { cutWeight, innerNode, strides } from './equations';
import type { Discretisation } from './equations';
import type { Level } from './hierarchy';
import { EDGE, edgeSlot } from './kernels';
import type { GridKernels } from './kernels';

/** The polar energy by two formulas, in kcal/mol. */
export interface EnergyPair {
  /** With the Coulomb potential taken where the surface crosses each edge. The more accurate. */
  readonly atCrossings: number;
  /** With it taken at each edge's nodes: the energy of the source-free scheme of Zhou et al. (1996). */
  readonly atNodes: number;
}

const PAIRS_PER_STEP = 1.6e7;
const PAIRS_PER_CHUNK = 2e5;

/** Nearer to a charge than this many spacings, its Coulomb potential is held constant. */
const CORE = 0.1;

/**
 * The energy from the potential at the dielectric boundary alone, so that the grid's self-energy never enters
 * (compare the induced charges of Rocchia et al. 2002). By Green's identity, with C the Coulomb potential in the
 * solute's dielectric and n the outward normal,
 *
 *   E = −(1/8π) ∮ (−ε ∂φ/∂n · C + ε_solute · φ · ∂C/∂n) dA,
 *
 * whatever goes on in the solvent. Each cut edge stands for h² of the surface as seen along it.
 */
export class SurfaceEnergy {
  readonly #model: Discretisation;
  readonly #sources: PointCharges;
  readonly #blockCount: number;
  readonly #blocks: number;
  readonly #charges: number;

  constructor(layout: Layout, model: Discretisation, sources: PointCharges) {
    this.#model = model;
    this.#sources = sources;
    this.#blockCount = Math.ceil(model.edges.count / 4);
    this.#blocks = layout.reserve(16 * EDGE.fields * this.#blockCount);
    this.#charges = layout.reserve(16 * sources.charges.length);
  }

  /** Coordinates are taken from the grid's middle, since the kernel has single precision. */
  #writeInputs(floats: Float32Array): void {
    const { grid, spacing, edges } = this.#model;
    const { positions, charges } = this.#sources;
    const origin = grid.map((nodes) => nodes[nodes.length >> 1]);
    for (let charge = 0, at = this.#charges / 4; charge < charges.length; charge++, at += 4) {
      for (let k = 0; k < 3; k++) floats[at + k] = positions[3 * charge + k] - origin[k];
      floats[at + 3] = charges[charge];
    }
    const blocks = floats.subarray(this.#blocks / 4);
    for (let edge = 0; edge < edges.count; edge++) {
      const back = spacing * edges.fractions[edge];
      for (let k = 0; k < 3; k++) {
        const direction = k === edges.axes[edge] ? edges.senses[edge] : 0;
        blocks[edgeSlot(edge, EDGE.crossing + k)] = grid[k][edges.inner[3 * edge + k]] - origin[k] + direction * back;
        blocks[edgeSlot(edge, EDGE.direction + k)] = direction;
      }
      blocks[edgeSlot(edge, EDGE.back)] = back;
      blocks[edgeSlot(edge, EDGE.forth)] = spacing - back;
    }
  }

  /** @param potential the address of the solution on `level` */
  *evaluate(team: Team<GridKernels>, level: Level, potential: number): Steps<EnergyPair> {
    const floats = new Float32Array(team.buffer);
    this.#writeInputs(floats);
    const count = this.#sources.charges.length;
    const core2 = (CORE * this.#model.spacing) ** 2;
    yield* inChunks('summing the energy', this.#blockCount, PAIRS_PER_STEP / (4 * count), (begin, end) => {
      team.run(
        'coulomb',
        end - begin,
        PAIRS_PER_CHUNK / (4 * count),
        this.#blocks + 16 * EDGE.fields * begin,
        this.#charges,
        count,
        core2,
      );
    });
    return this.#sum(level, floats.subarray(potential / 4), floats.subarray(this.#blocks / 4));
  }

  #sum(level: Level, phi: Float32Array, blocks: Float32Array): EnergyPair {
    const { spacing: h, medium, edges } = this.#model;
    const stride = strides(level);
    let atCrossings = 0;
    let atNodes = 0;
    for (let edge = 0; edge < edges.count; edge++) {
      const node = innerNode(edges, edge, level);
      const inner = phi[node];
      const outer = phi[node + edges.senses[edge] * stride[edges.axes[edge]]];
      const flux = cutWeight(this.#model, edge) * (inner - outer);
      const onSurface = outer + (flux * (1 - edges.fractions[edge])) / (medium.solventDielectric * h);
      // The kernel's sums are ε_solute·C.
      const coulombInner = blocks[edgeSlot(edge, EDGE.atInner)];
      atCrossings +=
        (flux * blocks[edgeSlot(edge, EDGE.atCrossing)]) / medium.soluteDielectric +
        h * h * onSurface * blocks[edgeSlot(edge, EDGE.slope)];
      atNodes +=
        (flux * coulombInner) / medium.soluteDielectric +
        h * inner * (blocks[edgeSlot(edge, EDGE.atOuter)] - coulombInner);
    }
    const unit = -COULOMB / (8 * Math.PI);
    return { atCrossings: unit * atCrossings, atNodes: unit * atNodes };
  }
}
