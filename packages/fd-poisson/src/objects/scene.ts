import { inChunks } from '@solvkit/core';
import type { Balls, DielectricObject, Steps } from '@solvkit/core';
import { BallIndex, createFlags, grow, nodesBelow } from '@solvkit/geometry';
import type { Grid, NodeFlags, Point } from '@solvkit/geometry';
import type { ExcludedSurface } from '@solvkit/surface';
import { SOLUTE, SOLVENT } from '../solute/regions';
import type { Regions } from '../solute/regions';
import { bodyOf } from './bodies';
import type { Body } from './bodies';
import { padded } from './bounds';
import { ON_SEAM, traceSeam } from './seams';
import { distance } from './vectors';

/** Halvings of an edge in search of the surface. */
const BISECTIONS = 16;

export interface SceneParts {
  readonly atoms: Balls;
  /** That of the atoms alone, unless none has a radius. */
  readonly surface?: ExcludedSurface;
  readonly objects: readonly DielectricObject[];
  /** The region of each object. */
  readonly labels: readonly number[];
  readonly probe: number;
  /** How far the dielectric boundary lies outside the objects, in Å. */
  readonly skin: number;
}

/**
 * Atoms and objects under one rolling probe. The molecule has precedence over objects, and a later object over an
 * earlier one. A groove that the probe cannot enter belongs to whichever is nearest.
 */
export class Scene implements Regions {
  readonly #parts: SceneParts;
  readonly #bodies: readonly Body[];
  readonly #grown: BallIndex;
  /** Probes that touch an object and something else. */
  #seams = new BallIndex({ positions: new Float64Array(), radii: new Float64Array() });
  readonly #normal = new Float64Array(3);
  readonly #centre = new Float64Array(3);
  readonly #point = new Float64Array(3);

  private constructor(parts: SceneParts) {
    this.#parts = parts;
    this.#bodies = parts.objects.map(bodyOf);
    this.#grown = new BallIndex(grow(parts.atoms, parts.probe));
  }

  static *build(parts: SceneParts): Steps<Scene> {
    const scene = new Scene(parts);
    if (parts.probe > 0) yield* scene.#traceSeams();
    return scene;
  }

  *#traceSeams(): Steps<void> {
    const { atoms, probe } = this.#parts;
    const centres: number[] = [];
    const keep = (centre: Float64Array) => void (this.#holdsProbe(centre) && centres.push(...centre));
    for (const [i, body] of this.#bodies.entries()) {
      for (const other of this.#bodies.slice(0, i)) traceSeam(body, other, probe, keep);
      yield* inChunks('rolling the probe over objects', atoms.radii.length, 64, (begin, end) => {
        for (let atom = begin; atom < end; atom++) {
          const [x, y, z] = atoms.positions.subarray(3 * atom, 3 * atom + 3);
          traceSeam(bodyOf({ shape: 'sphere', centre: [x, y, z], radius: atoms.radii[atom] }), body, probe, keep);
        }
      });
    }
    const radii = new Float64Array(centres.length / 3).fill(probe);
    this.#seams = new BallIndex({ positions: Float64Array.from(centres), radii });
  }

  /** The distance to the nearest object. */
  #gap(point: Point): number {
    let least = Infinity;
    for (const body of this.#bodies) least = Math.min(least, body.distance(point, this.#normal));
    return least;
  }

  #holdsProbe(centre: Float64Array): boolean {
    if (this.#gap(centre) < this.#parts.probe - 2 * ON_SEAM) return false;
    return this.#grown.search(centre[0], centre[1], centre[2], -2 * ON_SEAM).count === 0;
  }

  /** Whether a probe covers a point that is outside the molecule and the objects. */
  #isCovered(point: Point): boolean {
    const { probe, surface } = this.#parts;
    const centre = this.#centre;
    for (const body of this.#bodies) {
      const lift = probe - body.distance(point, this.#normal);
      if (lift < 0) continue;
      for (let k = 0; k < 3; k++) centre[k] = point[k] + lift * this.#normal[k];
      if (this.#holdsProbe(centre)) return true;
    }
    if (!surface) for (let k = 0; k < 3; k++) centre[k] = point[k];
    if ((surface?.nearestProbe(point, probe, centre) ?? 0) <= probe && this.#gap(centre) >= probe) return true;
    return this.#seams.search(point[0], point[1], point[2], 0).count > 0;
  }

  /** The region of a point that is outside the molecule. */
  #regionBeside(point: Point): number {
    const { probe, skin, labels } = this.#parts;
    let [least, label] = [Infinity, SOLVENT];
    for (let i = this.#bodies.length - 1; i >= 0; i--) {
      const gap = this.#bodies[i].distance(point, this.#normal);
      if (gap < skin) return labels[i];
      if (gap < least) [least, label] = [gap, labels[i]];
    }
    if (least >= 2 * probe || this.#isCovered(point)) return SOLVENT;
    return this.#grown.search(point[0], point[1], point[2], least - probe).count > 0 ? SOLUTE : label;
  }

  regionAt(point: Point): number {
    return this.#parts.surface?.contains(point) ? SOLUTE : this.#regionBeside(point);
  }

  crossing(a: Point, b: Point, region: number): number {
    const { surface, probe, skin } = this.#parts;
    if (surface && this.#gap(a) > 2 * probe + skin + distance(a, b)) return surface.crossing(a, b);
    let [low, high] = [0, 1];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      for (let k = 0; k < 3; k++) this.#point[k] = a[k] + middle * (b[k] - a[k]);
      if (this.regionAt(this.#point) === region) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  }

  /** Sets those nodes near objects that are still zero. */
  *#fillNear(grid: Grid, { data }: NodeFlags, reach: number, valueAt: (point: Point) => number): Steps<void> {
    const [xs, ys, zs] = grid;
    const point = new Float64Array(3);
    for (const body of this.#bodies) {
      const { min, max } = padded(body.bounds, reach);
      const [first, last] = [min, max].map((corner) => grid.map((nodes, axis) => nodesBelow(nodes, corner[axis])));
      yield* inChunks('mapping the objects', last[2] - first[2], 1, (plane) => {
        const k = first[2] + plane;
        for (let j = first[1]; j < last[1]; j++) {
          for (let i = first[0], node = (k * ys.length + j) * xs.length + i; i < last[0]; i++, node++) {
            point[0] = xs[i];
            point[1] = ys[j];
            point[2] = zs[k];
            data[node] ||= valueAt(point);
          }
        }
      });
    }
  }

  *classify(grid: Grid): Steps<NodeFlags> {
    const { surface, probe, skin } = this.#parts;
    const flags = surface ? yield* surface.classify(grid) : createFlags(grid);
    yield* this.#fillNear(grid, flags, 2 * probe + skin, (point) => this.#regionBeside(point));
    return flags;
  }

  /** Sets the flags of nodes less than `margin` Å from an object. */
  markNear(grid: Grid, flags: NodeFlags, margin: number): Steps<void> {
    return this.#fillNear(grid, flags, margin, (point) => Number(this.#gap(point) < margin));
  }
}
