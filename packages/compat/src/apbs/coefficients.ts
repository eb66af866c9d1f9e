// A molecule on a grid as APBS puts it there: the surfaces `mol`, `smol` and `spl2`, and the charges `spl0` and `spl2`.
import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallIndex, forRowsInBall, grow } from '@solvkit/geometry';
import type { Grid } from '@solvkit/geometry';
import type { Elec } from './elec';
import type { Atoms } from './molecules';

const STAGE = 'mapping the molecule';

export const nodeCount = ([x, y, z]: Grid): number => x.length * y.length * z.length;

/** Ions keep out by the radius of the largest that is declared, even at no concentration. */
export const ionRadiusOf = ({ ions }: Elec): number => Math.max(0, ...ions.map(({ radius }) => radius));

/** The middles of the edges after each node along an axis. */
export function midpoints(grid: Grid, axis: number): Grid {
  const [x, y, z] = grid.map((nodes, k) => (k === axis ? nodes.map((at) => at + (nodes[1] - nodes[0]) / 2) : nodes));
  return [x, y, z];
}

/** The atoms that have a radius, grown by a margin. */
export const inflated = ({ positions, radii }: Balls, margin: number): Balls => ({
  positions,
  radii: radii.map((radius) => (radius > 0 ? radius + margin : 0)),
});

/** The sharp surfaces are built from the atoms whose centres are on the grid. The others get no radius here. */
function onGrid(grid: Grid, { positions, radii }: Balls): Balls {
  const within = (atom: number) =>
    grid.every((nodes, k) => positions[3 * atom + k] > nodes[0] && positions[3 * atom + k] < nodes[nodes.length - 1]);
  return { positions, radii: radii.map((radius, atom) => (within(atom) ? radius : 0)) };
}

function paint(grid: Grid, values: Float32Array, balls: Balls, value: number): Steps<void> {
  const fillRow = (begin: number, end: number, row: number) => {
    for (let node = row + begin; node < row + end; node++) values[node] = value;
  };
  return inChunks(STAGE, balls.radii.length, 256, (begin, end) => {
    for (let ball = begin; ball < end; ball++) forRowsInBall(grid, balls, ball, fillRow);
  });
}

/** About `count` directions, on evenly spaced circles of latitude. */
function latitudes(count: number): number[][] {
  const circles = Math.round(Math.sqrt((Math.PI * count) / 4));
  return Array.from({ length: circles }, (_, circle) => {
    const polar = (Math.PI * circle) / circles;
    const around = Math.round(2 * circles * Math.sin(polar));
    return Array.from({ length: around }, (_, i) => {
      const turn = (2 * Math.PI * i) / around;
      return [Math.sin(polar) * Math.cos(turn), Math.sin(polar) * Math.sin(turn), Math.cos(polar)];
    });
  }).flat();
}

/**
 * Probes at `sdens` points per Å² of the accessible surface. Every atom gets as many as the largest would, grown by
 * the probe or the ions and by 0.5 Å, so that declaring ions moves the surface a little, as it does in APBS.
 */
export function* sampleProbes(atoms: Balls, elec: Elec): Steps<Balls> {
  const largest = atoms.radii.reduce((a, b) => Math.max(a, b)) + Math.max(elec.srad, ionRadiusOf(elec)) + 0.5;
  const directions = latitudes(Math.min(1e6, Math.ceil(4 * Math.PI * largest ** 2 * elec.sdens)));
  const { positions, radii } = inflated(atoms, elec.srad);
  const index = new BallIndex(grow(atoms, elec.srad));
  const centres: number[] = [];
  yield* inChunks(STAGE, elec.srad > 0 ? radii.length : 0, 1, (atom) => {
    const [[x, y, z], radius] = [positions.subarray(3 * atom), radii[atom]];
    const { count, offsets } = index.search(x, y, z, radius);
    let last = 0;
    for (const [u, v, w] of radius > 0 ? directions : []) {
      const buries = (at: number) =>
        (radius * u - offsets[at]) ** 2 + (radius * v - offsets[at + 1]) ** 2 + (radius * w - offsets[at + 2]) ** 2 <
        offsets[at + 3] ** 2 - 1e-9;
      // The neighbour that buried one point most often buries the next.
      let tried = 0;
      for (; tried < count && !buries(4 * last); tried++) last = (last + 1) % count;
      if (tried === count) centres.push(x + radius * u, y + radius * v, z + radius * w);
    }
  });
  return { positions: Float64Array.from(centres), radii: new Float64Array(centres.length / 3).fill(elec.srad) };
}

/** 0 in the balls and 1 outside them, or under a probe. */
export function* sharpAccess(grid: Grid, balls: Balls, probes?: Balls): Steps<Float32Array> {
  const access = new Float32Array(nodeCount(grid)).fill(1);
  yield* paint(grid, access, balls, 0);
  if (probes) yield* paint(grid, access, probes, 1);
  return access;
}

