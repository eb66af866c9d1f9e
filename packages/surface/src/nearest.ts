import type { AccessibleRegion } from './accessible';
import { creaseCandidates, distanceBetween } from './creases';
import type { Vector } from './creases';

export interface SurfacePoint {
  /** x, y and z, in Å. */
  readonly point: Float64Array;
  /** From the point asked about, in Å: negative if that is in the solute. */
  readonly distance: number;
}

/** How far inside another probe rounding may put a point of the surface, in Å. */
const ROUNDING = 1e-9;

/** The point at `distance` from `origin` in the direction of `through`. */
function along(origin: Vector, through: Vector, distance: number): Vector {
  const scale = distance === 0 ? 0 : distance / distanceBetween(origin, through);
  return origin.map((start, k) => start + scale * (through[k] - start));
}

/** The nearest point of any atom, from a point in none. */
function nearestOnAtoms({ atoms, grownIndex, probe }: AccessibleRegion, point: Vector): SurfacePoint {
  for (let reach = 1; ; reach *= 2) {
    const { count, balls, offsets } = grownIndex.search(point[0], point[1], point[2], reach);
    if (count === 0) continue;
    const gap = (hit: number) =>
      Math.hypot(offsets[4 * hit], offsets[4 * hit + 1], offsets[4 * hit + 2]) - offsets[4 * hit + 3];
    let nearest = 0;
    for (let hit = 1; hit < count; hit++) if (gap(hit) < gap(nearest)) nearest = hit;
    const atom = balls[nearest];
    return {
      point: along(atoms.positions.slice(3 * atom, 3 * atom + 3), point, atoms.radii[atom]),
      distance: gap(nearest) + probe,
    };
  }
}

export function nearestPoint(region: AccessibleRegion, point: Vector): SurfacePoint {
  const { probe } = region;
  const centre = new Float64Array(3);
  let toCentre = Infinity;
  for (let reach = probe + 2; toCentre === Infinity; reach *= 1.5) toCentre = region.distance(point, reach, centre);
  // Where a probe's centre can be, the nearest atom is nearer than any re-entrant patch.
  if (toCentre < ROUNDING) return nearestOnAtoms(region, point);

  const onProbe = { point: along(centre, point, probe), distance: probe - toCentre };
  const uncovered = (candidate: Vector) => region.distance(candidate, probe, centre) >= probe - ROUNDING;
  if (toCentre >= probe || uncovered(onProbe.point)) return onProbe;

  const onAtom = nearestOnAtoms(region, point);
  const onCrease = creaseCandidates(region, point, onAtom.distance).find(uncovered);
  return onCrease ? { point: onCrease, distance: distanceBetween(onCrease, point) } : onAtom;
}
