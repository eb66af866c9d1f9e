// Between points and nodes. A source is spread with the same weights by which the potential is read at it.
import { forRowsInBall, nodesBelow } from '@solvkit/geometry';
import type { Grid, Point } from '@solvkit/geometry';
import type { MultipoleSource, Sources } from '../solute/sources';

export type Charging = 'fractional' | 'uniform';
type Visit = (node: number, weight: number) => void;

/** The first of the `count` nodes that lie most evenly round x. */
export function firstOf(nodes: Float64Array, x: number, count: number): number {
  const above = Math.min(Math.max(nodesBelow(nodes, x), 1), nodes.length - 1);
  const nearerBelow = count % 2 === 1 && x - nodes[above - 1] < nodes[above] - x;
  return Math.max(0, Math.min(nodes.length - count, above - (count >> 1) - Number(nearerBelow)));
}

const polynomial = new Float64Array(8);

/** Fills `out` with the weights that give the Taylor coefficient of this order at x of the polynomial through nodes. */
export function lagrangeWeights(
  nodes: Float64Array,
  first: number,
  x: number,
  order: number,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < out.length; i++) {
    polynomial[0] = 1;
    for (let power = 1; power <= order; power++) polynomial[power] = 0;
    for (let j = 0; j < out.length; j++) {
      if (j === i) continue;
      const scale = 1 / (nodes[first + i] - nodes[first + j]);
      for (let power = order; power > 0; power--)
        polynomial[power] = ((x - nodes[first + j]) * polynomial[power] + polynomial[power - 1]) * scale;
      polynomial[0] *= (x - nodes[first + j]) * scale;
    }
    out[i] = polynomial[order];
  }
  return out;
}

/** Visits the eight nodes round a point, with trilinear weights. */
function forCorners([xs, ys, zs]: Grid, x: number, y: number, z: number, visit: Visit): void {
  const [i, j, k] = [firstOf(xs, x, 2), firstOf(ys, y, 2), firstOf(zs, z, 2)];
  const u = (x - xs[i]) / (xs[i + 1] - xs[i]);
  const v = (y - ys[j]) / (ys[j + 1] - ys[j]);
  const w = (z - zs[k]) / (zs[k + 1] - zs[k]);
  for (let corner = 0; corner < 8; corner++) {
    const node = ((k + (corner >> 2)) * ys.length + j + ((corner >> 1) & 1)) * xs.length + i + (corner & 1);
    visit(node, (corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v) * (corner & 4 ? w : 1 - w));
  }
}

export function trilinear(grid: Grid, values: Float32Array, point: Point): number {
  let sum = 0;
  forCorners(grid, point[0], point[1], point[2], (node, weight) => (sum += weight * values[node]));
  return sum;
}

/**
 * Visits the nodes that share one charge, with their shares: the eight round it (Klapper et al. 1986), or all those
 * in its atom alike (Bruccoleri 1993).
 */
export function forShares(grid: Grid, sources: Sources, charge: number, charging: Charging, visit: Visit): void {
  let count = 0;
  if (charging === 'uniform') forRowsInBall(grid, sources, charge, (begin, end) => (count += end - begin));
  const { positions } = sources;
  if (count === 0)
    return forCorners(grid, positions[3 * charge], positions[3 * charge + 1], positions[3 * charge + 2], visit);
  forRowsInBall(grid, sources, charge, (begin, end, row) => {
    for (let node = row + begin; node < row + end; node++) visit(node, 1 / count);
  });
}

/** Visits nodes with charges that together have the multipole's moments. */
export function forMultipole(grid: Grid, { position, moments }: MultipoleSource, visit: Visit): void {
  for (const { powers, value } of moments) {
    const firsts = powers.map((power, axis) => firstOf(grid[axis], position[axis], power + 2));
    const [alongX, alongY, alongZ] = powers.map((power, axis) =>
      lagrangeWeights(grid[axis], firsts[axis], position[axis], power, new Float64Array(power + 2)),
    );
    for (const [k, w] of alongZ.entries()) {
      for (const [j, v] of alongY.entries()) {
        const row = ((firsts[2] + k) * grid[1].length + firsts[1] + j) * grid[0].length + firsts[0];
        for (const [i, u] of alongX.entries()) visit(row + i, value * u * v * w);
      }
    }
  }
}

/**
 * Adds 4π times the sources to the right-hand side.
 *
 * @param referred divide each by the permittivity of its reference
 */
export function spreadSources(
  grid: Grid,
  sources: Sources,
  charging: Charging,
  rhs: Float32Array,
  referred = false,
): void {
  let strength = 0;
  const add: Visit = (node, weight) => void (rhs[node] += 4 * Math.PI * strength * weight);
  for (let charge = 0; charge < sources.charges.length; charge++) {
    strength = sources.charges[charge] / (referred ? sources.dielectrics[charge] : 1);
    forShares(grid, sources, charge, charging, add);
  }
  for (const multipole of sources.multipoles) {
    strength = referred ? 1 / multipole.dielectric : 1;
    forMultipole(grid, multipole, add);
  }
}