/** The product over balls of a cubic step from 0 to 1 across `window` either side of each (Im, Beglov & Roux 1998). */
export function* splineAccess(grid: Grid, balls: Balls, window: number): Steps<Float32Array> {
  const access = new Float32Array(nodeCount(grid)).fill(1);
  const reach = inflated(balls, window);
  yield* inChunks(STAGE, balls.radii.length, 1, (ball) => {
    const [cx, cy, cz] = balls.positions.subarray(3 * ball);
    forRowsInBall(grid, reach, ball, (begin, end, row, y, z) => {
      for (let i = begin; i < end; i++) {
        const r = Math.sqrt((grid[0][i] - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2);
        const t = Math.max(0, 1 + (r - reach.radii[ball]) / (2 * window)) || 0;
        access[row + i] *= t * t * (3 - 2 * t);
      }
    });
  });
  return access;
}

/** Each edge gets the harmonic mean of itself and the eight edges that touch it at right angles (Bruccoleri et al. 1997). */
function* smoothed(grid: Grid, permittivities: readonly Float32Array[], axis: number): Steps<Float32Array> {
  const [nx, ny, nz] = grid.map((nodes) => nodes.length);
  const stride = [1, nx, nx * ny];
  const [p, q] = [(axis + 1) % 3, (axis + 2) % 3];
  const [own, first, second] = [axis, p, q].map((k) => permittivities[k]);
  const [along, acrossP, acrossQ] = [stride[axis], stride[p], stride[q]];
  const result = own.slice();
  const atNode = (node: number) =>
    1 / first[node] + 1 / first[node - acrossP] + 1 / second[node] + 1 / second[node - acrossQ];
  // Edges that lie in the box's faces are not used, and stay as they are.
  const [fromX, fromY, fromZ] = [0, 1, 2].map((k) => Number(k !== axis));
  yield* inChunks(STAGE, nz - 1 - fromZ, 1, (plane) => {
    for (let j = fromY; j < ny - 1; j++) {
      for (let i = fromX, node = ((plane + fromZ) * ny + j) * nx + i; i < nx - 1; i++, node++)
        result[node] = 9 / (1 / own[node] + atNode(node) + atNode(node + along));
    }
  });
  return result;
}

/** The permittivity of the edge after each node, along x, y and z. */
export function* mapPermittivities(
  grid: Grid,
  atoms: Balls,
  elec: Elec,
  probes: Balls | undefined,
): Steps<Float32Array[]> {
  const { pdie, sdie, srfm } = elec;
  if (pdie === sdie) return Array<Float32Array>(3).fill(new Float32Array(nodeCount(grid)).fill(pdie));
  const maps = [];
  for (let axis = 0; axis < 3; axis++) {
    const nodes = midpoints(grid, axis);
    const values = yield* srfm === 'spl2'
      ? splineAccess(nodes, atoms, elec.swin)
      : sharpAccess(nodes, inflated(onGrid(grid, atoms), elec.srad), probes);
    for (let node = 0; node < values.length; node++) values[node] = pdie + (sdie - pdie) * values[node];
    maps.push(values);
  }
  return srfm === 'smol'
    ? [yield* smoothed(grid, maps, 0), yield* smoothed(grid, maps, 1), yield* smoothed(grid, maps, 2)]
    : maps;
}

export function mapIonAccess(grid: Grid, atoms: Balls, elec: Elec): Steps<Float32Array> {
  const barred = inflated(atoms, ionRadiusOf(elec));
  return elec.srfm === 'spl2' ? splineAccess(grid, barred, elec.swin) : sharpAccess(grid, onGrid(grid, barred));
}

/** Visits the nodes that share an atom's charge, with their shares. False, with no visit, if it is off the grid. */
export function forShares(
  grid: Grid,
  { positions }: Atoms,
  atom: number,
  { chgm }: Elec,
  visit: (node: number, share: number) => void,
): boolean {
  const stencils = grid.map((nodes, k) => {
    const at = (positions[3 * atom + k] - nodes[0]) / (nodes[1] - nodes[0]);
    const first = chgm === 'spl0' ? Math.floor(at) : Math.round(at) - 1;
    const t = at - first;
    const shares = chgm === 'spl0' ? [1 - t, t] : [(1.5 - t) ** 2 / 2, 0.75 - (t - 1) ** 2, (t - 0.5) ** 2 / 2];
    return { first, shares, fits: at > 0 && first >= 0 && first + shares.length <= nodes.length };
  });
  if (!stencils.every(({ fits }) => fits)) return false;
  const [x, y, z] = stencils;
  for (const [k, w] of z.shares.entries()) {
    for (const [j, v] of y.shares.entries()) {
      const row = ((z.first + k) * grid[1].length + y.first + j) * grid[0].length + x.first;
      for (const [i, u] of x.shares.entries()) visit(row + i, u * v * w);
    }
  }
  return true;
}

/** In e at each node. */
export function mapCharges(grid: Grid, atoms: Atoms, elec: Elec): Float32Array {
  const charges = new Float32Array(nodeCount(grid));
  for (const [atom, q] of atoms.charges.entries())
    forShares(grid, atoms, atom, elec, (node, share) => (charges[node] += q * share));
  return charges;
}
