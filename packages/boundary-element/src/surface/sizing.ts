// How fine a mesh must be, and where.
import { checkAtoms, describeAtom, InputError, NotApplicableError } from '@solvkit/core';
import type { Balls, CavitySolute, MoleculeSolute, Steps } from '@solvkit/core';
import { BallIndex, grow } from '@solvkit/geometry';
import { excludedSurfaceSteps } from '@solvkit/surface';
import type { ExcludedSurface } from '@solvkit/surface';
import { longestEdge } from '../forecast';
import type { Body } from '../forecast';
import { LEAST_SHARE } from './graded';
import type { Grading } from './graded';
import { rowsAt } from './nodes';

export interface Sizing {
  /** The longest usual edge, in Å, at which answers have begun to converge. */
  readonly coarsest: number;
  /** What is left to grading, for that edge or a shorter one. At each point the least of them holds. */
  gradings(coarsest: number): Grading[];
}

/** The rule's error for a charge grows as the cube of the edge over its depth, and is about 1% at this ratio. */
const EDGE_PER_DEPTH = 0.9;

/** The depth that, were it every charge's, would give the same relative error in the sum of their own energies. */
function effectiveDepth(depths: Float64Array, charges: Float64Array): number {
  const moment = (power: number) =>
    depths.reduce((sum, depth, i) => (charges[i] ? sum + charges[i] ** 2 / depth ** power : sum), 0);
  return Math.cbrt(moment(1) / moment(4)) || Infinity;
}

const chargeName = (solute: Body, atom: number) =>
  `the charge of ${solute.kind === 'molecule' ? describeAtom(solute, atom) : `row ${atom}`}`;

export const outsideError = (solute: Body, atom: number): InputError =>
  new InputError(`${chargeName(solute, atom)} is not inside the solute`);

/** A charge less deep than this in every ball, in Å, may lie deeper under a re-entrant patch. */
const SHALLOW = 0.3;

export const probeOf = ({ surface, probe }: MoleculeSolute) => (surface === 'ses' ? probe : 0);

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

/** The distance from a point to the nearest of the balls, in Å, or `reach` if that is less. */
function gapTo(balls: Balls, reach: number): (x: number, y: number, z: number) => number {
  const index = new BallIndex(grow(balls, reach));
  return (x, y, z) => {
    const { count, offsets: o } = index.search(x, y, z, 0);
    let beyond = 0;
    for (let at = 0; at < 4 * count; at += 4)
      beyond = Math.min(beyond, Math.sqrt(o[at] ** 2 + o[at + 1] ** 2 + o[at + 2] ** 2) - o[at + 3]);
    return reach + beyond;
  };
}

/** For shallow charges the whole mesh is made finer by at most this. Beyond it, the mesh is finer over them alone. */
const MOST_EVEN_REFINEMENT = { molecule: 2, cavity: 2.5 };
/** A charge that is less deep than this share of what the usual edge resolves gets finer edges over it. */
const UNRESOLVED = 0.6;
/** Those edges, over their distance from the charge. A graded mesh is less regular than an even one, so they are short. */
const GRADED_EDGE_PER_DEPTH = 0.25;

function overShallow(solute: Body, charges: Float64Array, depths: Float64Array, coarsest: number): Grading[] {
  const isShallow = (i: number) => charges[i] !== 0 && EDGE_PER_DEPTH * depths[i] < UNRESOLVED * coarsest;
  const shallow = [...charges.keys()].filter(isShallow);
  const resolved = coarsest / GRADED_EDGE_PER_DEPTH;
  if (shallow.length === 0) return [];
  const lost = shallow.find((i) => depths[i] < LEAST_SHARE * resolved);
  if (lost !== undefined)
    throw new NotApplicableError(
      `${chargeName(solute, lost)} is only ${depths[lost].toPrecision(2)} Å under the surface, and no mesh resolves less than ${(LEAST_SHARE * resolved).toPrecision(2)} Å`,
    );
  const gap = gapTo(
    { positions: rowsAt(solute.positions, shallow), radii: new Float64Array(shallow.length) },
    resolved,
  );
  return [(x, y, z) => gap(x, y, z) / resolved];
}

/** @param charges those whose fields the meshes must resolve. Each must lie inside the solute */
export function* sizingFor(solute: Body, charges: Float64Array): Steps<Sizing> {
  checkAtoms(solute);
  if (solute.kind === 'molecule' && !solute.radii.some((radius) => radius > 0))
    throw new InputError('no atom has a radius, so there is no surface');
  const depths = solute.kind === 'cavity' ? depthsInCavity(solute, charges) : yield* depthsInMolecule(solute, charges);
  const longest = longestEdge(solute);
  const resolving = EDGE_PER_DEPTH * effectiveDepth(depths, charges);
  const coarsest = Math.min(longest, Math.max(resolving, longest / MOST_EVEN_REFINEMENT[solute.kind]));
  return { coarsest, gradings: (edge) => overShallow(solute, charges, depths, edge) };
}

/** Edges have this share of their usual length within `near` Å of both parts, and all of it from `far` Å. */
const INTERFACE = { share: 0.5, near: 2.5, far: 5 };

/** The surface changes on binding only where it is near both parts, and there errors do not cancel. */
export function interfaceGrading(first: Balls, second: Balls): Grading {
  const { share, near, far } = INTERFACE;
  const [toFirst, toSecond] = [gapTo(first, far), gapTo(second, far)];
  return (x, y, z) => {
    const gap = toFirst(x, y, z);
    return gap < far ? share + ((1 - share) * (Math.max(gap, toSecond(x, y, z), near) - near)) / (far - near) : 1;
  };
}
