import { debyeKappa, InputError, MEDIUM_FIELDS, resolveOptions } from '@solvkit/core';
import type { Electrolyte, Ion, Medium, OptionSpecs, OptionValues } from '@solvkit/core';

export const FD_OPTIONS = {
  tolerance: {
    type: 'number',
    min: 1e-6,
    max: 1,
    help: 'refine until the uncertainty is at most this share of each quantity; if unset, energies aim for 0.01 at moderate cost',
  },
  spacing: {
    type: 'number',
    unit: 'Å',
    min: 0.005,
    max: 100,
    help: 'grid spacing at the solute, kept fixed unless a tolerance is given too; if unset, 0.6 for a protein',
  },
  stretch: {
    type: 'number',
    min: 0.05,
    max: 2,
    help: "the share of the solute's half-width over which an open grid's spacing doubles; if unset, 0.05 to 0.3 by the quantities",
  },
  memory: { type: 'number', unit: 'GB', default: 4, min: 0.01, max: 4, help: 'the most memory that a grid may take' },
  formulation: {
    type: 'choice',
    choices: ['surface-flux', 'source-free', 'induced-charge', 'classical'],
    help: "how the grid's self-energy is removed; if unset, surface-flux, or classical for charges outside the solute's dielectric",
  },
  charging: {
    type: 'choice',
    choices: ['fractional', 'uniform'],
    default: 'fractional',
    help: 'whether the classical formulation shares a charge among the eight nodes round it, or all those in its atom',
  },
  edges: {
    type: 'choice',
    choices: ['harmonic', 'midpoint'],
    default: 'harmonic',
    help: 'permittivity of an edge that the surface cuts: its two parts in series, or that of its middle',
  },
  boundary: {
    type: 'choice',
    choices: ['open', 'zero', 'coulomb', 'debye-huckel', 'multipole', 'focus'],
    default: 'open',
    help: 'open stretches the grid far into the solvent; the others set the potential on the faces of a box',
  },
  margin: {
    type: 'number',
    unit: 'Å',
    min: 0,
    max: 1e4,
    help: 'how far the uniform grid reaches beyond the solute; if unset, chosen to suit the boundary',
  },
} as const satisfies OptionSpecs;

export type GridSettings = OptionValues<typeof FD_OPTIONS>;
export type GridOptions = Partial<GridSettings>;

/** @param job its solute is `enclosed` if every source is a point in the solute's own dielectric */
export const formulationOf = ({ settings, solute }: { settings: GridSettings; solute: { enclosed: boolean } }) =>
  settings.formulation ?? (solute.enclosed && settings.charging === 'fractional' ? 'surface-flux' : 'classical');

/** What a caller may say of the medium. The salt is `kappa`, or else `ionicStrength`, or else that of `ions`. */
export type MediumOptions = Partial<Omit<Medium, 'nonlocal' | 'variational'>>;

export interface GridMedium extends Electrolyte {
  readonly temperature: number;
  /** False without salt, where the two equations are one. */
  readonly nonlinear: boolean;
  readonly ions?: readonly Ion[];
}

export function checkedMedium(given: MediumOptions): GridMedium {
  const { soluteDielectric, solventDielectric, ionRadius, temperature, equation, ions } = given;
  const salt = given.kappa === undefined ? { ionicStrength: given.ionicStrength } : { kappa: given.kappa };
  const scalars = { soluteDielectric, solventDielectric, ionRadius, temperature, equation, ...salt };
  const medium = resolveOptions(MEDIUM_FIELDS, scalars, 'medium');
  const total = (power: number) => ions?.reduce((sum, ion) => sum + ion.concentration * ion.charge ** power, 0) ?? 0;
  if (!(Math.abs(total(1)) <= 1e-5 * total(2)) || ions?.some(({ concentration }) => concentration < 0))
    throw new InputError('medium.ions must be neutral, with no concentration below zero');
  const strength = medium.ionicStrength ?? total(2) / 2;
  const kappa = medium.kappa ?? debyeKappa(strength, medium.solventDielectric, medium.temperature);
  return { ...medium, kappa, ions, nonlinear: medium.equation === 'nonlinear' && kappa > 0 };
}

export const MAP_OPTIONS = {
  kind: { type: 'choice', choices: ['potential', 'dielectric', 'ion-charge', 'ion-density'], help: 'what a map shows' },
  spacing: { type: 'number', unit: 'Å', min: 0.001, max: 1e6, help: "the map's spacing; if unset, about the grid's" },
  margin: {
    type: 'number',
    unit: 'Å',
    default: 10,
    min: 0,
    max: 1e4,
    help: 'how far the map reaches beyond the solute',
  },
} as const satisfies OptionSpecs;
