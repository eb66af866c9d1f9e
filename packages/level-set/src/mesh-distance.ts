// Signed distance from a closed mesh: Bajaj, Xu & Zhang (2008), algorithms 4.1 and 4.2.
import { InputError } from '@solvkit/core';
import { meshFault, triangleArea } from '@solvkit/geometry';
import type { TriangleMesh } from '@solvkit/geometry';
import type { Field } from './field';

/** Rays pass this far from the rows of nodes, in spacings along y and z, so that none meets an edge of the mesh. */
const ASIDE = [1.2345678e-7, 0.7654321e-7];

/** The squared distance from a point to a triangle, whose nine coordinates are `t` and whose unit normal is `n`. */
function distance2(x: number, y: number, z: number, t: Float64Array, n: Float64Array): number {
  let least = Infinity;
  for (let a = 0, b = 6; a < 9; b = a, a += 3) {
    const ex = t[a] - t[b];
    const ey = t[a + 1] - t[b + 1];
    const ez = t[a + 2] - t[b + 2];
    const px = x - t[b];
    const py = y - t[b + 1];
    const pz = z - t[b + 2];
    if (n[0] * (ey * pz - ez * py) + n[1] * (ez * px - ex * pz) + n[2] * (ex * py - ey * px) > 0) continue;
    const share = Math.max(0, Math.min(1, (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez || 1)));
    least = Math.min(least, (px - share * ex) ** 2 + (py - share * ey) ** 2 + (pz - share * ez) ** 2);
  }
  return least < Infinity ? least : (n[0] * (x - t[0]) + n[1] * (y - t[1]) + n[2] * (z - t[2])) ** 2;
}

/** The x at which a ray along x meets a triangle, or NaN. */
function crossing(y: number, z: number, t: Float64Array): number {
  const side = (a: number, b: number) => (t[a + 1] - y) * (t[b + 2] - z) - (t[a + 2] - z) * (t[b + 1] - y);
  const [u, v, w] = [side(3, 6), side(6, 0), side(0, 3)];
  return u > 0 === v > 0 && v > 0 === w > 0 ? (u * t[0] + v * t[3] + w * t[6]) / (u + v + w) : NaN;
}

/**
 * Fills a field with the distance to a closed mesh, negative inside it and cut off at ±`width` Å. Time is linear in the
 * triangles. A node is inside if a ray to it along x has crossed the mesh an odd number of times.
 */
export function signedDistance(mesh: TriangleMesh, field: Field, width: number): Field {
  const fault = meshFault(mesh);
  if (fault) throw new InputError(`a signed distance needs a closed mesh, but ${fault}`);
  const { values, origin, spacing } = field;
  const { data, shape, stride } = values;
  const reach = width / spacing;
  const flips = new Uint8Array(data.length);
  const [t, normal] = [new Float64Array(9), new Float64Array(3)];
  data.fill(reach * reach);
  for (let triangle = 0; 3 * triangle < mesh.triangles.length; triangle++) {
    for (let at = 0; at < 9; at++)
      t[at] =
        (mesh.positions[3 * mesh.triangles[3 * triangle + Math.floor(at / 3)] + (at % 3)] - origin[at % 3]) / spacing;
    const area = triangleArea(mesh, triangle, normal);
    for (let k = 0; k < 3; k++) normal[k] /= area || 1;
    const low = [0, 1, 2].map((k) => Math.max(0, Math.floor(Math.min(t[k], t[3 + k], t[6 + k]) - reach)));
    const high = [0, 1, 2].map((k) => Math.min(shape[k] - 1, Math.max(t[k], t[3 + k], t[6 + k]) + reach));
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        const row = j * stride[1] + k * stride[2];
        for (let i = low[0]; i <= high[0]; i++) data[row + i] = Math.min(data[row + i], distance2(i, j, k, t, normal));
        const beyond = Math.max(0, Math.ceil(crossing(j + ASIDE[0], k + ASIDE[1], t)));
        if (beyond < shape[0]) flips[row + beyond] ^= 1;
      }
    }
  }
  for (let node = 0, inside = 0; node < data.length; node++) {
    inside = (node % shape[0] === 0 ? 0 : inside) ^ flips[node];
    data[node] = (inside ? -spacing : spacing) * Math.sqrt(data[node]);
  }
  return field;
}
