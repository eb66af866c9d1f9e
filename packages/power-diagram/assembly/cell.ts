// AssemblyScript. The power cell of one ball, in units of its radius. src/cell.ts is its plain twin.
import { ballAt, findNeighbours, neighbours, rowAt } from '../../geometry/assembly/neighbours';
import { cut, FIRST_PLANE, reach2, resetToCube, size } from './polyhedron';

@unmanaged
export class Plane {
  x: f64;
  y: f64;
  z: f64;
  offset: f64;
  /** The neighbour's distance and radius, and its slot. */
  distance: f64;
  radius: f64;
  slot: i32;
  /** The label of the next plane of similar offset, or 0. */
  next: i32;
}

const PLANE_BYTES = 56;
const BUCKETS = 32;

let heads: usize = 0;
let planes: usize = 0;

export function claimPlanes(address: usize): void {
  heads = address;
  planes = heads + 4 * BUCKETS;
}

export function planeAt(label: i32): Plane {
  return changetype<Plane>(planes + PLANE_BYTES * label);
}

/** Builds the cell of the ball in a slot. False if none of the ball can be in it. */
export function buildCell(slot: i32): bool {
  const count = findNeighbours(slot);
  const own = rowAt(slot);
  const radius = own.radius;
  const perRadius = 1 / radius;
  let label = FIRST_PLANE;
  let used = 0;
  for (let at = 0; at < 4 * BUCKETS; at += 16) store<v128>(heads + at, i32x4.splat(0));
  for (let k = 0; k < count; k++) {
    const neighbour = load<i32>(neighbours + 4 * k);
    const row = rowAt(neighbour);
    const dx = row.x - own.x;
    const dy = row.y - own.y;
    const dz = row.z - own.z;
    const other = row.radius;
    const distance2 = dx * dx + dy * dy + dz * dz;
    if (distance2 === 0) {
      if (other > radius || (other === radius && ballAt(neighbour) < ballAt(slot))) return false;
      continue;
    }
    const perDistance = 1 / Math.sqrt(distance2);
    const offset = 0.5 * (distance2 + (radius - other) * (radius + other)) * perDistance * perRadius;
    if (offset <= -1) return false;
    if (!(offset < 1)) continue;
    const plane = planeAt(label);
    plane.x = dx * perDistance;
    plane.y = dy * perDistance;
    plane.z = dz * perDistance;
    plane.offset = offset;
    plane.distance = distance2 * perDistance * perRadius;
    plane.radius = other * perRadius;
    plane.slot = neighbour;
    const bucket = min(BUCKETS - 1, <i32>((offset + 1) * (BUCKETS / 2)));
    plane.next = load<i32>(heads + 4 * bucket);
    store<i32>(heads + 4 * bucket, label++);
    used |= 1 << bucket;
  }
  resetToCube();
  // The nearest planes cut most, and leave the far ones little or nothing to do.
  for (; used; used &= used - 1) {
    for (let face = load<i32>(heads + 4 * ctz(used)); face; face = planeAt(face).next) {
      const plane = planeAt(face);
      if (plane.offset * abs(plane.offset) >= reach2) continue;
      cut(plane.x, plane.y, plane.z, plane.offset, face);
      if (size === 0) return false;
    }
  }
  return true;
}
