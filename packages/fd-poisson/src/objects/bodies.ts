// Convex bodies as distance functions.
import type { SolidShape, Triple } from '@solvkit/core';
import type { Box, Point } from '@solvkit/geometry';
import { figureBounds } from './bounds';
import { across, cross, distance, dot, minus, unit } from './vectors';

/** The distance from the surface in Å, negative inside. Outside, the direction in which it grows goes to `normal`. */
type SignedDistance = (point: Point, normal: Float64Array) => number;

export interface Body {
  readonly bounds: Box;
  readonly distance: SignedDistance;
}

const clamp = (x: number, low: number, high: number) => (x < low ? low : x > high ? high : x);

function sphere(centre: Triple, radius: number): SignedDistance {
  return (point, normal) => {
    const r = distance(point, centre);
    for (let k = 0; k < 3; k++) normal[k] = (point[k] - centre[k]) / r;
    return r - radius;
  };
}

/** A cylinder or a cone: in the plane through the axis and the point, a trapezium. */
function frustum(from: Triple, to: Triple, first: number, last: number): SignedDistance {
  const [axis, length] = [unit(minus(to, from)), distance(to, from)];
  const [sideways] = across(axis);
  const slant = Math.hypot(length, last - first);
  const offset = new Float64Array(3);
  return (point, normal) => {
    for (let k = 0; k < 3; k++) offset[k] = point[k] - from[k];
    const z = dot(offset, axis);
    const r = Math.sqrt(Math.max(0, dot(offset, offset) - z * z));
    const inside = Math.max(((r - first) * length - z * (last - first)) / slant, -z, z - length);
    if (inside <= 0) return inside;
    const t = clamp((z * length + (r - first) * (last - first)) / slant ** 2, 0, 1);
    const overEnd = (z < 0 && r < first) || (z > length && r < last);
    const dz = z - (overEnd ? clamp(z, 0, length) : t * length);
    const dr = overEnd ? 0 : r - first - t * (last - first);
    const gap = Math.sqrt(dz * dz + dr * dr);
    for (let k = 0; k < 3; k++)
      normal[k] = (dz * axis[k] + dr * (r > 1e-9 ? (offset[k] - z * axis[k]) / r : sideways[k])) / gap;
    return gap;
  };
}

/** A parallelepiped. Its nearest point is found edge by edge, which takes one round if they are at right angles. */
function parallelepiped(corner: Triple, edges: readonly Triple[]): SignedDistance {
  const faces = edges.map((_, i) => unit(cross(edges[(i + 1) % 3], edges[(i + 2) % 3])));
  const heights = edges.map((edge, i) => dot(edge, faces[i]));
  const [rest, shares] = [new Float64Array(3), new Float64Array(3)];
  return (point, normal) => {
    let inside = -Infinity;
    for (let k = 0; k < 3; k++) rest[k] = point[k] - corner[k];
    for (let i = 0; i < 3; i++) {
      const share = dot(rest, faces[i]) / heights[i];
      inside = Math.max(inside, Math.max(-share, share - 1) * Math.abs(heights[i]));
      shares[i] = 0;
    }
    if (inside <= 0) return inside;
    for (let round = 0, moved = 1; moved > 1e-11 && round < 500; round++) {
      moved = 0;
      for (let i = 0; i < 3; i++) {
        const step = clamp(shares[i] + dot(rest, edges[i]) / dot(edges[i], edges[i]), 0, 1) - shares[i];
        shares[i] += step;
        moved += Math.abs(step);
        for (let k = 0; k < 3; k++) rest[k] -= step * edges[i][k];
      }
    }
    const gap = Math.sqrt(dot(rest, rest));
    for (let k = 0; k < 3; k++) normal[k] = rest[k] / gap;
    return gap;
  };
}

function distanceTo(solid: SolidShape): SignedDistance {
  if (solid.shape === 'sphere') return sphere(solid.centre, solid.radius);
  if (solid.shape === 'cylinder') return frustum(solid.from, solid.to, solid.radius, solid.radius);
  if (solid.shape === 'cone') return frustum(solid.base, solid.apex, solid.radius, 0);
  return parallelepiped(solid.corner, solid.edges);
}

export const bodyOf = (solid: SolidShape): Body => ({ bounds: figureBounds(solid), distance: distanceTo(solid) });
