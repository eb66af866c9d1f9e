// The higher-order level-set method of Bajaj, Xu & Zhang (2008), section 2.
import { finish, InputError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { nodePosition } from '@solvkit/geometry';
import { NarrowBand } from './band';
import { centralJet, createJet, principalCurvatures } from './derivatives';
import { gridOf } from './field';
import type { Field } from './field';
import { coarsen, TricubicSpline } from './spline';

/** The energy ∫ g(x) dA + ε ∫ h(x, n) dA of a surface: eq. 1. */
export interface SurfaceFunctional {
  /**
   * Returns g, which is not negative, and writes its gradient to the first three entries of `out`. If g varies within
   * a grid's spacing, the fourth takes a bound on its second derivative, which keeps the steps stable.
   */
  g(point: Float64Array, out: Float64Array): number;
  readonly epsilon: number;
  /** Positive, for a unit normal; 1 if unset. It is differentiated numerically. */
  h?(point: Float64Array, normal: Float64Array): number;
}

export interface FlowOptions {
  /** The most steps; 1000 if unset. */
  readonly iterations?: number;
  /** The flow ends once the root-mean-square move of a step is below this, in Å; 1e-4 if unset. */
  readonly settled?: number;
}

export interface FlowOutcome {
  /** The signed distance to the final surface, on the fine grid. */
  readonly band: NarrowBand;
  readonly iterations: number;
  readonly converged: boolean;
}

const DELTA = 1e-3;

/** div(h n + P∇ₙh), the first variation of ∫ h dA, as the divergence of the gradient of |p| h(x, p/|p|) at p = ∇Φ. */
function anisotropicForce(h: NonNullable<SurfaceFunctional['h']>, spline: TricubicSpline, point: Float64Array): number {
  const [place, normal, jet] = [new Float64Array(3), new Float64Array(3), createJet()];
  const extended = (axis: number, turn: number) => {
    for (let k = 0; k < 3; k++) normal[k] = jet[1 + k] + (k === axis ? turn : 0);
    const length = Math.hypot(normal[0], normal[1], normal[2]);
    for (let k = 0; k < 3; k++) normal[k] /= length;
    return length * h(place, normal);
  };
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    for (const side of [-1, 1]) {
      place.set(point);
      place[axis] += side * DELTA;
      spline.jet(place, jet);
      sum += side * (extended(axis, DELTA) - extended(axis, -DELTA));
    }
  }
  return sum / (4 * DELTA * DELTA);
}

/** `minimiseSurface` on a band that is a signed distance already, in steps. */
export function* flow(
  band: NarrowBand,
  functional: SurfaceFunctional,
  { iterations = 1000, settled = 1e-4 }: FlowOptions,
): Steps<FlowOutcome> {
  const { field } = band;
  const { spacing } = field;
  const { epsilon, h } = functional;
  const grid = gridOf(field);
  const [jet, foot, normal, pull, curvatures] = [10, 3, 3, 4, 2].map((length) => new Float64Array(length));
  for (let step = 0; step < iterations; step++) {
    const spline = new TricubicSpline(coarsen(field, true));
    const sums = new Float64Array(2);
    yield* band.advance('smoothing the surface', (node) => {
      centralJet(field, node, jet);
      const slope = Math.sqrt(jet[1] * jet[1] + jet[2] * jet[2] + jet[3] * jet[3]) || 1;
      nodePosition(grid, node, foot);
      for (let k = 0; k < 3; k++) foot[k] -= jet[0] * (normal[k] = jet[1 + k] / slope);
      principalCurvatures(spline.jet(foot, jet), curvatures);
      const bend = Math.max(-1 / spacing, Math.min(1 / spacing, curvatures[0] + curvatures[1]));
      pull[3] = 0;
      const g = functional.g(foot, pull);
      // Eq. 2, whose transport term is printed twice too large.
      const regulariser = h ? anisotropicForce(h, spline, foot) : bend;
      const force = g * bend + pull[0] * normal[0] + pull[1] * normal[1] + pull[2] * normal[2] + epsilon * regulariser;
      // Only the steady state matters, so each node takes the longest step that is stable there.
      const tension = g + epsilon * (h ? 2 * h(foot, normal) : 1);
      const move = -force / ((3 * tension) / spacing ** 2 + pull[3] + Math.abs(force) / spacing + 1e-100);
      if (Number.isNaN(move)) throw new InputError(`the functional is not finite at [${foot.join(', ')}]`);
      sums[0] += move * move;
      sums[1]++;
      return move;
    });
    if (sums[0] <= sums[1] * settled ** 2) return { band, iterations: step + 1, converged: true };
  }
  return { band, iterations, converged: false };
}

/**
 * Moves the zero level of a field downhill in a functional. Curvature comes from a tricubic spline on a grid twice as
 * coarse, and transport is upwind on the field's own. The field is changed in place, and needs eight nodes of room.
 */
export function minimiseSurface(field: Field, functional: SurfaceFunctional, options: FlowOptions = {}): FlowOutcome {
  const band = new NarrowBand(field);
  finish(band.reinitialise());
  return finish(flow(band, functional, options));
}
