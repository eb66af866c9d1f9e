// A solute's surfaces, meshed at any size.
import { checkAtoms, describeAtom, InputError } from '@solvkit/core';
import type { Balls, CavitySolute, Electrolyte, MoleculeSolute, Steps } from '@solvkit/core';
import { BallIndex, grow } from '@solvkit/geometry';
import type { OrientedMesh } from '@solvkit/geometry';
import { excludedSurfaceSteps, meshSurfaceSteps } from '@solvkit/surface';
import type { ExcludedSurface } from '@solvkit/surface';
import { longestEdge, unitNodes } from '../forecast';
import type { Body } from '../forecast';
import { ellipsoidMesh } from './meshes';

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
  /** About how many nodes the dielectric boundary has at this edge length. */
  nodes(edgeLength: number): number;
  mesh(edgeLength: number): Steps<Boundary>;
}

/** The rule's error for a charge grows as the cube of the edge over its depth, and is about 1% at this ratio. */
const EDGE_PER_DEPTH = 0.9;

/** The depth that, were it every charge's, would give the same relative error in the sum of their own energies. */
function effectiveDepth(depths: Float64Array, charges: Float64Array): number {
  const moment = (power: number) =>
    depths.reduce((sum, depth, i) => (charges[i] ? sum + charges[i] ** 2 / depth ** power : sum), 0);
  return Math.cbrt(moment(1) / moment(4)) || Infinity;
}

export const outsideError = (solute: Body, atom: number): InputError =>
  new InputError(
    `the charge of ${solute.kind === 'molecule' ? describeAtom(solute, atom) : `row ${atom}`} is not inside the solute`,
  );

/** A charge less deep than this in every ball, in Å, may lie deeper under a re-entrant patch. */
const SHALLOW = 0.3;

const probeOf = ({ surface, probe }: MoleculeSolute) => (surface === 'ses' ? probe : 0);

/** Lower bounds on the charges' depths, in Å: that in the ball where each is deepest, or else the true one. */
function* depthsInMolecule(solute: MoleculeSolute, charges: Float64Array): Steps<Float64Array> {
  const { positions: p } = solute;
  const index = new BallIndex(solute);
  const depths = new Float64Array(charges.length);
  let surface: ExcludedSurface | undefined;
  for (let atom = 0; atom < charges.length; atom++) {
    if (charges[atom] === 0) continue;
    const { count, offsets } = index.search(p[3 * atom], p[3 * atom + 1], p[3 * atom + 2], 0);
    for (let at = 0; at < 4 * count; at += 4)
      depths[atom] = Math.max(
        depths[atom],
        offsets[at + 3] - Math.hypot(offsets[at], offsets[at + 1], offsets[at + 2]),
      );
    if (depths[atom] > SHALLOW) continue;
    surface ??= yield* excludedSurfaceSteps(solute, { probe: probeOf(solute) });
    depths[atom] = -surface.nearest(p.subarray(3 * atom, 3 * atom + 3)).distance;
    if (!(depths[atom] > 1e-9)) throw outsideError(solute, atom);
  }
  return depths;
}

function depthsInCavity(solute: CavitySolute, charges: Float64Array): Float64Array {
  const { positions, semiAxes } = solute;
  return charges.map((charge, i) => {
    const level = Math.hypot(...semiAxes.map((axis, k) => positions[3 * i + k] / axis));
    if (!(level < 1) && charge !== 0) throw outsideError(solute, i);
    return (1 - level) * Math.min(...semiAxes);
  });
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

/** @param charges those whose fields the meshes must resolve. Each must lie inside the solute */
export function* mesherOf(solute: Body, medium: Electrolyte, charges: Float64Array): Steps<Mesher> {
  checkAtoms(solute);
  if (solute.kind === 'molecule' && !solute.radii.some((radius) => radius > 0))
    throw new InputError('no atom has a radius, so there is no surface');
  const depths = solute.kind === 'cavity' ? depthsInCavity(solute, charges) : yield* depthsInMolecule(solute, charges);
  const unit = unitNodes(solute);
  return {
    coarsest: Math.min(longestEdge(solute), EDGE_PER_DEPTH * effectiveDepth(depths, charges)),
    nodes: (edgeLength) => unit / edgeLength ** 2,
    mesh: (edgeLength) => meshBody(solute, medium, edgeLength),
  };
}
