// Steepest descent of the variational functional on one grid: Cheng, Li & Wang (2010), sections 2 and 3.
import type { Steps } from '@solvkit/core';
import { nodePosition } from '@solvkit/geometry';
import type { Grid } from '@solvkit/geometry';
import { LONGEST_MOVE } from './band';
import type { NarrowBand } from './band';
import { centralJet, createJet, principalCurvatures } from './derivatives';
import { gridOf } from './field';
import type { Field } from './field';
import type { LennardJones } from './lennard-jones';
import type { VariationalParameters } from './parameters';

/** The potential is summed again once a node's foot has moved this far, in spacings; until then it is linear. */
const STALE = 0.04;
/** Numbers kept for each node that the surface has come near: its foot, and the potential and its gradient there. */
const KEPT = 7;
/** The least eigenvalue of C that keeps the equation parabolic: eq. 2.18. */
const PARABOLIC = 0.5;
/** The share of the curvature term's stability limit that a step takes. */
const COURANT = 0.4;
const STEPS_PER_CHECK = 20;
/** The surface is at rest once two checks running release less than this share of its energy scale. */
const AT_REST = 2e-6;

/** The normal velocity of eq. 1.5, at the point of the surface nearest to a node. */
class Velocity {
  /** The longest stable time step at the node last asked about: eq. 2.20, with the γ₀ that it lacks. */
  timeStep = 0;
  readonly #field: Field;
  readonly #grid: Grid;
  readonly #potential: LennardJones;
  readonly #parameters: VariationalParameters;
  readonly #slots: Int32Array;
  #kept = new Float64Array(1024 * KEPT);
  #used = KEPT;
  readonly #jet = createJet();
  readonly #foot = new Float64Array(3);
  readonly #curvatures = new Float64Array(2);

  constructor(field: Field, potential: LennardJones, parameters: VariationalParameters) {
    this.#field = field;
    this.#grid = gridOf(field);
    this.#potential = potential;
    this.#parameters = parameters;
    this.#slots = new Int32Array(field.values.size);
  }

  /** Where the node's numbers are in `#kept`, once they are fresh. */
  #slotOf(node: number): number {
    const foot = this.#foot;
    let at = this.#slots[node];
    if (at > 0) {
      const kept = this.#kept;
      const moved2 = (foot[0] - kept[at]) ** 2 + (foot[1] - kept[at + 1]) ** 2 + (foot[2] - kept[at + 2]) ** 2;
      if (moved2 < (STALE * this.#field.spacing) ** 2) return at;
    } else {
      if (this.#used === this.#kept.length) {
        const longer = new Float64Array(2 * this.#used);
        longer.set(this.#kept);
        this.#kept = longer;
      }
      at = this.#slots[node] = this.#used;
      this.#used += KEPT;
    }
    this.#kept.set(foot, at);
    this.#potential.evaluate(foot, this.#kept, at + 3);
    return at;
  }

  at(node: number): number {
    const { pressure, surfaceTension, tolmanLength } = this.#parameters;
    const { spacing } = this.#field;
    const jet = centralJet(this.#field, node, this.#jet);
    const curvatures = this.#curvatures;
    const slope = principalCurvatures(jet, curvatures) + 1e-100;
    const foot = nodePosition(this.#grid, node, this.#foot);
    for (let k = 0; k < 3; k++) foot[k] -= (jet[0] * jet[1 + k]) / slope;
    const at = this.#slotOf(node);
    const kept = this.#kept;
    let potential = kept[at + 3];
    let stiffness2 = 0;
    for (let k = 0; k < 3; k++) {
      potential += kept[at + 4 + k] * (foot[k] - kept[at + k]);
      stiffness2 += kept[at + 4 + k] ** 2;
    }

    // The level surface through the node is parallel to the zero level, whose curvatures follow from its own.
    let gain = 1;
    for (let k = 0; k < 2; k++) {
      const resolved = Math.max(-1 / spacing, Math.min(1 / spacing, curvatures[k]));
      const ratio = 1 / Math.max(0.6, 1 - jet[0] * resolved);
      curvatures[k] = resolved * ratio;
      gain = Math.max(gain, ratio * ratio);
    }
    const first = Math.max(PARABOLIC, 1 - tolmanLength * curvatures[1]);
    const second = Math.max(PARABOLIC, 1 - tolmanLength * curvatures[0]);
    const velocity = potential - pressure - surfaceTension * (first * curvatures[0] + second * curvatures[1]);
    const trace = gain * (Math.max(first, 2 * first - 1) + Math.max(second, 2 * second - 1));
    const rate =
      (surfaceTension * trace) / (COURANT * spacing ** 2) +
      Math.sqrt(stiffness2) +
      Math.abs(velocity) / (LONGEST_MOVE * spacing);
    this.timeStep = 1 / (rate + 1e-100);
    return velocity;
  }
}

export interface Relaxation {
  readonly iterations: number;
  readonly converged: boolean;
  /** The energy that the last steps released, in kcal/mol. */
  readonly drift: number;
}

/** Moves the surface until it rests. Only the minimum matters, so each node takes its own longest stable step. */
export function* relax(
  band: NarrowBand,
  potential: LennardJones,
  parameters: VariationalParameters,
  most: number,
): Steps<Relaxation> {
  const { field } = band;
  const { spacing } = field;
  const { data } = field.values;
  const velocity = new Velocity(field, potential, parameters);
  const motion = (node: number) => velocity.at(node) * velocity.timeStep;
  const stage = `relaxing the surface at ${Number(spacing.toPrecision(2))} Å`;
  const tension = Math.max(0.01, parameters.surfaceTension);
  let [iterations, drift] = [0, Infinity];
  for (let calm = 0; calm < 2;) {
    if (iterations >= most) return { iterations, converged: false, drift };
    // Each node within half a spacing of the surface stands for one square spacing of it.
    const markers = band.nodes.filter((node) => Math.abs(data[node]) < spacing / 2);
    const before = Float64Array.from(markers, (node) => data[node]);
    const forces = Float64Array.from(markers, (node) => velocity.at(node));
    for (const end = Math.min(most, iterations + STEPS_PER_CHECK); iterations < end; iterations++)
      yield* band.advance(stage, motion);
    drift = Math.abs(spacing ** 2 * markers.reduce((sum, node, i) => sum + forces[i] * (before[i] - data[node]), 0));
    calm = drift <= AT_REST * tension * markers.length * spacing ** 2 ? calm + 1 : 0;
  }
  return { iterations, converged: true, drift };
}
