import { describeAtom, inChunks, InputError } from '@solvkit/core';
import type { Balls, CavitySolute, Electrolyte, MoleculeSolute, Steps } from '@solvkit/core';
import { BallIndex, createFlags, Ellipsoid, grow, markBalls } from '@solvkit/geometry';
import type { Grid, NodeFlags, Point, Solid } from '@solvkit/geometry';
import { excludedSurfaceSteps } from '@solvkit/surface';
import type { ExcludedSurface, GridMap } from '@solvkit/surface';
import { sampleDistribution } from '../objects/distributions';
import { Scene } from '../objects/scene';
import { dot, triple } from '../objects/vectors';
import { SOLUTE, SOLVENT } from './regions';
import type { Regions } from './regions';
import { multipoleSource } from './sources';
import type { Sources } from './sources';

export type GridSolute = MoleculeSolute | CavitySolute;

/** The shape of a solute, whatever its kind. */
interface Shape {
  readonly regions: Regions;
  /** The permittivities of the regions from 2 on. */
  readonly others: readonly number[];
  /** The radius of the sharpest groove that the surface may have, in Å: the probe's, or infinite if it is convex. */
  readonly groove: number;
  /** The share of its atoms that overlap another. */
  readonly bonded: number;
  /** A molecule's surface, with the balls that it wraps; none if there are objects. */
  readonly molecule?: { readonly surface: ExcludedSurface; readonly balls: Balls };
  /** The nearest point of the surface to a point close to it; not known if there are objects. */
  readonly project?: (point: Point) => Point;
  /** How far an atom's charge is from the solvent in Å, roughly. Throws an `InputError` if it is in the solvent. */
  depthOf(atom: number): number;
  /** The nodes that ions of this radius cannot reach, beside those outside the solvent. */
  ionFree(grid: Grid, ionRadius: number): Steps<NodeFlags>;
  /** For a molecule without objects: its nodes, its cut edges and, given a radius, `ionFree`, all faster. */
  readonly map?: (grid: Grid, ionRadius: number | undefined, threads?: number) => Steps<GridMap>;
}

/** What the grid solver needs to know of a solute. */
export interface SoluteModel extends Shape {
  readonly solute: GridSolute;
  /** The permittivity of each region. */
  readonly dielectrics: readonly number[];
  /** The atoms that have a charge, in the order of the sources, and the depth of each. */
  readonly charged: readonly number[];
  readonly depths: Float64Array;
  /** Whether every source is a point in the solute's own dielectric. */
  readonly enclosed: boolean;
  /** The sources, with distributions sampled for a grid of this spacing. */
  sourcesAt(spacing: number): Sources;
}

/** Charges that their atoms' spheres alone put deeper than this, in Å, need no closer look. */
const DEEP = 0.7;

/** Smaller charges, in e, count as none: their squares are lost in single precision. */
const LEAST_CHARGE = 1e-12;

const regionsOf = (solid: Solid): Regions => ({
  regionAt: (point) => Number(solid.contains(point)),
  crossing: (a, b) => solid.crossing(a, b),
  classify: (grid) => solid.classify(grid),
});

function cavityShape({ semiAxes, positions }: CavitySolute): Shape {
  const solid = new Ellipsoid(semiAxes);
  const levelAt = (point: Point) => Math.hypot(...semiAxes.map((semiAxis, k) => point[k] / semiAxis));
  const slopeAt = (point: Point) => triple((k) => point[k] / semiAxes[k] ** 2 / levelAt(point));
  const newtonStep = (point: Point) => {
    const slope = slopeAt(point);
    const length = (1 - levelAt(point)) / dot(slope, slope);
    return Number.isFinite(length) ? triple((k) => point[k] + length * slope[k]) : [semiAxes[0], 0, 0];
  };
  return {
    regions: regionsOf(solid),
    others: [],
    groove: Infinity,
    bonded: 0,
    project: (point) => newtonStep(newtonStep(point)),
    depthOf(charge) {
      const point = positions.subarray(3 * charge, 3 * charge + 3);
      if (!(levelAt(point) < 1)) throw new InputError(`charge ${charge} is not inside the cavity`);
      // To the tangent plane where the ray from the centre through the charge leaves.
      return Math.min((1 - levelAt(point)) / Math.hypot(...slopeAt(point)) || Infinity, ...semiAxes);
    },
    ionFree: (grid, ionRadius) => solid.classify(grid, ionRadius),
  };
}

/** From an even sample of the atoms. */
function bondedShare({ positions, radii }: Balls, index: BallIndex): number {
  const sample = index.order.filter((_, i) => i % Math.ceil(index.order.length / 100) === 0);
  const overlaps = (atom: number) =>
    index.search(positions[3 * atom], positions[3 * atom + 1], positions[3 * atom + 2], radii[atom]).count > 1;
  return sample.filter(overlaps).length / Math.max(1, sample.length);
}

