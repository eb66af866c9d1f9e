import type { Artifact } from './artifacts';
import type { Context, Estimate } from './context';
import type { OptionSpecs, OptionValue, OptionValues } from './options';
import type { Problem, Solute } from './problem';
import type { Quantity, StandardQuantity } from './quantities';

export type SoluteKind = Solute['kind'];

/** What one run of a method is asked to do. The registry has checked all of it. */
export interface Job<Specs extends OptionSpecs = OptionSpecs, Kind extends SoluteKind = SoluteKind> {
  readonly problem: Problem<Extract<Solute, { kind: Kind }>>;
  readonly quantities: readonly string[];
  readonly options: OptionValues<Specs>;
}

/** What a solver gives back. It may hold more quantities than were asked for. */
export interface Solution {
  readonly quantities: Readonly<Record<string, Estimate | undefined>>;
  readonly warnings?: readonly string[];
  /** What the solver chose or counted, such as its grid's spacing or its iterations. */
  readonly details?: Readonly<Record<string, OptionValue>>;
  readonly artifacts?: Readonly<Record<string, Artifact>>;
  /** What stopped it, if it had to stop short of the accuracy that was asked for. */
  readonly shortfall?: string;
}

export type Solver<Specs extends OptionSpecs = OptionSpecs, Kind extends SoluteKind = SoluteKind> = (
  job: Job<Specs, Kind>,
  context: Context,
) => Promise<Solution>;

/** A forecast for one thread of a present-day processor, good to a factor of about three. */
export interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

/**
 * How near a method's answers come to the quantity's definition, from best to worst.
 * - `exact`: to rounding.
 * - `numerical`: to within the `uncertainty` that it reports, which more work would shrink.
 * - `model`: it solves a simpler problem, and declares a `modelError`.
 */
export type Accuracy = 'exact' | 'numerical' | 'model';

/** A light description of a way to compute quantities. The code that does the work stays behind `load`. */
export interface Method<Specs extends OptionSpecs = OptionSpecs, Kind extends SoluteKind = SoluteKind> {
  /** Lower-case words joined by hyphens. */
  readonly id: string;
  /** The npm package that holds it. */
  readonly package: string;
  readonly summary: string;
  /** The papers that it implements. */
  readonly sources: readonly string[];
  /** Standard quantities by name, and its own by their definitions. */
  readonly quantities: readonly (StandardQuantity | Quantity)[];
  /** An option named `tolerance` is the largest uncertainty allowed, over the quantity's largest entry. */
  readonly options: Specs;
  readonly solutes: readonly Kind[];
  readonly needsCharges: boolean;
  /** It honours objects, spread charges, multipoles, mixed salts and the accessible boundary. Others are refused them. */
  readonly extended?: boolean;
  readonly accuracy: Accuracy;
  /** How far its model may be from the quantity's definition, over the quantity's largest entry. */
  modelError?(job: Job<Specs, Kind>, quantity: string): number;
  /**
   * Why it cannot do this job, as words that follow its id ("needs a spherical cavity"), or nothing if it can.
   * The registry has already checked the solute's kind, its charges and the quantities.
   */
  whyNot?(job: Job<Specs, Kind>): string | undefined;
  cost(job: Job<Specs, Kind>): Cost;
  load(): Promise<Solver<Specs, Kind>>;
}

/** Any method, with its own types forgotten. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- jobs are contravariant in both parameters
export type AnyMethod = Method<any, any>;

/** Returns its argument, with the types of options and solute inferred for `whyNot`, `cost` and the solver. */
export function defineMethod<const Specs extends OptionSpecs, const Kind extends SoluteKind>(
  method: Method<Specs, Kind>,
): Method<Specs, Kind> {
  return method;
}
