// A user's own meshes in place of the solute's surfaces.
import { InputError } from '@solvkit/core';
import type { Electrolyte, Steps } from '@solvkit/core';
import type { OrientedMesh } from '@solvkit/geometry';
import type { Body } from '../forecast';
import { enclosed } from '../fields/potentials';
import type { Mesher } from './boundary';
import { checkedMesh, subdivided } from './meshes';
import type { GivenMesh } from './meshes';
import { nodesOf, spacingOf } from './nodes';
import { outsideError } from './sizing';

export interface GivenMeshes {
  /** The dielectric boundary, in place of the solute's own. */
  readonly mesh?: GivenMesh;
  /** With `mesh`, the outer edge of the ion-free layer. */
  readonly layerMesh?: GivenMesh;
}

/** Finer meshes come from cutting each triangle into four. */
export function* givenMesher(
  solute: Body,
  medium: Electrolyte,
  given: GivenMesh,
  givenLayer?: GivenMesh,
): Steps<Mesher> {
  if (medium.ionRadius > 0 && !givenLayer)
    throw new InputError('with a mesh of your own, an ion-free layer needs a mesh of its outer edge too');
  const mesh = checkedMesh(given, 'the mesh');
  const layer = givenLayer && medium.kappa > 0 ? checkedMesh(givenLayer, "the layer's mesh") : undefined;
  const nodes = nodesOf(mesh);
  const stray = (yield* enclosed(nodes, solute.positions)).findIndex(
    (inside, i) => !inside && Boolean(solute.charges?.[i]),
  );
  if (stray >= 0) throw outsideError(solute, stray);
  const exposed = layer ? (yield* enclosed(nodesOf(layer), mesh.positions)).indexOf(0) : -1;
  if (exposed >= 0)
    throw new InputError(
      `the layer's mesh does not enclose the mesh, at ${mesh.positions.subarray(3 * exposed, 3 * exposed + 3).join(', ')}`,
    );

  const coarsest = spacingOf(nodes);
  const cuts = (edgeLength: number) => Math.max(0, Math.ceil(Math.log2(coarsest / edgeLength) - 1e-6));
  const cut = (whole: OrientedMesh, times: number): OrientedMesh =>
    times > 0 ? cut(subdivided(whole), times - 1) : whole;
  return {
    coarsest,
    order: 2,
    nodes: (edgeLength) => nodes.weights.length * 4 ** cuts(edgeLength),
    *mesh(edgeLength) {
      yield { stage: 'dividing the mesh', fraction: 0 };
      return {
        dielectric: { mesh: cut(mesh, cuts(edgeLength)) },
        layer: layer && { mesh: cut(layer, cuts(edgeLength)) },
      };
    },
  };
}
