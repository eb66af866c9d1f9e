import type { NumberOption, OptionSpecs } from '@solvkit/core';

export const TOLERANCE = {
  type: 'number',
  min: 1e-12,
  max: 1,
  help: 'Raise the resolution until the uncertainty is at most this share of the largest entry',
} as const satisfies NumberOption;

export const EXACT_OPTIONS = {
  algorithm: {
    type: 'choice',
    choices: ['half-spaces', 'circles'],
    default: 'half-spaces',
    help: 'Find the exposed arcs from the half-spaces that matter, or from every pair of circles',
  },
} as const satisfies OptionSpecs;

export const SLICE_OPTIONS = {
  slices: { type: 'integer', default: 20, min: 1, max: 100_000, help: 'Slices through each atom' },
} as const satisfies OptionSpecs;

export const POINT_OPTIONS = {
  points: { type: 'integer', default: 100, min: 1, max: 1_000_000, help: 'Test points on each atom' },
} as const satisfies OptionSpecs;

export const TABLE_OPTIONS = {
  grid: { type: 'integer', default: 64, min: 8, max: 256, help: "The look-up table's nodes along each angle" },
  smoothing: {
    type: 'boolean',
    default: false,
    help: 'Ease each contact in, so that the gradient does not jump; this changes the area',
  },
} as const satisfies OptionSpecs;
