import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import type { BallIndex } from '@solvkit/geometry';
import { BALLS_PER_STEP } from './balls';
import { across } from './boundary';
import { PLANE, PowerCell } from './cell';
import { CellIntegrals } from './cell-integrals';
import { DisjointSets } from './disjoint-sets';

export type Point = readonly number[];

/** A connected piece of one sphere's exposed part. */
export interface Patch {
  readonly id: number;
  readonly ball: number;
  /** In Å². */
  area: number;
  /** ∫ n dA over it. */
  readonly normal: number[];
  /** x, y, z of a point on each of its arcs, in Å. */
  readonly landmarks: number[];
  /** x, y, z of the cell's vertices above it, in units of the ball's radius and from its centre. */
  readonly vertices: number[];
}

interface CellArc {
  readonly face: number;
  readonly start: Point;
  readonly sweep: number;
  readonly vertex: number;
}

/** Where along an arc its landmark is. No symmetry puts a tangency there, as it might in the middle. */
const LANDMARK = 0.381966;
/** An arc shorter than this angle is a tie between vertices, and joins nothing. */
const SHORTEST = 1e-6;
/** How far below a tangent plane the highest vertex may be, in units of the ball's radius, for rounding. */
const NEARLY = 1e-7;

/**
 * The patches of a union's boundary. The part of a power cell outside its ball falls into as many pieces as the
 * sphere has patches, and each piece holds vertices of the cell that are joined by edges clear of the ball.
 */
export class Patches {
  readonly all: Patch[] = [];
  readonly index: BallIndex;
  readonly #balls: Balls;
  readonly #cell: PowerCell;
  readonly #ofBall = new Map<number, Patch[]>();

  constructor(balls: Balls) {
    this.#balls = balls;
    this.#cell = new PowerCell(balls);
    this.index = this.#cell.index;
  }

  *trace(): Steps<void> {
    const cell = this.#cell;
    let shadows: number[] = [];
    let edges: number[] = [];
    let arcs: CellArc[] = [];
    const integrals = new CellIntegrals(cell, {
      shadow: (vertex, area) => shadows.push(vertex, area),
      outside: (from, to) => edges.push(from, to),
      arc: (face, x, y, z, sweep, vertex) => arcs.push({ face, start: [x, y, z], sweep, vertex }),
    });
    const { order } = this.index;
    yield* inChunks('tracing patches', order.length, BALLS_PER_STEP, (begin, end) => {
      for (const ball of order.subarray(begin, end)) {
        if (!cell.build(ball)) continue;
        [shadows, edges, arcs] = [[], [], []];
        integrals.integrate();
        if (integrals.area === 0) continue;
        // A sphere that nothing cuts is one patch, under the whole cube.
        if (shadows.length === 0) shadows.push(cell.polyhedron.live[0], integrals.area);
        const patchOf = this.#split(ball, shadows, edges);
        for (const arc of arcs) this.#addArc(patchOf(arc.vertex), arc);
      }
    });
  }

  /** Makes a ball's patches. Returns the way from a vertex of its cell to the patch below. */
  #split(ball: number, shadows: readonly number[], edges: readonly number[]): (vertex: number) => Patch {
    const pieces = new DisjointSets();
    for (let k = 0; k < edges.length; k += 2) pieces.join(edges[k], edges[k + 1]);
    const patches = new Map<number, Patch>();
    const patchOf = (vertex: number): Patch => {
      let patch = patches.get(pieces.find(vertex));
      if (!patch) {
        patch = { id: this.all.length, ball, area: 0, normal: [0, 0, 0], landmarks: [], vertices: [] };
        patches.set(pieces.find(vertex), patch);
        this.all.push(patch);
      }
      return patch;
    };
    const { points } = this.#cell.polyhedron;
    const seen = new Set<number>();
    for (let k = 0; k < shadows.length; k += 2) {
      const vertex = shadows[k];
      const patch = patchOf(vertex);
      patch.area += this.#balls.radii[ball] ** 2 * shadows[k + 1];
      if (!seen.has(vertex)) patch.vertices.push(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
      seen.add(vertex);
    }
    this.#ofBall.set(ball, [...patches.values()]);
    return patchOf;
  }

  #addArc(patch: Patch, { face, start, sweep }: CellArc): void {
    const { planes } = this.#cell;
    const { positions, radii } = this.#balls;
    const r = radii[patch.ball];
    const axis = [planes[PLANE * face], planes[PLANE * face + 1], planes[PLANE * face + 2]];
    const offset = planes[PLANE * face + 3];
    const radius = Math.sqrt(1 - offset * offset);
    const u = across(axis, start[0], start[1], start[2]);
    for (let k = 0; k < 3; k++) {
      const v = axis[(k + 1) % 3] * u[(k + 2) % 3] - axis[(k + 2) % 3] * u[(k + 1) % 3];
      // Stokes: ∫ n dA = ½∮ x × dx, and the patch lies to the right of its arcs.
      const radial = radius * (Math.sin(sweep) * u[k] + (1 - Math.cos(sweep)) * v);
      patch.normal[k] += 0.5 * r * r * (offset * radial - radius * radius * sweep * axis[k]);
      if (sweep < SHORTEST) continue;
      const round = Math.cos(LANDMARK * sweep) * u[k] + Math.sin(LANDMARK * sweep) * v;
      patch.landmarks.push(positions[3 * patch.ball + k] + r * (offset * axis[k] + radius * round));
    }
  }

  /**
   * The patch of a ball that holds an exposed point of its sphere. The tangent plane there cuts off a convex part of
   * the cell, clear of the ball, and the cell's highest vertex over that plane is in it.
   */
  at(ball: number, [x, y, z]: Point): Patch | undefined {
    const patches = this.#ofBall.get(ball) ?? [];
    const { positions, radii } = this.#balls;
    const [dx, dy, dz] = [x - positions[3 * ball], y - positions[3 * ball + 1], z - positions[3 * ball + 2]];
    // A sphere without arcs keeps no vertices worth asking.
    if (patches.length === 1 && patches[0].landmarks.length === 0 && patches[0].area > radii[ball] ** 2)
      return patches[0];
    let best: Patch | undefined;
    let highest = (1 - NEARLY) * radii[ball];
    for (const patch of patches) {
      const { vertices } = patch;
      for (let at = 0; at < vertices.length; at += 3) {
        const height = dx * vertices[at] + dy * vertices[at + 1] + dz * vertices[at + 2];
        if (height > highest) [best, highest] = [patch, height];
      }
    }
    return best;
  }
}
