import type { OptionSpecs } from '@solvkit/core';

export const FD_OPTIONS = {
  tolerance: {
    type: 'number',
    min: 1e-6,
    max: 1,
    help: 'refine until the uncertainty is at most this share of the energy; if unset, aim for 0.01 at moderate cost',
  },
  spacing: {
    type: 'number',
    unit: 'Å',
    min: 0.005,
    max: 100,
    help: 'grid spacing at the solute, kept fixed unless a tolerance is given too; if unset, 0.5 for a protein',
  },
  memory: { type: 'number', unit: 'GB', default: 4, min: 0.01, max: 4, help: 'the most memory that a grid may take' },
} as const satisfies OptionSpecs;
