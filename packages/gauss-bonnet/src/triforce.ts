import { finish, inChunks, resolveOptions } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import { CAP, Caps, THIN } from './caps';
import { CIRCLE, ExposedRegion } from './half-spaces';
import { TABLE_OPTIONS } from './options';
import { PatchTable } from './patch-table';
import { checkedProbe } from './sampled';
import type { SampledAreas } from './sampled';
import { Tessellation } from './tessellation';

export interface TriforceOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
  /** The table's nodes along each of its three angles; 64 if unset. */
  readonly grid?: number;
  /** Ease each contact in, so that the gradient does not jump when two spheres touch. This changes the area. */
  readonly smoothing?: boolean;
}

export interface TriforceAreas extends SampledAreas {
  /** x, y, z for each atom, in Å. */
  readonly areaGradient: Float64Array;
}

/** The paper's p₀ and p₁: the overlap, over the sum of the radii, at which a contact is whole; and the steepness. */
const RANGE = 0.15;
const STEEPNESS = 8;
const SPHERES_PER_STEP = 256;

/** Λ of Drechsel et al. (2014), eqs 29 and 30, with the signs of their eq. 77. Lengths are in the sphere's radius. */
function contact(distance: number, otherRadius: number): number {
  const overlap = (1 - distance / (1 + otherRadius)) / RANGE;
  return 1 / (1 + Math.exp(STEEPNESS * (1 - 2 * overlap)));
}

const unsmoothed = (d: number, rk: number) => (d * d + 1 - rk * rk) / (2 * d);

/**
 * Scales each cap's area by Λ. For a cap that meets no other this is the paper's eq. 28. Scaling its triangles, as
 * that equation does, would make the area of the rest depend on the tessellation axis.
 */
function smooth({ count, rows }: Caps): void {
  for (let row = 0; row < CAP * count; row += CAP)
    rows[row + 3] = 1 - Math.max(THIN, contact(rows[row + 4], rows[row + 5]) * (1 - rows[row + 3]));
}

/** The derivative of a cap's g by the neighbour's distance. */
function slope(d: number, rk: number, smoothing: boolean): number {
  const g = unsmoothed(d, rk);
  if (!smoothing) return 1 - g / d;
  const share = contact(d, rk);
  return share * (1 - g / d + (2 * STEEPNESS * (1 - share) * (1 - g)) / (RANGE * (1 + rk)));
}

/**
 * Adds the derivatives of one atom's area by its own position and its neighbours'. In the paper's chain rule the
 * terms at the vertices cancel from patch to patch, and what remains of each arc needs no table.
 */
function addGradient(
  gradient: Float64Array,
  atom: number,
  r: number,
  region: ExposedRegion,
  caps: Caps,
  smoothing: boolean,
): void {
  const { circles, arcs } = region;
  for (let arc = 0; arc < arcs.count; arc++) {
    const at = CIRCLE * arcs.circles[arc];
    const cap = region.caps[arcs.circles[arc]];
    const d = caps.rows[CAP * cap + 4];
    const from = 2 * Math.atan(arcs.low[arc]);
    const to = 2 * Math.atan(arcs.high[arc]);
    const axial = r * (to - from) * slope(d, caps.rows[CAP * cap + 5], smoothing);
    const alongU = (r * (Math.sin(to) - Math.sin(from))) / d;
    const alongV = (r * (Math.cos(from) - Math.cos(to))) / d;
    for (let axis = 0; axis < 3; axis++) {
      const change = axial * circles[at + axis] - alongU * circles[at + 4 + axis] - alongV * circles[at + 7 + axis];
      gradient[3 * caps.balls[cap] + axis] += change;
      gradient[3 * atom + axis] -= change;
    }
  }
}

/** The table last made, for the next call. */
let table: PatchTable | undefined;

export function* triforceSteps(atoms: Balls, options: TriforceOptions = {}): Steps<TriforceAreas> {
  const { grid, smoothing } = resolveOptions(
    TABLE_OPTIONS,
    { grid: options.grid, smoothing: options.smoothing },
    'options',
  );
  const spheres = grow(atoms, checkedProbe(atoms, options.probe));
  const { radii } = spheres;
  if (table?.grid !== grid) table = new PatchTable(grid);
  const { error } = table;
  const [caps, region, tessellation] = [new Caps(spheres), new ExposedRegion(), new Tessellation(table)];
  const [atomAreas, errors, areaGradient] = [1, 1, 3].map((perAtom) => new Float64Array(perAtom * radii.length));
  const { order } = caps.index;
  yield* inChunks('looking up patches', order.length, SPHERES_PER_STEP, (begin, end) => {
    for (const atom of order.subarray(begin, end)) {
      if (!caps.find(atom)) continue;
      if (smoothing) smooth(caps);
      if (!region.intersect(caps)) continue;
      atomAreas[atom] = radii[atom] ** 2 * tessellation.area(region);
      errors[atom] = radii[atom] ** 2 * error * tessellation.patches;
      addGradient(areaGradient, atom, radii[atom], region, caps, smoothing);
    }
  });
  // All patches come from one table, so their errors are not independent, and add.
  const [area, total] = [atomAreas, errors].map((values) => values.reduce((sum, value) => sum + value, 0));
  return { area, atomAreas, areaGradient, uncertainty: { area: total, atomAreas: errors } };
}

/** Accessible areas from a look-up table of triangular patches, and their gradient (Drechsel et al. 2014). */
export function triforceAreas(atoms: Balls, options?: TriforceOptions): TriforceAreas {
  return finish(triforceSteps(atoms, options));
}
