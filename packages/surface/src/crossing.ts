import { BallIndex } from '@solvkit/geometry';
import { RootFinder } from '@solvkit/numerics';
import type { AccessibleRegion } from './accessible';
import { ARC, COS, RADIUS, SIN } from './arc-table';

/** An end that lies on the surface may be on either side of it by rounding, so the segment is this much longer. */
const SLACK = 1e-9;

/**
 * Finds where a segment from the solute first enters the solvent.
 *
 * That point is on a probe that rests on one atom, rolls on two or is wedged among three. Every point of any such
 * probe is solvent, so the answer is simply the earliest entry into one of them, and patches need no trimming where
 * probes overlap.
 */
export class CrossingFinder {
  readonly #region: AccessibleRegion;
  readonly #touchedIndex: BallIndex;
  readonly #quartic = new Float64Array(5);
  readonly #finder = new RootFinder(4);
  readonly #start = new Float64Array(3);
  readonly #end = new Float64Array(3);
  /** The earliest entry so far. */
  readonly #best = new Float64Array(1);

  constructor(region: AccessibleRegion) {
    this.#region = region;
    this.#touchedIndex = new BallIndex(region.touched);
  }

  /** The fraction of the way from a to b, or infinity if the segment meets no solvent. */
  find(a: Float64Array, b: Float64Array): number {
    const region = this.#region;
    const best = this.#best;
    const dx = b[0] - a[0];
    const dy = b[1] - a[1];
    const dz = b[2] - a[2];
    const length2 = dx * dx + dy * dy + dz * dz;
    const reach = (0.5 + SLACK) * Math.sqrt(length2);
    best[0] = 1 + SLACK;

    // A probe that rests on one atom touches the segment where that leaves the atom under an exposed patch.
    const atoms = this.#touchedIndex.search(a[0] + dx / 2, a[1] + dy / 2, a[2] + dz / 2, reach);
    for (let hit = 0; hit < atoms.count; hit++) {
      const x = atoms.offsets[4 * hit];
      const y = atoms.offsets[4 * hit + 1];
      const z = atoms.offsets[4 * hit + 2];
      const radius = atoms.offsets[4 * hit + 3];
      const along = x * dx + y * dy + z * dz;
      const discriminant = along * along - length2 * (x * x + y * y + z * z - radius * radius);
      if (discriminant < 0) continue;
      const t = 0.5 + (along + Math.sqrt(discriminant)) / length2;
      if (t < -SLACK || t >= best[0]) continue;
      const point = this.#start;
      point[0] = a[0] + t * dx;
      point[1] = a[1] + t * dy;
      point[2] = a[2] + t * dz;
      if (region.project(atoms.balls[hit], region.neighbours.get(atoms.balls[hit]) ?? [], point, this.#end))
        best[0] = t;
    }
    if (region.probe > 0) {
      const arcs = region.arcIndex.search(a[0] + dx / 2, a[1] + dy / 2, a[2] + dz / 2, reach);
      for (let hit = 0; hit < arcs.count; hit++) {
        region.arcs.toFrame(arcs.balls[hit], a, this.#start);
        region.arcs.toFrame(arcs.balls[hit], b, this.#end);
        this.#enterArc(ARC * arcs.balls[hit]);
      }
    }
    return best[0] < 1 + SLACK ? Math.min(1, Math.max(0, best[0])) : Infinity;
  }

  /** Tries the probes at an arc's two ends and the torus between, for the segment from `#start` to `#end`. */
  #enterArc(at: number): void {
    const { rows } = this.#region.arcs;
    const { probe } = this.#region;
    const best = this.#best;
    const radius = rows[at + RADIUS];
    const cos = rows[at + COS];
    const sin = rows[at + SIN];
    const x = this.#start[0];
    const y = this.#start[1];
    const z = this.#start[2];
    const dx = this.#end[0] - x;
    const dy = this.#end[1] - y;
    const dz = this.#end[2] - z;
    // |p(t)|² + radius² − probe² = s2·t² + 2·s1·t + s0.
    const s2 = dx * dx + dy * dy + dz * dz;
    const s1 = x * dx + y * dy + z * dz;
    const s0 = x * x + y * y + z * z + radius * radius - probe * probe;

    for (let side = -1; side <= 1; side += 2) {
      const along = s1 - radius * (cos * dx + side * sin * dy);
      const discriminant = along * along - s2 * (s0 - 2 * radius * (cos * x + side * sin * y));
      if (discriminant < 0) continue;
      const t = (-along - Math.sqrt(discriminant)) / s2;
      if (t >= -SLACK && t < best[0]) best[0] = t;
    }

    // Most segments lie wholly before or after a short arc, or too far from its circle to reach the torus in time.
    const limit = best[0];
    if (cos > 0) {
      const before = sin * x + cos * y;
      const after = sin * x - cos * y;
      if (before < 0 && before + limit * (sin * dx + cos * dy) < 0) return;
      if (after < 0 && after + limit * (sin * dx - cos * dy) < 0) return;
    }
    const gap = Math.sqrt(x * x + y * y) - radius;
    const reach = probe + (limit + SLACK) * Math.sqrt(s2);
    if (gap * gap + z * z > reach * reach) return;

    const quartic = this.#quartic;
    const ring = 4 * radius * radius;
    quartic[0] = s0 * s0 - ring * (x * x + y * y);
    quartic[1] = 4 * s0 * s1 - 2 * ring * (x * dx + y * dy);
    quartic[2] = 4 * s1 * s1 + 2 * s0 * s2 - ring * (dx * dx + dy * dy);
    quartic[3] = 4 * s1 * s2;
    quartic[4] = s2 * s2;
    const count = this.#finder.find(quartic, -SLACK, limit);
    for (let root = 0; root < count; root++) {
      const t = this.#finder.roots[root];
      const entering = quartic[1] + t * (2 * quartic[2] + t * (3 * quartic[3] + t * 4 * quartic[4])) <= 0;
      const u = x + t * dx;
      const v = y + t * dy;
      if (!entering || u < cos * Math.sqrt(u * u + v * v)) continue;
      best[0] = t;
      return;
    }
  }
}
