import { drive, InputError, resolveOptions } from '@solvkit/core';
import type { Context, OptionSpecs, OptionValues, Steps } from '@solvkit/core';
import type { Terms } from '../mechanics/force-field';
import type { NamedAtoms } from '../mechanics/topology';
import { TorsionEnergy, totalOf } from './energy';
import type { EnergyOptions, EnergySettings } from './energy';
import { descend, rootMeanSquare } from './minimizers';
import type { Descent, MinimizerSettings } from './minimizers';
import { MINIMIZER_OPTIONS } from './options';
import { superpose } from './superpose';

export type MinimizeOptions = EnergyOptions & Partial<OptionValues<typeof MINIMIZER_OPTIONS>>;

/** In kcal/mol and Å. */
export interface Minimization extends Pick<Descent, 'stop' | 'iterations' | 'evaluations'> {
  /** Superposed on the start. */
  readonly positions: Float64Array;
  readonly initialEnergy: number;
  readonly finalEnergy: number;
  readonly initialTerms: Terms;
  readonly terms: Terms;
  /** Of the backbone, from the start. */
  readonly rmsd: number;
  /** The root mean square, in kcal/(mol·rad). */
  readonly gradient: number;
  readonly variables: number;
  readonly settings: EnergySettings & MinimizerSettings;
  readonly warnings: readonly string[];
}

/** The values of the options that `specs` declare, checked; and the other options. */
export function takeOptions<const Specs extends OptionSpecs, All extends object>(
  specs: Specs,
  all: All,
  owner: string,
): [OptionValues<Specs>, Omit<All, keyof Specs>] {
  const part = (own: boolean) =>
    Object.fromEntries(Object.entries(all).filter(([name]) => Object.hasOwn(specs, name) === own));
  return [resolveOptions(specs, part(true), owner), part(false) as Omit<All, keyof Specs>];
}

export function setUp(atoms: NamedAtoms, options: MinimizeOptions): [TorsionEnergy, MinimizerSettings] {
  const [settings, rest] = takeOptions(MINIMIZER_OPTIONS, options, 'minimize');
  if (settings.minimizer === 'newton' && rest.bornRadii === 'surface')
    throw new InputError("Born radii from the surface are too rough for newton's second derivatives; take lbfgs or cg");
  return [new TorsionEnergy(atoms, rest), settings];
}

/** In kcal/mol: with Born radii from the surface, the energy jumps by up to this as the points on it change. */
const SURFACE_NOISE = 0.05;

export const relax = (energy: TorsionEnergy, start: ArrayLike<number>, settings: MinimizerSettings): Steps<Descent> =>
  descend(
    {
      energy: (values, gradient) => totalOf(energy.evaluate(values, gradient)),
      preconditioner: (values) => energy.preconditioner(values),
      noise: energy.settings.bornRadii === 'surface' ? SURFACE_NOISE : 0,
    },
    Float64Array.from(start),
    settings,
  );

/** Takes a peptide to the nearest minimum of its `TorsionEnergy`. */
export async function minimize(
  atoms: NamedAtoms,
  options: MinimizeOptions = {},
  context: Context = {},
): Promise<Minimization> {
  const [energy, settings] = setUp(atoms, options);
  const initialTerms = energy.evaluate(energy.start);
  const { x, value, gradient, ...counts } = await drive(relax(energy, energy.start, settings), context);
  return {
    initialEnergy: totalOf(initialTerms),
    finalEnergy: value,
    initialTerms,
    terms: energy.evaluate(x),
    ...superpose({ positions: energy.positions(x), labels: atoms.labels }, atoms),
    gradient: rootMeanSquare(gradient),
    ...counts,
    variables: x.length,
    settings: { ...energy.settings, ...settings },
    warnings: energy.warnings,
  };
}
