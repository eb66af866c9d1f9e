import { InputError } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import { traceBoundary } from '@solvkit/power-diagram';
import type { UnionBoundary } from '@solvkit/power-diagram';
import { ArcTable } from './arc-table';

/** A point counts as buried only if it is deeper than this share of a ball's radius, so that patches overlap. */
const SEAM = 1e-12;

/**
 * Where the probe's centre can be: outside the atoms grown by its radius. The solvent is everything within one probe
 * radius of such a place, so every question about the excluded surface is one about this region's boundary.
 */
export class AccessibleRegion {
  readonly atoms: Balls;
  readonly probe: number;
  readonly grown: Balls;
  readonly grownIndex: BallIndex;
  readonly arcs: ArcTable;
  readonly arcIndex: BallIndex;
  /** The atoms that the probe touches; the others have no radius here. */
  readonly touched: Balls;
  /** For each of those, the atoms that bound its patches. */
  readonly neighbours: UnionBoundary['neighbours'];
  readonly #local = new Float64Array(3);
  readonly #foot = new Float64Array(2);
  readonly #contact = new Float64Array(3);

  constructor(atoms: Balls, probe: number, { balls, arcs, neighbours }: UnionBoundary) {
    this.atoms = atoms;
    this.probe = probe;
    this.grown = balls;
    this.grownIndex = new BallIndex(balls);
    this.arcs = new ArcTable(arcs, probe);
    this.arcIndex = new BallIndex(this.arcs.reaches);
    this.neighbours = neighbours;
    this.touched = {
      positions: atoms.positions,
      radii: atoms.radii.map((radius, atom) => (neighbours.has(atom) ? radius : 0)),
    };
  }

  /**
   * Writes to `out` the point of an atom's grown sphere in the direction of `point`, and says whether it is exposed.
   *
   * @param neighbours the atom's entry in `neighbours`
   */
  project(atom: number, neighbours: readonly number[], point: Float64Array, out: Float64Array): boolean {
    const { positions, radii } = this.grown;
    let x = point[0] - positions[3 * atom];
    const y = point[1] - positions[3 * atom + 1];
    const z = point[2] - positions[3 * atom + 2];
    if (x === 0 && y === 0 && z === 0) x = 1;
    const scale = radii[atom] / Math.sqrt(x * x + y * y + z * z);
    out[0] = positions[3 * atom] + scale * x;
    out[1] = positions[3 * atom + 1] + scale * y;
    out[2] = positions[3 * atom + 2] + scale * z;
    for (let i = 0; i < neighbours.length; i++) {
      const other = neighbours[i];
      const dx = positions[3 * atom] - positions[3 * other] + scale * x;
      const dy = positions[3 * atom + 1] - positions[3 * other + 1] + scale * y;
      const dz = positions[3 * atom + 2] - positions[3 * other + 2] + scale * z;
      if (dx * dx + dy * dy + dz * dz < radii[other] * radii[other] * (1 - SEAM)) return false;
    }
    return true;
  }

  /**
   * The distance from a point to the nearest place where the probe's centre can be, which is written to `out`.
   * Infinite if that is farther than `reach`.
   */
  distance(point: Float64Array, reach: number, out: Float64Array): number {
    const { count, balls, offsets } = this.grownIndex.search(point[0], point[1], point[2], 0);
    // The point must at least leave the ball that it is deepest in. If the straight way out is open, that is all.
    let depth = 0;
    let deepest = -1;
    for (let hit = 0; hit < count; hit++) {
      const below =
        offsets[4 * hit + 3] - Math.sqrt(offsets[4 * hit] ** 2 + offsets[4 * hit + 1] ** 2 + offsets[4 * hit + 2] ** 2);
      if (below < depth || (below === depth && !this.neighbours.has(balls[hit]))) continue;
      depth = below;
      deepest = balls[hit];
    }
    if (depth > reach) return Infinity;
    const neighbours = this.neighbours.get(deepest);
    if (deepest < 0 || (neighbours && this.project(deepest, neighbours, point, this.#contact))) {
      out.set(deepest < 0 ? point : this.#contact);
      return depth;
    }

    const near = this.arcIndex.search(point[0], point[1], point[2], Math.max(0, reach - this.probe));
    let least = Infinity;
    for (let hit = 0; hit < near.count; hit++) {
      this.arcs.toFrame(near.balls[hit], point, this.#local);
      const distance2 = this.arcs.distance2(near.balls[hit], this.#local, this.#foot);
      if (distance2 >= least || distance2 > reach * reach) continue;
      least = distance2;
      this.arcs.fromFrame(near.balls[hit], this.#foot[0], this.#foot[1], 0, out);
    }
    return Math.sqrt(least);
  }
}

export function* traceRegion(atoms: Balls, probe: number): Steps<AccessibleRegion> {
  const boundary = yield* traceBoundary(atoms, { probe });
  if (boundary.neighbours.size === 0) throw new InputError('there is no surface, since no atom has a radius');
  return new AccessibleRegion(atoms, probe, boundary);
}
