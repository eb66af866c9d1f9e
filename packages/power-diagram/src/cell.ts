import type { Balls } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import { FIRST_PLANE, Polyhedron } from './polyhedron';

/** Numbers kept for each plane: its unit normal, its signed distance, and the neighbour's distance and radius. */
export const PLANE = 6;

const BUCKETS = 32;

/**
 * The power cell of one ball at a time, within a cube round it. Cells are built one by one, not by the incremental
 * construction of Klenin et al. (2011), since only the part of a cell inside its ball matters, and that is cut out by
 * the overlapping balls alone. Lengths are in units of the ball's radius, from its centre.
 */
export class PowerCell {
  readonly index: BallIndex;
  readonly polyhedron = new Polyhedron();
  /** `PLANE` numbers for each face label. */
  planes = new Float64Array(0);
  /** The ball beyond each face. */
  neighbours = new Int32Array(0);
  /** How many planes cut the ball. */
  planeCount = 0;
  readonly #balls: Balls;
  /** Planes of similar distance are chained, from `#heads` through `#next`; 0 ends a chain. */
  readonly #heads = new Int32Array(BUCKETS);
  #next = new Int32Array(0);

  constructor(balls: Balls) {
    this.#balls = balls;
    this.index = new BallIndex(balls);
  }

  #reserve(labels: number): void {
    if (labels <= this.neighbours.length) return;
    this.planes = new Float64Array(2 * labels * PLANE);
    this.neighbours = new Int32Array(2 * labels);
    this.#next = new Int32Array(2 * labels);
  }

  /** Builds the cell of a ball. False if none of the ball can be in it. */
  build(ball: number): boolean {
    if (!this.#findPlanes(ball)) return false;
    const { polyhedron, planes } = this;
    const next = this.#next;
    polyhedron.reset();
    // The nearest planes cut most, and leave the far ones little or nothing to do.
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      for (let face = this.#heads[bucket]; face !== 0; face = next[face]) {
        const offset = planes[PLANE * face + 3];
        if (offset > 0 && offset * offset >= polyhedron.reach2) continue;
        polyhedron.cut(planes[PLANE * face], planes[PLANE * face + 1], planes[PLANE * face + 2], offset, face);
        if (polyhedron.size === 0) return false;
      }
    }
    return true;
  }

  #findPlanes(ball: number): boolean {
    const { positions, radii } = this.#balls;
    const radius = radii[ball];
    const { count, balls, offsets } = this.index.search(
      positions[3 * ball],
      positions[3 * ball + 1],
      positions[3 * ball + 2],
      radius,
    );
    this.#reserve(FIRST_PLANE + count);
    const { planes, neighbours } = this;
    const heads = this.#heads.fill(0);
    const perRadius = 1 / radius;
    let face = FIRST_PLANE;
    for (let hit = 0; hit < count; hit++) {
      const dx = offsets[4 * hit];
      const dy = offsets[4 * hit + 1];
      const dz = offsets[4 * hit + 2];
      const other = offsets[4 * hit + 3];
      const distance2 = dx * dx + dy * dy + dz * dz;
      if (distance2 === 0) {
        if (other > radius || (other === radius && balls[hit] < ball)) return false;
        continue;
      }
      const perDistance = 1 / Math.sqrt(distance2);
      // cos θ of Klenin et al., eq. 2. It is negative when the ball's centre is outside its cell.
      const offset = 0.5 * (distance2 + (radius - other) * (radius + other)) * perDistance * perRadius;
      if (offset <= -1) return false;
      if (offset >= 1) continue;
      planes[PLANE * face] = dx * perDistance;
      planes[PLANE * face + 1] = dy * perDistance;
      planes[PLANE * face + 2] = dz * perDistance;
      planes[PLANE * face + 3] = offset;
      planes[PLANE * face + 4] = distance2 * perDistance * perRadius;
      planes[PLANE * face + 5] = other * perRadius;
      neighbours[face] = balls[hit];
      const bucket = Math.min(BUCKETS - 1, ((offset + 1) * (BUCKETS / 2)) | 0);
      this.#next[face] = heads[bucket];
      heads[bucket] = face++;
    }
    this.planeCount = face - FIRST_PLANE;
    return true;
  }
}
