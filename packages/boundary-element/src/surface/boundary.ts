// A solute's surfaces, meshed at any size.
import type { Balls, Electrolyte, Steps } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import type { OrientedMesh, Projection } from '@solvkit/geometry';
import { excludedSurfaceSteps, meshSurfaceSteps } from '@solvkit/surface';
import { unitNodes } from '../forecast';
import type { Body } from '../forecast';
import { graded } from './graded';
import { ellipsoidMesh, ontoEllipsoid } from './meshes';
import { probeOf, sizingFor } from './sizing';
import type { Sizing } from './sizing';

/** A mesh, and if it is the excluded surface of balls, those balls and their probe. */
export interface Sheet {
  readonly mesh: OrientedMesh;
  readonly source?: { readonly balls: Balls; readonly probe: number };
}

export interface Boundary {
  readonly dielectric: Sheet;
  /** The outer edge of the ion-free layer, if there is one. */
  readonly layer?: Sheet;
}

export interface Mesher {
  /** The longest edge, in Å, at which answers have begun to converge. */
  readonly coarsest: number;
  /** The error falls at least as the edge to this power. */
  readonly order: number;
  /** About how many nodes the dielectric boundary has at this edge length. */
  nodes(edgeLength: number): number;
  mesh(edgeLength: number): Steps<Boundary>;
}

/** The layer's edge carries a field that is smooth and weak, so it may be coarser; but not much coarser than it is far. */
const layerEdge = (edgeLength: number, { ionRadius }: Electrolyte) =>
  Math.max(edgeLength, Math.min(2 * edgeLength, Math.sqrt(edgeLength * ionRadius)));

function* sheetOf(balls: Balls, probe: number, edgeLength: number): Steps<Sheet> {
  const { positions, radii } = balls;
  return { mesh: yield* meshSurfaceSteps({ positions, radii }, { probe, edgeLength }), source: { balls, probe } };
}

function* meshBody(solute: Body, medium: Electrolyte, edgeLength: number): Steps<Boundary> {
  const { ionRadius } = medium;
  if (solute.kind === 'cavity') {
    const layer =
      ionRadius > 0 ? { mesh: ellipsoidMesh(solute.semiAxes, layerEdge(edgeLength, medium), ionRadius) } : undefined;
    return { dielectric: { mesh: ellipsoidMesh(solute.semiAxes, edgeLength) }, layer };
  }
  const probe = probeOf(solute);
  const dielectric = yield* sheetOf(solute, probe, edgeLength);
  if (ionRadius === 0) return { dielectric };
  return {
    dielectric,
    layer: yield* sheetOf(grow(solute, ionRadius), Math.max(0, probe - ionRadius), layerEdge(edgeLength, medium)),
  };
}

/** Small ions would touch the re-entrant surface, where the layer would have no thickness to mesh. */
export function layerWarnings(solute: Body, { ionRadius }: Electrolyte): string[] {
  if (solute.kind !== 'molecule' || !(ionRadius > 0 && ionRadius < probeOf(solute))) return [];
  return [
    `the ions are smaller than the probe, so boundary elements keep them ${ionRadius} Å from the whole excluded surface, crevices included`,
  ];
}

/** A probe smaller than this, in Å, leaves crevices that are narrower than usual edges. */
const SHARP = 0.5;

function* projectionOf(solute: Body): Steps<Projection> {
  if (solute.kind === 'cavity') return ontoEllipsoid(solute.semiAxes);
  const surface = yield* excludedSurfaceSteps(solute, { probe: probeOf(solute) });
  return (point, normal) => (surface.project(point, point, normal), true);
}

export function mesherWith(solute: Body, medium: Electrolyte, sizing: Sizing): Mesher {
  const { coarsest } = sizing;
  const gradings = sizing.gradings(coarsest);
  const unit = unitNodes(solute);
  let project: Projection | undefined;
  return {
    coarsest,
    // The crevices between bare atoms are sharp, and every mesh rounds them off.
    order: solute.kind === 'molecule' && probeOf(solute) < SHARP ? 1 : 2,
    nodes: (edgeLength) => unit / edgeLength ** 2,
    *mesh(edgeLength) {
      const { dielectric, layer } = yield* meshBody(solute, medium, edgeLength);
      if (gradings.length === 0) return { dielectric, layer };
      project ??= yield* projectionOf(solute);
      return {
        dielectric: { ...dielectric, mesh: yield* graded(dielectric.mesh, edgeLength, gradings, project) },
        layer,
      };
    },
  };
}

/** @param charges those whose fields the meshes must resolve. Each must lie inside the solute */
export function* mesherOf(solute: Body, medium: Electrolyte, charges: Float64Array): Steps<Mesher> {
  return mesherWith(solute, medium, yield* sizingFor(solute, charges));
}
