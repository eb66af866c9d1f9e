// Where probes overlap, the excluded surface has sharp edges and points. Only these can be nearest to a point of the
// solvent whose straight way out of its nearest probe ends inside another.
import type { AccessibleRegion } from './accessible';
import { ARC, COS, RADIUS, SIN } from './arc-table';

export type Vector = Float64Array;

const vector = (at: (axis: number) => number): Vector => Float64Array.of(at(0), at(1), at(2));
const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vector, b: Vector) =>
  vector((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const minus = (a: Vector, b: Vector) => vector((k) => a[k] - b[k]);
export const distanceBetween = (a: Vector, b: Vector) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** The point nearest to `point` of the circle in which two probes meet. */
function nearestOnCircle(a: Vector, b: Vector, probe: number, point: Vector): Vector[] {
  const axis = minus(b, a);
  const radius2 = probe * probe - dot(axis, axis) / 4;
  if (radius2 < 0) return [];
  // From the axis itself, every point of the circle is as near as any other.
  const towards = [minus(point, a), Float64Array.of(1, 0, 0), Float64Array.of(0, 1, 0)].map((way) =>
    cross(cross(axis, way), axis),
  );
  const outward = towards.find((way) => dot(way, way) > 1e-20 * dot(axis, axis) ** 2) ?? towards[0];
  const scale = Math.sqrt(radius2 / dot(outward, outward));
  return [vector((k) => (a[k] + b[k]) / 2 + scale * outward[k])];
}

/** The two points in which three probes meet. */
function commonPoints(a: Vector, b: Vector, c: Vector, probe: number): Vector[] {
  const [u, v] = [minus(b, a), minus(c, a)];
  const normal = cross(u, v);
  const area2 = dot(normal, normal);
  const toCentre = cross(
    vector((k) => (dot(u, u) * v[k] - dot(v, v) * u[k]) / (2 * area2)),
    normal,
  );
  const height2 = (probe * probe - dot(toCentre, toCentre)) / area2;
  if (!(height2 >= 0)) return [];
  return [-1, 1].map((side) => vector((k) => a[k] + toCentre[k] + side * Math.sqrt(height2) * normal[k]));
}

/**
 * Every point within `reach` that could be the nearest on a crease: the cusps of tori that cross their own axis, and
 * the meetings of two or three wedged probes. Some lie inside other probes. The nearest come first.
 */
export function creaseCandidates({ arcs, arcIndex, probe }: AccessibleRegion, point: Vector, reach: number): Vector[] {
  const { count, balls } = arcIndex.search(point[0], point[1], point[2], reach);
  const candidates: Vector[] = [];
  const wedged: Vector[] = [];
  for (const arc of balls.subarray(0, count)) {
    const radius = arcs.rows[ARC * arc + RADIUS];
    for (const side of [-1, 1]) {
      if (radius < probe)
        candidates.push(
          arcs.fromFrame(arc, 0, 0, side * Math.sqrt(probe * probe - radius * radius), new Float64Array(3)),
        );
      const end = arcs.fromFrame(
        arc,
        radius * arcs.rows[ARC * arc + COS],
        side * radius * arcs.rows[ARC * arc + SIN],
        0,
        new Float64Array(3),
      );
      if (distanceBetween(end, point) <= probe + reach && wedged.every((known) => distanceBetween(known, end) > 1e-7))
        wedged.push(end);
    }
  }
  for (const [i, a] of wedged.entries()) {
    for (let j = 0; j < i; j++) {
      const nearest = nearestOnCircle(a, wedged[j], probe, point).filter(
        (found) => distanceBetween(found, point) <= reach,
      );
      candidates.push(...nearest);
      // Points that a third probe shares lie on this circle, and so are no nearer.
      if (nearest.length > 0)
        for (let k = 0; k < j; k++) candidates.push(...commonPoints(a, wedged[j], wedged[k], probe));
    }
  }
  return candidates
    .map((candidate) => ({ candidate, distance: distanceBetween(candidate, point) }))
    .filter(({ distance }) => distance <= reach)
    .sort((a, b) => a.distance - b.distance)
    .map(({ candidate }) => candidate);
}
