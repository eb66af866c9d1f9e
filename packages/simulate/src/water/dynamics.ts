import { GAS_CONSTANT } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { centroidOf } from '../vectors';
import { Box } from './box';
import { fromCheckpoint, toCheckpoint } from './checkpoint';
import type { DynamicsCheckpoint, State } from './checkpoint';
import { constrainWaters, driftWaters } from './constraints';
import { Forces } from './forces';
import type { PotentialEnergies, Resources } from './forces';
import { fillBox } from './lattice';
import type { DynamicsOptions, DynamicsSettings } from './options';
import { constrainBody, driftBody, freedomOf } from './rigid-body';
import { settleDynamics } from './settings';
import { aligned, checkSolute } from './solute';
import type { RigidSolute } from './solute';
import { KCAL, TIP3P } from './tip3p';

/** In kcal/mol, but for the temperature, in K. */
export interface Energies extends PotentialEnergies {
  readonly temperature: number;
  readonly kinetic: number;
  readonly potential: number;
}

/** The lattice is first melted with this many steps of at most this length, in ps. */
const MELTING = { steps: 100, time: 0.0005 };

const withWaters = (own: Float64Array | undefined, water: readonly number[], atoms: number) =>
  Float64Array.from({ length: atoms }, (_, i) => own?.[i] ?? water[(i - (own?.length ?? 0)) % 3]);

const equilibrationSteps = ({ equilibration, timeStep }: DynamicsSettings) =>
  MELTING.steps + Math.round((1000 * equilibration) / timeStep);

/**
 * Rigid TIP3P water, with or without a rigid solute, in the hybrid solvent of Deng, Xue, Baumketner, Jacobs & Cai
 * (2013): a truncated octahedron, a buffer of its periodic images, and beyond that a dielectric. The solute's atoms
 * come first, and then O, H, H of each water. Close it if it was given threads.
 */
export class Dynamics {
  readonly #state: State;
  readonly #box: Box;
  readonly #forces: Forces;
  readonly #masses: Float64Array;
  readonly #freedom: number;
  /** Where the waters' coordinates begin. */
  readonly #split: number;

  private constructor(state: State, box: Box, forces: Forces) {
    const { solute, positions } = state;
    this.#state = state;
    this.#box = box;
    this.#forces = forces;
    this.#masses = withWaters(solute?.masses, TIP3P.masses, positions.length / 3);
    this.#split = solute?.positions.length ?? 0;
    this.#freedom =
      6 * this.waters -
      (state.settings.removeDrift ? 3 : 0) +
      (solute ? freedomOf(solute.positions, solute.masses) : 0);
    forces.update(positions);
  }

