// The finite-volume form of −∇·ε∇φ + ε_solvent·κ²·φ = 4πρ, in Gaussian units. An edge's weight is its permittivity
// times the area between the two nodes' cells, over its length.
import { inChunks } from '@solvkit/core';
import type { Electrolyte, PointCharges, Steps } from '@solvkit/core';
import { nodesBelow } from '@solvkit/geometry';
import type { Grid, NodeFlags } from '@solvkit/geometry';
import type { CutEdges } from './cut-edges';
import type { Level } from './hierarchy';

/** A solute and its solvent, mapped on a grid. */
export interface Discretisation {
  readonly grid: Grid;
  /** That of the grid's uniform core, which holds every cut edge. */
  readonly spacing: number;
  readonly medium: Electrolyte;
  readonly inside: NodeFlags;
  /** Nodes that ions may not reach, beside those inside. */
  readonly ionFree: NodeFlags;
  readonly edges: CutEdges;
}

const NODES_PER_STEP = 2e5;

/**
 * The width of each node's cell. Where the grid stretches, the geometric mean of the two steps is far more accurate
 * than their average: with it, a geometric progression of steps reflects next to nothing of a decaying field.
 */
function cellWidths(nodes: Float64Array): Float64Array {
  return nodes.map((x, i) => {
    const [before, after] = [x - (nodes[i - 1] ?? x), (nodes[i + 1] ?? x) - x];
    return Math.sqrt(before * after) || (before + after) / 2;
  });
}

/** One over the length of the edge after each node; zero after the last. */
const perLength = (nodes: Float64Array) => nodes.map((x, i) => (i + 1 < nodes.length ? 1 / (nodes[i + 1] - x) : 0));

export const strides = ({ width, rows }: Level): number[] => [1, width, width * rows];

/** Where a cut edge's inner node is in the level's arrays. */
export const innerNode = ({ inner }: CutEdges, edge: number, { width, rows }: Level): number =>
  (inner[3 * edge + 2] * rows + inner[3 * edge + 1]) * width + inner[3 * edge];

/** The weight of a cut edge: its two parts conduct in series. */
export const cutWeight = ({ spacing, medium, edges: { fractions } }: Discretisation, edge: number): number =>
  spacing / (fractions[edge] / medium.soluteDielectric + (1 - fractions[edge]) / medium.solventDielectric);

/**
 * Lets the potential leave through the grid's faces as that of one screened charge at the centre would,
 * ∂φ/∂r = −(κ + 1/r)·φ. This keeps the equations symmetric, and is exact for the term that decays slowest.
 */
function addFarBoundary({ grid, medium }: Discretisation, level: Level, floats: Float32Array): void {
  const widths = grid.map(cellWidths);
  const offsets = grid.map((nodes) => nodes.map((x) => x - (nodes[0] + nodes[nodes.length - 1]) / 2));
  const stride = strides(level);
  for (let axis = 0; axis < 3; axis++) {
    const [p, q] = [(axis + 1) % 3, (axis + 2) % 3];
    const last = grid[axis].length - 1;
    const height = offsets[axis][last];
    for (let m = 0; m < grid[p].length; m++) {
      for (let n = 0; n < grid[q].length; n++) {
        const r = Math.sqrt(height ** 2 + offsets[p][m] ** 2 + offsets[q][n] ** 2);
        const leak = (medium.solventDielectric * widths[p][m] * widths[q][n] * (medium.kappa + 1 / r) * height) / r;
        const node = level.shift / 4 + m * stride[p] + n * stride[q];
        floats[node] += leak;
        floats[node + last * stride[axis]] += leak;
      }
    }
  }
}

/** Writes the operator into a level's arrays. */
export function* writeOperator(model: Discretisation, level: Level, floats: Float32Array): Steps<void> {
  const { grid, medium, edges } = model;
  const { soluteDielectric, solventDielectric } = medium;
  const screening = solventDielectric * medium.kappa ** 2;
  const [inside, ionFree] = [model.inside.data, model.ionFree.data];
  const [widthX, widthY, widthZ] = grid.map(cellWidths);
  const [perX, perY, perZ] = grid.map(perLength);
  const [wx, wy, wz, shift] = [...level.weights, level.shift].map((address) => floats.subarray(address / 4));
  const writeRow = (j: number, k: number) => {
    const [area, acrossY, acrossZ] = [widthY[j] * widthZ[k], perY[j] * widthZ[k], widthY[j] * perZ[k]];
    const row = k * level.rows + j;
    for (let i = 0, flag = row * widthX.length, node = row * level.width; i < widthX.length; i++, flag++, node++) {
      const dielectric = inside[flag] ? soluteDielectric : solventDielectric;
      wx[node] = dielectric * area * perX[i];
      wy[node] = dielectric * acrossY * widthX[i];
      wz[node] = dielectric * acrossZ * widthX[i];
      shift[node] = inside[flag] | ionFree[flag] ? 0 : screening * area * widthX[i];
    }
  };
  yield* inChunks(
    'setting up the equations',
    level.planes,
    NODES_PER_STEP / (level.width * level.rows),
    (begin, end) => {
      for (let k = begin; k < end; k++) for (let j = 0; j < level.rows; j++) writeRow(j, k);
    },
  );
  const stride = strides(level);
  for (let edge = 0; edge < edges.count; edge++) {
    const axis = edges.axes[edge];
    const lower = innerNode(edges, edge, level) - (edges.senses[edge] < 0 ? stride[axis] : 0);
    floats[level.weights[axis] / 4 + lower] = cutWeight(model, edge);
  }
  addFarBoundary(model, level, floats);
}

/** Spreads 4π times each charge over the eight nodes round it, trilinearly. */
export function writeCharges(
  grid: Grid,
  { positions, charges }: PointCharges,
  level: Level,
  floats: Float32Array,
): void {
  const stride = strides(level);
  const shares = new Float64Array(3);
  for (let charge = 0; charge < charges.length; charge++) {
    let first = level.rhs / 4;
    for (let axis = 0; axis < 3; axis++) {
      const nodes = grid[axis];
      const below = nodesBelow(nodes, positions[3 * charge + axis]) - 1;
      shares[axis] = (positions[3 * charge + axis] - nodes[below]) / (nodes[below + 1] - nodes[below]);
      first += below * stride[axis];
    }
    for (let corner = 0; corner < 8; corner++) {
      let node = first;
      let part = 4 * Math.PI * charges[charge];
      for (let axis = 0; axis < 3; axis++) {
        const upper = (corner >> axis) & 1;
        node += upper * stride[axis];
        part *= upper ? shares[axis] : 1 - shares[axis];
      }
      floats[node] += part;
    }
  }
}
