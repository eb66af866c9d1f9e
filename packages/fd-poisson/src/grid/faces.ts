// What happens at the grid's faces.
import type { Steps } from '@solvkit/core';
import type { Grid, Point } from '@solvkit/geometry';
import { cellWidths } from './equations';
import type { Discretisation, Equations } from './equations';
import { distance } from '../objects/vectors';
import { SOLVENT } from '../solute/regions';
import type { PotentialAt } from '../sums/many-points';
import { stridesOf } from './stretched-grid';

/** Visits each node of each face, with its coordinates, the face's axis and side (±1), and its share of the area. */
function* overFaces(
  grid: Grid,
  visit: (node: number, point: Float64Array, axis: number, side: number, area: number) => void,
): Steps<void> {
  const [widths, stride, point] = [grid.map(cellWidths), stridesOf(grid), new Float64Array(3)];
  for (let face = 0; face < 6; face++) {
    const [axis, p, q] = [0, 1, 2].map((turn) => ((face >> 1) + turn) % 3);
    const layer = face & 1 ? grid[axis].length - 1 : 0;
    for (let m = 0; m < grid[p].length; m++) {
      yield { stage: 'setting the boundary', fraction: (face + m / grid[p].length) / 6 };
      for (let n = 0; n < grid[q].length; n++) {
        point[axis] = grid[axis][layer];
        point[p] = grid[p][m];
        point[q] = grid[q][n];
        const node = layer * stride[axis] + m * stride[p] + n * stride[q];
        visit(node, point, axis, face & 1 ? 1 : -1, widths[p][m] * widths[q][n]);
      }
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
