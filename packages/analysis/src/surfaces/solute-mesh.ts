// A surface to look at, for any kind of solute.
import { NotApplicableError } from '@solvkit/core';
import type { MeshArtifact, Solute, Steps } from '@solvkit/core';
import { meshSurfaceSteps } from '@solvkit/surface';

/** A mesh has about this many vertices in the square of its edge. */
const PER_SQUARE = 1.2;
/** About how much surface a protein has for each atom, in Å². */
const AREA_PER_ATOM = 5;
/** The usual edge on a molecule, in Å, and the shortest on a sphere of radius 1. */
const EDGE = { molecule: 0.7, sphere: 0.06 };
/** Vertices lie this share outside a sphere or an ellipsoid, so that no method takes them for points inside it. */
const CLEARANCE = 1e-6;

interface Body {
  readonly centre: ArrayLike<number>;
  readonly semiAxes: readonly number[];
}

function* meshBodies(bodies: readonly Body[], vertices: number): Steps<MeshArtifact> {
  const edgeLength = Math.max(EDGE.sphere, Math.sqrt((4 * Math.PI * PER_SQUARE * bodies.length) / vertices));
  const ball = { positions: new Float64Array(3), radii: Float64Array.of(1) };
  const unit = yield* meshSurfaceSteps(ball, { probe: 0, surface: 'vdw', edgeLength });
  const size = unit.positions.length;
  const [positions, normals] = [0, 1].map(() => new Float64Array(size * bodies.length));
  const triangles = new Uint32Array(unit.triangles.length * bodies.length);
  for (const [b, { centre, semiAxes }] of bodies.entries()) {
    for (let at = 0; at < size; at += 3) {
      const gradient = semiAxes.map((axis, k) => unit.normals[at + k] / axis);
      for (let k = 0; k < 3; k++) {
        positions[b * size + at + k] = centre[k] + (1 + CLEARANCE) * semiAxes[k] * unit.normals[at + k];
        normals[b * size + at + k] = gradient[k] / Math.hypot(...gradient);
      }
    }
    triangles.set(
      unit.triangles.map((vertex) => vertex + (b * size) / 3),
      b * unit.triangles.length,
    );
  }
  return { kind: 'mesh', positions, normals, triangles };
}

/**
 * The dielectric boundary of a molecule, a cavity or spheres. Only a molecule's mesh has `atoms`.
 *
 * @param vertices the mesh is made coarser than usual if that keeps it to about this many
 */
export function* meshSolute(solute: Solute, vertices = 3e5): Steps<MeshArtifact> {
  if (solute.kind === 'cavity') return yield* meshBodies([{ centre: [0, 0, 0], semiAxes: solute.semiAxes }], vertices);
  if (solute.kind === 'spheres') {
    const { positions, radii } = solute.spheres;
    const bodies = Array.from(radii, (r, i) => ({ centre: positions.subarray(3 * i), semiAxes: [r, r, r] }));
    return yield* meshBodies(bodies, vertices);
  }
  const { probe, surface, radii } = solute;
  if (radii.length === 0) throw new NotApplicableError('there are no atoms to make a surface of');
  const edgeLength = Math.max(EDGE.molecule, Math.sqrt((PER_SQUARE * AREA_PER_ATOM * radii.length) / vertices));
  return yield* meshSurfaceSteps(solute, { probe, surface, edgeLength });
}
