// What the three methods share: their inputs' checks and the shape of their answers.
import { InputError } from '@solvkit/core';
import type { PointCharges } from '@solvkit/core';
import type { Dielectrics } from './lines';

/** Image charges, in e and Å. Their potential is Coulomb's in the medium that holds their sources. */
export interface Images extends PointCharges {
  /** The index of the source of each. */
  readonly owners: Int32Array;
}

export interface ReactionOptions {
  /** Where potentials are wanted: x, y, z of each, in Å. */
  readonly points?: Float64Array;
  readonly forces?: boolean;
  readonly threads?: number;
}

export interface CavityOptions extends ReactionOptions {
  /** The relative error allowed in summing the images, from 1e-9 to 1e-2; 1e-7 if unset. */
  readonly sumTolerance?: number;
}

export const SUM_TOLERANCE = 1e-7;

/** The fast sum's tolerance is on the root mean square error, and the worst entry is a few times that. */
export const rmsTolerance = ({ sumTolerance = SUM_TOLERANCE }: CavityOptions): number =>
  Math.max(1e-9, sumTolerance / 5);

export interface Reaction {
  /** ½ Σ q·φ_reaction, in kcal/mol. */
  readonly polarEnergy: number;
  /** Minus its derivative by each charge's position, in kcal/(mol·Å). Empty unless asked for. */
  readonly polarForces: Float64Array;
  /** At the points, in kcal/(mol·e). */
  readonly reactionPotential: Float64Array;
  readonly warnings: readonly string[];
}

export const NONE: Float64Array = new Float64Array(0);

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Collects images one by one. */
export class ImageList {
  readonly #positions: number[] = [];
  readonly #charges: number[] = [];
  readonly #owners: number[] = [];

  add(owner: number, x: number, y: number, z: number, charge: number): void {
    this.#positions.push(x, y, z);
    this.#charges.push(charge);
    this.#owners.push(owner);
  }

  done(): Images {
    return {
      positions: Float64Array.from(this.#positions),
      charges: Float64Array.from(this.#charges),
      owners: Int32Array.from(this.#owners),
    };
  }
}

/** The answer from sums of q/r at the charges and then at the points; `factor` turns those into kcal/(mol·e). */
export function reactionFrom(
  { charges }: PointCharges,
  { potentials, fields }: { readonly potentials: Float64Array; readonly fields: Float64Array },
  factor: number,
): Omit<Reaction, 'warnings'> {
  return {
    polarEnergy: (factor / 2) * charges.reduce((sum, q, i) => sum + q * potentials[i], 0),
    polarForces: fields.subarray(0, 3 * charges.length).map((field, k) => factor * charges[Math.floor(k / 3)] * field),
    reactionPotential: potentials.subarray(charges.length).map((potential) => factor * potential),
  };
}

export function checkPositive(name: string, value: number): void {
  if (!(value > 0 && value < Infinity)) throw new InputError(`${name} must be positive and finite, not ${value}`);
}

export function checkWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function checkRows(
  name: string,
  values: Float64Array,
  width: number,
  count = Math.ceil(values.length / width),
): void {
  if (values.length !== width * count)
    throw new InputError(`${name} must hold ${width * count} numbers, not ${values.length}`);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`${name}[${Math.floor(bad / width)}] holds ${values[bad]}`);
}

export function checkCharges({ positions, charges }: PointCharges, points: Float64Array): void {
  checkRows('charges', charges, 1);
  checkRows('positions', positions, 3, charges.length);
  checkRows('points', points, 3);
}

/** How far each point is on the way from the centre of an ellipsoid (0) to its surface (1). */
export function levels(points: Float64Array, [a, b, c]: readonly number[]): Float64Array {
  return new Float64Array(points.length / 3).map((_, i) =>
    Math.sqrt((points[3 * i] / a) ** 2 + (points[3 * i + 1] / b) ** 2 + (points[3 * i + 2] / c) ** 2),
  );
}

/** A point on the surface counts as inside, whichever way it was rounded. */
export const isOutside = (level: number): boolean => level > 1 + 1e-14;

export const largest = (values: Float64Array): number => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

export function checkCavity(
  sources: PointCharges,
  semiAxes: readonly number[],
  medium: Dielectrics,
  points = NONE,
): void {
  for (let k = 0; k < 3; k++) checkPositive("the cavity's size", semiAxes[k]);
  checkPositive('soluteDielectric', medium.soluteDielectric);
  checkPositive('solventDielectric', medium.solventDielectric);
  checkCharges(sources, points);
  const charge = levels(sources.positions, semiAxes).findIndex((level) => level >= 1);
  if (charge >= 0) throw new InputError(`charges[${charge}] is not inside the cavity`);
  const point = levels(points, semiAxes).findIndex(isOutside);
  if (point >= 0)
    throw new InputError(`points[${point}] is outside the cavity, where images do not give the potential`);
}

export const needsPoints = (quantities: readonly string[]): boolean =>
  quantities.some((name) => !name.startsWith('polar'));
