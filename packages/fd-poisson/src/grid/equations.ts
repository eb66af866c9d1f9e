// The finite-volume form of −∇·ε∇φ + ε_solvent·κ²·φ = 4πρ, in Gaussian units. An edge's weight is its permittivity
// times the area between the two nodes' cells, over its length.
import type { Grid, NodeFlags } from '@solvkit/geometry';
import type { CutEdges } from '@solvkit/surface';
import type { GridSolver } from '../solver/grid-solver';
import { SOLVENT } from '../solute/regions';

/** A solute and its solvent, mapped on a grid. */
export interface Discretisation {
  readonly grid: Grid;
  /** That of the grid's uniform core, which holds every cut edge. */
  readonly spacing: number;
  /** The region of each node, and the permittivity of each region. */
  readonly labels: NodeFlags;
  readonly dielectrics: readonly number[];
  readonly kappa: number;
  /** Nodes that ions may not reach, beside those outside the solvent. */
  readonly ionFree: NodeFlags;
  readonly edges: CutEdges;
}

/** (A·u)ᵢ = shiftᵢ·uᵢ + Σⱼ weightᵢⱼ·(uᵢ − uⱼ) = rhsᵢ. An edge's weight is kept at its lower node. */
export interface Equations {
  readonly weights: readonly Float32Array[];
  readonly shift: Float32Array;
  readonly rhs: Float32Array;
}

/**
 * The width of each node's cell. Where the grid stretches, the geometric mean of the two steps is far more accurate
 * than their average: with it, a geometric progression of steps reflects next to nothing of a decaying field.
 */
export function cellWidths(nodes: Float64Array): Float64Array {
  return nodes.map((x, i) => {
    const [before, after] = [x - (nodes[i - 1] ?? x), (nodes[i + 1] ?? x) - x];
    return Math.sqrt(before * after) || (before + after) / 2;
  });
}

/** One over the length of the edge after each node; zero after the last. */
const perLength = (nodes: Float64Array) => nodes.map((x, i) => (i + 1 < nodes.length ? 1 / (nodes[i + 1] - x) : 0));

/** The weight of a cut edge: its two parts conduct in series. */
export function cutWeight({ spacing, labels, dielectrics, edges }: Discretisation, edge: number): number {
  const share = edges.fractions[edge];
  const inner = dielectrics[labels.data[edges.inner[edge]]];
  return spacing / (share / inner + (1 - share) / dielectrics[labels.data[edges.outer[edge]]]);
}

/** Writes the weights, and as shifts the ions' screening. The faces are left closed. */
export function writeOperator(model: Discretisation, solver: GridSolver): void {
  const { grid, edges, dielectrics } = model;
  const { weights } = solver;
  const tables = grid.flatMap((nodes) => [...cellWidths(nodes), ...perLength(nodes)]);
  solver.assemble(model.labels.data, model.ionFree.data, dielectrics, tables, dielectrics[SOLVENT] * model.kappa ** 2);
  for (let edge = 0; edge < edges.count; edge++)
    weights[edges.axes[edge]][Math.min(edges.inner[edge], edges.outer[edge])] = cutWeight(model, edge);
}