  static async #open(state: State, resources?: Resources): Promise<Dynamics> {
    const { settings, solute, positions } = state;
    const [box, charges] = [new Box(settings), withWaters(solute?.charges, TIP3P.charges, positions.length / 3)];
    return new Dynamics(state, box, await Forces.create({ box, settings, solute, charges }, resources));
  }

  /** A run before its equilibration, so with a negative `step`. The solute is centred, with its long axis along z. */
  static async start(
    options: DynamicsOptions & { readonly solute?: RigidSolute } = {},
    resources?: Resources,
  ): Promise<Dynamics> {
    const { solute: given, ...scalars } = options;
    if (given) checkSolute(given);
    const solute = given && aligned(given);
    const settings = settleDynamics(scalars, solute);
    const random = new Random(settings.seed);
    const positions = fillBox(new Box(settings), settings.density, random, solute);
    const masses = withWaters(solute?.masses, TIP3P.masses, positions.length / 3);
    const gaussian = () => Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(random.uniform(0, 2 * Math.PI));
    const velocities = positions.map((_, at) => gaussian() / Math.sqrt(masses[Math.floor(at / 3)]));
    const state = { settings, solute, step: -equilibrationSteps(settings), friction: 0, positions, velocities };
    const run = await Dynamics.#open(state, resources);
    run.#kick(0, true);
    run.#rescale();
    return run;
  }

  /** The run that wrote a checkpoint. It goes on as it would have, to the last bit. */
  static async resume(checkpoint: unknown, resources?: Resources): Promise<Dynamics> {
    return Dynamics.#open(fromCheckpoint(checkpoint), resources);
  }

  get settings(): DynamicsSettings {
    return this.#state.settings;
  }

  /** As it was at the start. */
  get solute(): RigidSolute | undefined {
    return this.#state.solute;
  }

  get waters(): number {
    return (this.#state.positions.length - this.#split) / 9;
  }

  /** Counted from the end of equilibration. */
  get step(): number {
    return this.#state.step;
  }

  /** In Å, with every oxygen in the box. Each step overwrites them. */
  get positions(): Float64Array {
    return this.#state.positions;
  }

  /** In Å/ps. */
  get velocities(): Float64Array {
    return this.#state.velocities;
  }

  /** The waters are chain W. */
  labels(): AtomLabels {
    const own = this.#state.solute?.labels;
    const column = <Value>(first: ArrayLike<Value> | undefined, water: (i: number) => Value) => [
      ...Array.from(first ?? []),
      ...Array.from({ length: 3 * this.waters }, (_, i) => water(i)),
    ];
    return {
      names: column(own?.names, (i) => ['O', 'H1', 'H2'][i % 3]),
      elements: column(own?.elements, (i) => 'OHH'[i % 3]),
      residueNames: column(own?.residueNames, () => 'HOH'),
      residueNumbers: Int32Array.from(column(own?.residueNumbers, (i) => Math.floor(i / 3) + 1)),
      insertionCodes: column(own?.insertionCodes, () => ''),
      chains: column(own?.chains, () => 'W'),
      hetero: Uint8Array.from(column(own?.hetero ?? new Uint8Array(this.#split / 3), () => 1)),
    };
  }

  /** Takes steps of velocity Verlet. In the first half of equilibration, rescaling stands in for the thermostat. */
  advance(steps = 1): void {
    const state = this.#state;
    const all = equilibrationSteps(state.settings);
    for (let taken = 0; taken < steps; taken++, state.step++) {
      const melting = state.step + all < MELTING.steps;
      const time = Math.min(state.settings.timeStep / 1000, melting ? MELTING.time : Infinity);
      const rescaling = state.step < (MELTING.steps - all) / 2;
      if (!rescaling) this.#thermostat(time / 2);
      this.#kick(time / 2);
      this.#drift(time);
      this.#forces.update(state.positions);
      this.#kick(time / 2);
      if (rescaling) this.#rescale();
      else this.#thermostat(time / 2);
    }
  }

  /** They cost as much as a step. */
  energies(): Energies {
    const parts = this.#forces.energies();
    const temperature = this.#temperature();
    const potential = parts.coulomb + parts.reaction + parts.lennardJones + parts.wall;
    return { temperature, kinetic: (this.#freedom * GAS_CONSTANT * temperature) / 2, potential, ...parts };
  }

  checkpoint(): DynamicsCheckpoint {
    return toCheckpoint(this.#state);
  }

  close(): void {
    this.#forces.close();
  }

  #temperature(): number {
    const [{ velocities }, masses] = [this.#state, this.#masses];
    let twice = 0;
    for (let at = 0; at < velocities.length; at++)
      twice += masses[Math.floor(at / 3)] * velocities[at] * velocities[at];
    return twice / (KCAL * GAS_CONSTANT * this.#freedom);
  }

  #scale(factor: number): void {
    const { velocities } = this.#state;
    for (let at = 0; at < velocities.length; at++) velocities[at] *= factor;
  }

  #rescale(): void {
    this.#scale(Math.sqrt(this.settings.temperature / this.#temperature()));
  }

  /** Nosé and Hoover's equations with the mass g·kT·τ², split symmetrically so that the whole step is reversible. */
  #thermostat(time: number): void {
    const state = this.#state;
    const { temperature, couplingTime } = state.settings;
    const ratio = this.#temperature() / temperature;
    state.friction += ((time / 2) * (ratio - 1)) / couplingTime ** 2;
    const factor = Math.exp(-state.friction * time);
    state.friction += ((time / 2) * (ratio * factor * factor - 1)) / couplingTime ** 2;
    this.#scale(factor);
  }

  /** Images push without being pushed back, so the forces do not add up to zero. The whole then drifts. */
  #kick(time: number, removeDrift = this.settings.removeDrift): void {
    const { positions, velocities, solute } = this.#state;
    const [masses, forces, split] = [this.#masses, this.#forces.values, this.#split];
    for (let at = 0; at < velocities.length; at++)
      velocities[at] += (time * KCAL * forces[at]) / masses[Math.floor(at / 3)];
    const drift = centroidOf(velocities, masses);
    for (let at = 0; removeDrift && at < velocities.length; at++) velocities[at] -= drift[at % 3];
    if (solute) constrainBody(positions.subarray(0, split), velocities.subarray(0, split), solute.masses);
    constrainWaters(positions.subarray(split), velocities.subarray(split));
  }

  #drift(time: number): void {
    const { positions, velocities, solute } = this.#state;
    const [split, inside] = [this.#split, new Float64Array(3)];
    if (solute) driftBody(positions.subarray(0, split), velocities.subarray(0, split), solute.masses, time);
    driftWaters(positions.subarray(split), velocities.subarray(split), time);
    for (let at = split; at < positions.length; at += 9) {
      if (this.#box.gauge(positions[at], positions[at + 1], positions[at + 2]) <= 1) continue;
      this.#box.wrap(positions[at], positions[at + 1], positions[at + 2], inside);
      for (let k = 8; k >= 0; k--) positions[at + k] += inside[k % 3] - positions[at + (k % 3)];
    }
  }
}
