import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { accessibleBalls, BALLS_PER_STEP } from './balls';
import type { MeasureOptions } from './balls';
import { PLANE, PowerCell } from './cell';
import { CellIntegrals } from './cell-integrals';

/** A piece of the circle in which two spheres meet that no other ball covers. Its ends are the surface's vertices. */
export interface Arc {
  readonly balls: readonly [number, number];
  readonly centre: readonly [number, number, number];
  readonly radius: number;
  /** The unit vector from the first ball to the second. */
  readonly axis: readonly [number, number, number];
  /** The unit vector from `centre` to the arc's start. */
  readonly start: readonly [number, number, number];
  /** The angle from there, anticlockwise about `axis`; 2π for a whole circle. */
  readonly sweep: number;
}

/** The boundary of a union of balls, voids included. */
export interface UnionBoundary {
  /** The balls, grown by the probe. */
  readonly balls: Balls;
  /** Each arc once. */
  readonly arcs: readonly Arc[];
  /** For each ball that shows on the boundary, the arcs round its patches, with itself as their first ball. */
  readonly rims: ReadonlyMap<number, readonly Arc[]>;
  /**
   * For each ball that shows on the boundary, the neighbours whose power faces meet it. A point of its sphere is on
   * the boundary exactly if it is inside none of them.
   */
  readonly neighbours: ReadonlyMap<number, readonly number[]>;
}

/** An arc shorter than this angle is a tie between vertices, left by rounding. */
const SHORTEST = 1e-12;

/** The part of a vector at right angles to a unit `axis`, at unit length; any such direction if there is none. */
export function across(axis: readonly number[], x: number, y: number, z: number): [number, number, number] {
  const along = x * axis[0] + y * axis[1] + z * axis[2];
  const [u, v, w] = [x - along * axis[0], y - along * axis[1], z - along * axis[2]];
  const length = Math.sqrt(u * u + v * v + w * w);
  if (length > 1e-10) return [u / length, v / length, w / length];
  return Math.abs(axis[0]) < 0.7 ? across(axis, 1, 0, 0) : across(axis, 0, 1, 0);
}

/** Both spheres find the arcs between them. Ties can make their accounts differ, and only then are both kept. */
function withoutRepeats(arcsOf: ReadonlyMap<number, readonly Arc[]>): Arc[] {
  const swept = (from: number, to: number) =>
    (arcsOf.get(from) ?? []).reduce((sum, { balls, sweep }) => sum + (balls[1] === to ? sweep : 0), 0);
  const isNew = ({ balls: [own, other] }: Arc) => own < other || Math.abs(swept(own, other) - swept(other, own)) > 1e-9;
  return [...arcsOf.values()].flatMap((arcs) => arcs.filter(isNew));
}

/**
 * Traces the solvent-accessible surface: the arcs and vertices where the power diagram meets the balls.
 *
 * @param atomAreas if they are known, the atoms that have none are passed over
 */
export function* traceBoundary(
  atoms: Balls,
  options: MeasureOptions = {},
  atomAreas?: Float64Array,
): Steps<UnionBoundary> {
  const balls = accessibleBalls(atoms, options);
  const { positions, radii } = balls;
  const cell = new PowerCell(balls);
  let [ball, arcs, faces]: [number, Arc[], number[]] = [0, [], []];
  const integrals = new CellIntegrals(cell, {
    face: (face) => faces.push(cell.neighbours[face]),
    arc(face, x, y, z, sweep) {
      if (sweep < SHORTEST) return;
      const { planes } = cell;
      const axis = [planes[PLANE * face], planes[PLANE * face + 1], planes[PLANE * face + 2]] as const;
      const offset = planes[PLANE * face + 3];
      const at = (k: number) => positions[3 * ball + k] + radii[ball] * offset * axis[k];
      const radius = radii[ball] * Math.sqrt(1 - offset * offset);
      arcs.push({
        balls: [ball, cell.neighbours[face]],
        centre: [at(0), at(1), at(2)],
        radius,
        axis,
        start: across(axis, x, y, z),
        sweep,
      });
    },
  });
  const arcsOf = new Map<number, Arc[]>();
  const neighbours = new Map<number, number[]>();
  const { order } = cell.index;
  yield* inChunks('tracing the surface', order.length, BALLS_PER_STEP, (begin, end) => {
    for (ball of order.subarray(begin, end)) {
      if (atomAreas?.[ball] === 0 || !cell.build(ball)) continue;
      arcs = [];
      faces = [];
      integrals.integrate();
      if (integrals.area < SHORTEST ** 2) continue;
      arcsOf.set(ball, arcs);
      neighbours.set(ball, faces);
    }
  });
  return { balls, arcs: withoutRepeats(arcsOf), rims: arcsOf, neighbours };
}
