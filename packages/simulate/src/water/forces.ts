// The forces of Deng, Xue, Baumketner, Jacobs & Cai (2013), section 3.5. Coulomb forces within a molecule are left in,
// since they do nothing to a rigid body; the energies leave them out.
import { COULOMB, finish } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import { minus, norm, pointAt } from '../vectors';
import type { Box } from './box';
import { FarField, FIT } from './far-field';
import type { DynamicsSettings } from './options';
import { PairSums } from './pair-sums';
import type { RigidSolute } from './solute';
import { Sources } from './sources';
import { TIP3P } from './tip3p';

/** A solute's atom is pushed back once an image of it is within `margin` Å of the cavity. In kcal/(mol·Å²). */
export const WALL = { margin: 1, stiffness: 10 } as const;

/** Of the multipole sums. */
const TOLERANCE = 1e-3;

/** In kcal/mol. An atom's energy with a periodic image or an image charge counts half. */
export interface PotentialEnergies {
  readonly coulomb: number;
  readonly reaction: number;
  readonly lennardJones: number;
  readonly wall: number;
}

export interface Resources {
  /** The most threads to use; one if unset. The trajectory does not depend on it. */
  readonly threads?: number;
  /** Use the plain kernels and not their SIMD twins. They round differently. */
  readonly plain?: boolean;
}

interface Model {
  readonly box: Box;
  readonly settings: DynamicsSettings;
  readonly solute?: RigidSolute;
  /** Of all atoms: the solute's first. */
  readonly charges: Float64Array;
}

/** Σ qq/r within the molecules, which never changes. */
function ownEnergy({ solute, charges }: Model): number {
  const [oxygen, hydrogen] = TIP3P.charges;
  const atoms = solute?.charges.length ?? 0;
  let sum = ((charges.length - atoms) / 3) * ((2 * oxygen * hydrogen) / TIP3P.oh + hydrogen ** 2 / TIP3P.hh);
  for (let i = 0; solute && i < atoms; i++)
    for (let j = 0; j < i; j++)
      sum += (charges[i] * charges[j]) / norm(minus(pointAt(solute.positions, i), pointAt(solute.positions, j)));
  return COULOMB * sum;
}

export class Forces {
  /** In kcal/(mol·Å). */
  readonly values: Float64Array;
  readonly #model: Model;
  readonly #sources: Sources;
  readonly #sums: PairSums;
  readonly #farField?: FarField;
  readonly #threads?: number;
  readonly #ownEnergy: number;
  #shortRange = { lennardJones: 0, wall: 0 };

  private constructor(model: Model, sources: Sources, sums: PairSums, threads?: number) {
    this.values = new Float64Array(3 * model.charges.length);
    this.#model = model;
    this.#sources = sources;
    this.#sums = sums;
    this.#farField = model.settings.sum === 'equivalent' ? new FarField(model.box) : undefined;
    this.#threads = threads;
    this.#ownEnergy = ownEnergy(model);
  }

  static async create(model: Model, { threads, plain }: Resources = {}): Promise<Forces> {
    const sources = new Sources(model.box, model.settings, model.charges.length);
    const sums = await PairSums.create(model.charges.length + FIT.points, sources.charges.length + FIT.charges, {
      threads,
      plain,
    });
    return new Forces(model, sources, sums, threads);
  }

  /** The forces depend on nothing but these positions, which is what lets a run resume exactly. */
  update(positions: Float64Array): void {
    const { box, settings, solute, charges } = this.#model;
    const [forces, sources, first] = [this.values, this.#sources, solute?.charges.length ?? 0];
    sources.update(positions, charges, first);
    this.#sum('fields', 0, sources.count, forces);
    const far = sources.remainder?.(positions).fields;
    for (let at = 0; at < forces.length; at++)
      forces[at] = COULOMB * charges[Math.floor(at / 3)] * (forces[at] + (far ? far[at] : 0));
    const waters = this.#sums.dispersion(
      positions.subarray(3 * first),
      box,
      settings.cutoff,
      forces.subarray(3 * first),
    );
    this.#shortRange = {
      lennardJones: waters + (solute ? this.#soluteDispersion(solute, positions) : 0),
      wall: this.#wall(positions, first),
    };
  }

