import { COULOMB, finish, GAS_CONSTANT, inChunks, InputError, pointOnCharge } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Point } from '@solvkit/geometry';
import { centreOf } from './objects/bounds';
import { distance } from './objects/vectors';
import { formulationOf } from './options';
import type { GridSolution } from './one-grid';
import { SOLUTE, SOLVENT } from './solute/regions';
import { Sampler } from './grid/sampler';
import { referencePotential } from './solute/sources';
import { referencePotentials } from './sums/many-points';

export type PointQuantity = 'potential' | 'reactionPotential' | 'field';

/** A solved potential, to be read at any number of points. These are flat arrays of x, y and z, in Å. */
export interface PotentialField {
  /** The whole potential, in kcal/(mol·e). */
  potential(points: Float64Array): Float64Array;
  /** That less the Coulomb potential in the solute's dielectric. */
  reactionPotential(points: Float64Array): Float64Array;
  /** Minus the whole potential's gradient, as x, y and z in kcal/(mol·e·Å). */
  field(points: Float64Array): Float64Array;
  /** kT/e in kcal/(mol·e). */
  readonly thermalPotential: number;
  /** That of the grid, in Å. */
  readonly spacing: number;
}

/** Points are read this many at a time, which bounds the memory for a large map. */
const BATCH = 2 ** 17;

/** In the solute the Coulomb potential is exact, and only the smooth reaction potential comes from the grid. */
export class GridField implements PotentialField {
  readonly thermalPotential: number;
  readonly spacing: number;
  readonly #solution: GridSolution;
  readonly #sampler: Sampler;
  readonly #centre: Point;
  readonly #classical: boolean;
  readonly #scratch = new Float64Array(4);

  constructor(solution: GridSolution) {
    this.#solution = solution;
    this.#sampler = new Sampler(solution.model.grid, solution.model.labels.data);
    this.#centre = centreOf(solution.job.plan.box);
    this.#classical = formulationOf(solution.job) === 'classical';
    this.thermalPotential = GAS_CONSTANT * solution.job.medium.temperature;
    this.spacing = solution.model.spacing;
  }

  /** The grid's own potential and gradient. Beyond its faces it falls off as a screened charge's does. */
  readGrid(point: Point, region: number, out: Float64Array): Float64Array {
    const { model, potential } = this.#solution;
    const centre = this.#centre;
    let shrink = 1;
    for (let k = 0; k < 3; k++) {
      const face = model.grid[k][point[k] < centre[k] ? 0 : model.grid[k].length - 1];
      shrink = Math.min(shrink, Math.abs((face - centre[k]) / (point[k] - centre[k])));
    }
    const within = shrink === 1 ? point : [0, 1, 2].map((k) => centre[k] + shrink * (point[k] - centre[k]));
    this.#sampler.read(potential, region, within, out);
    if (shrink === 1) return out;
    const r = distance(point, centre);
    out[0] *= shrink * Math.exp(-model.kappa * r * (1 - shrink));
    for (let k = 0; k < 3; k++) out[1 + k] = (-out[0] * (model.kappa + 1 / r) * (point[k] - centre[k])) / r;
    return out;
  }

  /** Reads what the grids hold at a point, and says whether the Coulomb potential must still be added or taken off. */
  #readSmooth(point: Point, whole: boolean, out: Float64Array): boolean {
    const { job, reaction } = this.#solution;
    const region = job.solute.regions.regionAt(point);
    const smooth = this.#classical ? region !== SOLVENT || (!whole && this.#inCore(point)) : region === SOLUTE;
    const isReaction = smooth && this.#sampler.read(reaction, region, point, out);
    if (!isReaction) this.readGrid(point, region, out);
    return isReaction === whole;
  }

  /** The whole potential or the reaction potential, and its gradient, in e/Å. */
  read(point: Point, whole: boolean, out: Float64Array): Float64Array {
    if (!this.#readSmooth(point, whole, out)) return out;
    const coulomb = referencePotential(this.#solution.sources, point, this.#scratch);
    for (let k = 0; k < 4; k++) out[k] += whole ? coulomb[k] : -coulomb[k];
    return out;
  }

  #inCore(point: Point): boolean {
    const { min, max } = this.#solution.job.plan.box;
    return min.every((low, k) => point[k] >= low && point[k] <= max[k]);
  }

  /** As `read`, four numbers for each point, with one sum over the charges for them all. */
  *#readMany(points: Float64Array, whole: boolean, gradients: boolean): Steps<Float64Array> {
    const [rows, out] = [new Float64Array((4 * points.length) / 3), new Float64Array(4)];
    const lacking: number[] = [];
    const targets = new Float64Array(points.length);
    yield* inChunks('reading the potential', points.length / 3, 256, (begin, end) => {
      for (let i = begin; i < end; i++) {
        const point = points.subarray(3 * i, 3 * i + 3);
        if (this.#readSmooth(point, whole, out)) targets.set(point, 3 * (lacking.push(i) - 1));
        rows.set(out, 4 * i);
      }
    });
    if (lacking.length === 0) return rows;
    const coulomb = yield* referencePotentials(
      this.#solution.sources,
      targets.subarray(0, 3 * lacking.length),
      gradients,
    );
    coulomb.forEach((value, k) => (rows[4 * lacking[k >> 2] + (k & 3)] += whole ? value : -value));
    return rows;
  }

  *evaluate(quantity: PointQuantity, points: Float64Array): Steps<Float64Array> {
    if (points.length % 3 !== 0 || !points.every(Number.isFinite))
      throw new InputError('points must be finite numbers, three for each');
    const values = new Float64Array(quantity === 'field' ? points.length : points.length / 3);
    for (let first = 0; 3 * first < points.length; first += BATCH) {
      const batch = points.subarray(3 * first, 3 * (first + BATCH));
      const rows = yield* this.#readMany(batch, quantity !== 'reactionPotential', quantity === 'field');
      for (let at = 0, i = first; at < rows.length; at += 4, i++) {
        if (!Number.isFinite(rows[at])) throw pointOnCharge(i, quantity);
        if (quantity === 'field') for (let k = 0; k < 3; k++) values[3 * i + k] = -COULOMB * rows[at + 1 + k];
        else values[i] = COULOMB * rows[at];
      }
    }
    return values;
  }

  potential(points: Float64Array): Float64Array {
    return finish(this.evaluate('potential', points));
  }

  reactionPotential(points: Float64Array): Float64Array {
    return finish(this.evaluate('reactionPotential', points));
  }

  field(points: Float64Array): Float64Array {
    return finish(this.evaluate('field', points));
  }
}
