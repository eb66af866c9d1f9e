import type { OptionSpecs } from '@solvkit/core';

export const SPLINE_OPTIONS = {
  spacing: {
    type: 'number',
    unit: 'Å',
    min: 0.05,
    max: 2,
    help: "of the spline's knots; if unset, half the smallest radius, from 0.5 to 1",
  },
  deviation: {
    type: 'number',
    unit: 'Å',
    default: 0.01,
    min: 1e-4,
    max: 0.5,
    help: 'how far the Gaussian start may lie from the accessible surface',
  },
  regularisation: { type: 'number', default: 0.1, min: 0, max: 100, help: 'the weight ε of plain area in the energy' },
  iterations: { type: 'integer', default: 10, min: 0, max: 1e5, help: 'the most steps of the flow' },
} as const satisfies OptionSpecs;

/** Remark 2.1 of Bajaj, Xu & Zhang (2008), within bounds, since hydrogens can have no radius at all. */
export const splineSpacing = (radii: Float64Array): number =>
  Math.max(
    0.5,
    radii.reduce((least, radius) => Math.min(least, radius / 2), 1),
  );

export const VARIATIONAL_OPTIONS = {
  spacing: {
    type: 'number',
    unit: 'Å',
    default: 0.5,
    min: 0.05,
    max: 1,
    help: 'of the grid; with a tolerance, of the first',
  },
  start: {
    type: 'choice',
    choices: ['tight', 'loose'],
    default: 'tight',
    help: 'wrap each atom, or all of them at once; the two can end in different minima',
  },
  tolerance: { type: 'number', min: 1e-6, max: 1, help: 'refine until the relative uncertainty is below this' },
  iterations: { type: 'integer', default: 20000, min: 1, max: 1e7, help: 'the most steps on one grid' },
} as const satisfies OptionSpecs;