  /** At the positions of the last update. They take as long again as the forces. */
  energies(): PotentialEnergies {
    const { charges } = this.#model;
    const { inside, count, remainder, positions } = this.#sources;
    const halfSum = (potentials: Float64Array) =>
      (COULOMB / 2) * potentials.reduce((sum, v, i) => sum + v * charges[i], 0);
    const part = (begin: number, end: number) => {
      const potentials = new Float64Array(charges.length);
      if (end > begin) this.#sum('potentials', begin, end, potentials);
      return halfSum(potentials);
    };
    const far = remainder ? halfSum(remainder(positions.subarray(0, 3 * charges.length)).potentials) : 0;
    return { coulomb: part(0, inside) - this.#ownEnergy, reaction: part(inside, count) + far, ...this.#shortRange };
  }

  close(): void {
    this.#sums.close();
  }

  #sum(kind: 'fields' | 'potentials', begin: number, end: number, into: Float64Array): void {
    const { positions, charges } = this.#sources;
    const targets = positions.subarray(0, this.values.length);
    if (this.#farField && kind === 'fields') return this.#farField.sum(this.#sources, this.#sums, into);
    if (this.#model.settings.sum !== 'fmm') {
      this.#sums.clear();
      this.#sums.add(positions, charges, begin, end);
      return this.#sums.sum(kind, targets, into);
    }
    const sums = sumSteps({
      sources: positions.subarray(3 * begin, 3 * end),
      charges: charges.subarray(begin, end),
      targets,
      fields: kind === 'fields',
      algorithm: 'multipole',
      tolerance: TOLERANCE,
      threads: this.#threads,
    });
    into.set(finish(sums)[kind]);
  }

  #soluteDispersion({ sigmas, epsilons }: RigidSolute, positions: Float64Array): number {
    const { box, settings } = this.#model;
    const [forces, offset, cutoff2] = [this.values, new Float64Array(3), settings.cutoff ** 2];
    let energy = 0;
    for (let i = 0; i < sigmas.length; i++) {
      const [sigma2, depth] = [((sigmas[i] + TIP3P.sigma) / 2) ** 2, 4 * Math.sqrt(epsilons[i] * TIP3P.epsilon)];
      const [x, y, z] = pointAt(positions, i);
      for (let at = 3 * sigmas.length; at < positions.length; at += 9) {
        box.wrap(x - positions[at], y - positions[at + 1], z - positions[at + 2], offset);
        const r2 = offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
        if (r2 >= cutoff2) continue;
        const sixth = (sigma2 / r2) * (sigma2 / r2) * (sigma2 / r2);
        energy += depth * sixth * (sixth - 1);
        const push = (depth * sixth * (12 * sixth - 6)) / r2;
        for (let k = 0; k < 3; k++) {
          forces[3 * i + k] += push * offset[k];
          forces[at + k] -= push * offset[k];
        }
      }
    }
    return energy;
  }

  #wall(positions: Float64Array, atoms: number): number {
    const { box } = this.#model;
    let energy = 0;
    for (const [dx, dy, dz] of box.translations) {
      for (let at = 0; at < 3 * atoms; at += 3) {
        const [x, y, z] = [positions[at] + dx, positions[at + 1] + dy, positions[at + 2] + dz];
        const scale = Math.sqrt(box.level(x, y, z));
        const depth = WALL.margin - box.minor * (scale - 1);
        if (depth <= 0) continue;
        energy += (WALL.stiffness * depth * depth) / 2;
        const push = (WALL.stiffness * depth * box.minor) / scale;
        this.values[at] += (push * x) / box.minor ** 2;
        this.values[at + 1] += (push * y) / box.minor ** 2;
        this.values[at + 2] += (push * z) / box.major ** 2;
      }
    }
    return energy;
  }
}
