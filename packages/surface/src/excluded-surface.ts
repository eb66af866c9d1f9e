import { finish, InputError, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { boundsOf } from '@solvkit/geometry';
import type { Grid, Point, Solid } from '@solvkit/geometry';
import { traceRegion } from './accessible';
import { classifyNodes } from './classify';
import { CrossingFinder } from './crossing';
import { mapGrid } from './grid-map';
import type { GridMap, GridMapOptions } from './grid-map';
import { nearestPoint } from './nearest';
import type { SurfacePoint } from './nearest';
import { Projector } from './projector';

export interface SurfaceOptions {
  /** In Å; 1.4 if unset. With 0, the surface is the van der Waals surface. */
  readonly probe?: number;
}

/** The solute: all that no probe can cover without overlapping an atom. Voids that can hold the probe are solvent. */
export interface ExcludedSurface extends Solid {
  /** The nearest point of the surface, from either side. */
  nearest(point: Point): SurfacePoint;
  /**
   * Writes the nearest point of the surface to `foot`, and the unit normal there, into the solvent, to `normal`. On a
   * crease it is the normal of one side. It allocates nothing, but near creases.
   */
  project(point: Point, foot: Float64Array, normal: Float64Array): void;
  /**
   * The distance from a point to the nearest place where the probe's centre can be, which is written to `centre`.
   * Infinite if that is farther than `reach`.
   */
  nearestProbe(point: Point, reach: number, centre: Float64Array): number;
  /** `classify`, and the `crossing` of every edge that the surface cuts, several times faster and on threads. */
  mapGrid(grid: Grid, options?: GridMapOptions): Steps<GridMap>;
}

function load(point: Point, into: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) into[axis] = point[axis];
  if (Math.abs(into[0]) + Math.abs(into[1]) + Math.abs(into[2]) < 1e100) return into;
  throw new InputError(`[${into.join(', ')}] is not a point`);
}

/** `excludedSurface`, in steps that can be watched and cancelled. */
export function* excludedSurfaceSteps(
  atoms: Balls,
  { probe = SOLUTE_FIELDS.probe.default }: SurfaceOptions = {},
): Steps<ExcludedSurface> {
  const region = yield* traceRegion(atoms, probe);
  const projector = new Projector(region);
  const crossings = new CrossingFinder(region);
  const [a, b, scratch] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  const contains = (point: Point) => region.distance(load(point, a), probe, scratch) > probe;
  const bounds = boundsOf(atoms);
  function crossing(inside: Point, outside: Point): number {
    const fraction = crossings.find(load(inside, a), load(outside, b));
    // No entry is found when an end only grazes the solvent.
    return fraction <= 1 ? fraction : Number(nearestPoint(region, a).distance < -1e-7);
  }
  return {
    bounds,
    contains,
    crossing,
    mapGrid: (grid, options = {}) => mapGrid(region, { bounds, crossing }, grid, options),
    nearest: (point) => nearestPoint(region, load(point, a)),
    project: (point, foot, normal) => projector.project(load(point, foot), normal),
    nearestProbe: (point, reach, centre) => region.distance(load(point, a), reach, centre),
    classify: (grid) => classifyNodes(region, grid),
  };
}

/**
 * The exact solvent-excluded surface of the atoms, as queries. Nothing is sampled or meshed: every answer comes from
 * the arcs and vertices of the power diagram. Building it takes linear time, and a query near it constant time.
 */
export function excludedSurface(atoms: Balls, options?: SurfaceOptions): ExcludedSurface {
  return finish(excludedSurfaceSteps(atoms, options));
}
