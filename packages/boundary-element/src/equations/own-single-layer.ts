// The singular integral of the single layer: what a node's own patch adds to the sum over the other nodes.
//
// Round a node with normal n, take the field F = curl(χ(r)·n × d/r), where d leads from the node and χ falls smoothly
// from 1 to 0 within a few edges. Its flux through any closed surface is exactly zero, however the surface curves or
// folds, and near the node that flux's density is 1/r. So the sum over the other nodes falls short of zero by just what
// the rule misses of 1/r. Being local, this takes in none of the errors of distant or coarser parts of the mesh.
import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import type { Found } from '@solvkit/geometry';
import { sideOf, spacingOf } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';
import { closeReach, softInverse } from './close-pairs';

/** Where χ ends, in sides of the node. */
const WINDOW = 5;
/** A node's single layer on itself in an even, flat mesh, over its side: a lattice sum. */
const EVEN_SELF = 3.921 / (4 * Math.PI);

/** With s = r/reach, dχ/ds = −STEEPNESS·(1 − s²)⁶. Then 1 − χ is odd in r, and all of F but its 1/r is smooth. */
const STEEPNESS = 3003 / 1024;

/** The mean of (1 − s²)⁶ from 0 to s, for t = s². */
const meanSlope = (t: number) => 1 + t * (-2 + t * (3 + t * (-20 / 7 + t * (5 / 3 + t * (-6 / 11 + t / 13)))));

/** Through all the nodes, less the 1/r of the node itself. */
function flux({ normals: n, weights }: Nodes, node: number, reach: number, { count, balls, offsets }: Found): number {
  const [nx, ny, nz] = [n[3 * node], n[3 * node + 1], n[3 * node + 2]];
  const ownReach = closeReach(weights[node], 0);
  const slope = STEEPNESS / reach;
  let sum = -2 * slope * weights[node];
  for (let hit = 0; hit < count; hit++) {
    const other = balls[hit];
    const x = offsets[4 * hit];
    const y = offsets[4 * hit + 1];
    const z = offsets[4 * hit + 2];
    const r2 = x * x + y * y + z * z;
    if (other === node || r2 >= reach * reach) continue;
    const r = Math.sqrt(r2);
    const parallel = nx * n[3 * other] + ny * n[3 * other + 1] + nz * n[3 * other + 2];
    const radial =
      r2 > 0 ? ((nx * x + ny * y + nz * z) * (n[3 * other] * x + n[3 * other + 1] * y + n[3 * other + 2] * z)) / r2 : 0;
    const t = r2 / (reach * reach);
    const cube = (1 - t) * (1 - t) * (1 - t);
    const close = ownReach + closeReach(weights[other], 0);
    const singular =
      r < close ? parallel * softInverse(r, close) + (radial * r2) / close ** 3 : (parallel + radial) / r;
    sum +=
      weights[other] * (singular - slope * (meanSlope(t) * (parallel + radial) + cube * cube * (parallel - radial)));
  }
  return sum;
}

/** In Å, for each node. */
export function* ownSingleLayer(nodes: Nodes): Steps<Float64Array> {
  const { positions: p, weights } = nodes;
  const index = new BallIndex({ positions: p, radii: new Float64Array(weights.length).fill(spacingOf(nodes)) });
  const singles = new Float64Array(weights.length);
  yield* inChunks('integrating singularities', weights.length, 4096, (begin, end) => {
    for (const node of index.order.subarray(begin, end)) {
      const side = sideOf(weights[node]);
      const reach = WINDOW * side;
      const found = index.search(p[3 * node], p[3 * node + 1], p[3 * node + 2], reach);
      // On a crease, where no normal is right, the rule can give a value that would make the layer indefinite.
      singles[node] = Math.max(-flux(nodes, node, reach, found), 0.5 * EVEN_SELF * side);
    }
  });
  return singles;
}