function* moleculeShape(molecule: MoleculeSolute, soluteDielectric: number): Steps<Shape> {
  const { objects = [], positions } = molecule;
  const probe = molecule.surface === 'ses' ? molecule.probe : 0;
  const skin = molecule.surface === 'sas' ? molecule.probe : 0;
  const balls = grow(molecule, skin);
  const bare = (molecule.objects ?? molecule.distributions) && !balls.radii.some((radius) => radius > 0);
  const surface = bare ? undefined : yield* excludedSurfaceSteps(balls, { probe });
  const own = objects.map(({ dielectric }) => dielectric ?? soluteDielectric);
  const others = [...new Set(own)].filter((dielectric) => dielectric !== soluteDielectric);
  const labels = own.map((dielectric) => others.indexOf(dielectric) + 2);
  const alone = objects.length === 0 ? surface : undefined;
  const scene = alone ? undefined : yield* Scene.build({ atoms: balls, surface, objects, labels, probe, skin });
  const index = new BallIndex(balls);
  return {
    regions: scene ?? regionsOf(alone as Solid),
    others,
    groove: probe,
    bonded: bondedShare(balls, index),
    molecule: alone && { surface: alone, balls },
    map:
      alone &&
      ((grid, ionRadius, threads) =>
        alone.mapGrid(grid, { threads, others: ionRadius === undefined ? undefined : grow(molecule, ionRadius) })),
    project: alone && ((point) => alone.nearest(point).point),
    depthOf(atom) {
      if (balls.radii[atom] >= DEEP) return balls.radii[atom];
      const point = positions.subarray(3 * atom, 3 * atom + 3);
      const { count, offsets } = index.search(point[0], point[1], point[2], 0);
      let depth = 0;
      for (let at = 0; at < 4 * count; at += 4)
        depth = Math.max(depth, offsets[at + 3] - Math.hypot(offsets[at], offsets[at + 1], offsets[at + 2]));
      if (depth < DEEP && surface) depth = -surface.nearest(point).distance;
      if (depth > 1e-9) return depth;
      // In an object the depth is not known, and a second grid shows the error.
      if (scene && scene.regionAt(point) !== SOLVENT) return Infinity;
      throw new InputError(
        `${describeAtom(molecule, atom)} has a charge but is not inside the solute; give it a larger radius`,
      );
    },
    *ionFree(grid, ionRadius) {
      const [flags, barred] = [createFlags(grid), grow(molecule, ionRadius)];
      yield* inChunks('mapping the ions', barred.radii.length, 256, (begin, end) =>
        markBalls(grid, flags, 1, barred, begin, end),
      );
      if (scene) yield* scene.markNear(grid, flags, ionRadius);
      return flags;
    },
  };
}

function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

const THIN = ['point', 'line', 'ring'];

/** Throws an `InputError` if an atom's charge or a multipole is in the solvent. */
export function* modelSolute(solute: GridSolute, medium: Electrolyte): Steps<SoluteModel> {
  const { positions, charges } = solute;
  if (!charges) throw new InputError('the atoms have no charges');
  const shape = solute.kind === 'cavity' ? cavityShape(solute) : yield* moleculeShape(solute, medium.soluteDielectric);
  const dielectrics = [medium.solventDielectric, medium.soluteDielectric, ...shape.others];
  const dielectricAt = (point: Point) => dielectrics[shape.regions.regionAt(point)];
  const charged = [...charges.keys()].filter((atom) => Math.abs(charges[atom]) > LEAST_CHARGE);
  const depths = Float64Array.from(charged, (atom) => shape.depthOf(atom));
  const place = (atom: number) => positions.subarray(3 * atom, 3 * atom + 3);
  const atoms = {
    positions: concatenate(charged.map(place)),
    charges: charged.map((atom) => charges[atom]),
    dielectrics: charged.map((atom, i) => (depths[i] < Infinity ? dielectrics[SOLUTE] : dielectricAt(place(atom)))),
  };
  const multipoles = (solute.multipoles ?? []).map((multipole, i) => {
    if (shape.regions.regionAt(multipole.position) === SOLVENT)
      throw new InputError(`solute.multipoles[${i}] is not inside the solute`);
    return multipoleSource(multipole, dielectricAt(multipole.position));
  });
  const distributions = (solute.kind === 'molecule' && solute.distributions) || [];

  function sourcesAt(spacing: number): Sources {
    const clouds = distributions.map((distribution) => {
      const cloud = sampleDistribution(distribution, spacing);
      // Points and lines have no finite energy of their own, so their reference is the dielectric round them.
      const local = (_: number, i: number) => dielectricAt(cloud.positions.subarray(3 * i, 3 * i + 3));
      return {
        ...cloud,
        dielectrics: cloud.charges.map(THIN.includes(distribution.shape) ? local : () => dielectrics[SOLUTE]),
      };
    });
    const all = (column: keyof typeof atoms) => concatenate([atoms, ...clouds].map((part) => part[column]));
    const sources = { positions: all('positions'), charges: all('charges'), dielectrics: all('dielectrics') };
    const radii = sources.charges.map((_, i) => (solute.kind === 'molecule' && solute.radii[charged[i]]) || 0);
    return { ...sources, radii, firstSample: charged.length, blur: spacing / 2, multipoles };
  }
  const references = [...atoms.dielectrics, ...multipoles.map(({ dielectric }) => dielectric)];
  const enclosed = distributions.length === 0 && references.every((own) => own === dielectrics[SOLUTE]);
  return { ...shape, solute, dielectrics, charged, depths, enclosed, sourcesAt };
}
