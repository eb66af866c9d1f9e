import type { NumberOption, OptionSpecs } from '@solvkit/core';

export const TOLERANCE = {
  type: 'number',
  min: 1e-12,
  max: 1,
  help: 'Raise the resolution until the uncertainty is at most this share of the largest entry',
} as const satisfies NumberOption;

export const SLICE_OPTIONS = {
  slices: { type: 'integer', default: 20, min: 1, max: 100_000, help: 'Slices through each atom' },
} as const satisfies OptionSpecs;

export const POINT_OPTIONS = {
  points: { type: 'integer', default: 100, min: 1, max: 1_000_000, help: 'Test points on each atom' },
} as const satisfies OptionSpecs;
