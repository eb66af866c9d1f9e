// What happens at the grid's faces.
import type { Steps } from '@solvkit/core';
import type { Grid, Point } from '@solvkit/geometry';
import { cellWidths } from './equations';
import type { Discretisation, Equations } from './equations';
import { distance } from '../objects/vectors';
import { SOLVENT } from '../solute/regions';
import type { PotentialAt } from '../sums/many-points';
import { stridesOf } from './stretched-grid';

const ROWS_PER_STEP = 64;

/** Visits each node of each face, with its coordinates, the face's axis and side (±1), and its share of the area. */
function* overFaces(
  grid: Grid,
  visit: (node: number, point: Float64Array, axis: number, side: number, area: number) => void,
): Steps<void> {
  const [widths, stride, point] = [grid.map(cellWidths), stridesOf(grid), new Float64Array(3)];
  function visitRow(axis: number, side: number, m: number): void {
    const [p, q, layer] = [(axis + 1) % 3, (axis + 2) % 3, side > 0 ? grid[axis].length - 1 : 0];
    for (let n = 0; n < grid[q].length; n++) {
      point[axis] = grid[axis][layer];
      point[p] = grid[p][m];
      point[q] = grid[q][n];
      visit(layer * stride[axis] + m * stride[p] + n * stride[q], point, axis, side, widths[p][m] * widths[q][n]);
    }
  }
  for (let face = 0; face < 6; face++) {
    const rows = grid[((face >> 1) + 1) % 3].length;
    for (let m = 0; m < rows; m++) {
      if (m % ROWS_PER_STEP === 0) yield { stage: 'setting the boundary', fraction: (face + m / rows) / 6 };
      visitRow(face >> 1, face & 1 ? 1 : -1, m);
    }
  }
}

/**
 * Lets the potential leave through the faces as that of one screened charge at `centre` would,
 * ∂φ/∂r = −(κ + 1/r)·φ. This keeps the equations symmetric, and is exact for the term that decays slowest.
 */
export function openFaces(
  { grid, dielectrics, kappa }: Discretisation,
  { shift }: Equations,
  centre: Point,
): Steps<void> {
  return overFaces(grid, (node, point, axis, side, area) => {
    const r = distance(point, centre);
    shift[node] += (dielectrics[SOLVENT] * area * (kappa + 1 / r) * side * (point[axis] - centre[axis])) / r;
  });
}

/**
 * Ties the faces of a uniform grid to given potentials one step beyond them. Returns what that adds to the
 * right-hand side, by node.
 */
export function* fixFaces(
  { grid, dielectrics, spacing }: Discretisation,
  { shift }: Equations,
  potentialAt: PotentialAt,
): Steps<Map<number, number>> {
  const [nodes, weights, points]: number[][] = [[], [], []];
  yield* overFaces(grid, (node, point, axis, side, area) => {
    const weight = (dielectrics[SOLVENT] * area) / spacing;
    point[axis] += side * spacing;
    shift[node] += weight;
    nodes.push(node);
    weights.push(weight);
    points.push(point[0], point[1], point[2]);
  });
  const potentials = yield* potentialAt(Float64Array.from(points));
  const inflow = new Map<number, number>();
  nodes.forEach((node, i) => inflow.set(node, (inflow.get(node) ?? 0) + weights[i] * potentials[i]));
  return inflow;
}
