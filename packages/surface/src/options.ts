import { SOLUTE_FIELDS } from '@solvkit/core';
import type { OptionSpecs } from '@solvkit/core';

export const MESH_OPTIONS = {
  probe: SOLUTE_FIELDS.probe,
  surface: { ...SOLUTE_FIELDS.surface, help: 'the solvent-excluded, the van der Waals or the accessible surface' },
  edgeLength: { type: 'number', unit: 'Å', default: 0.7, min: 0.01, max: 1000, help: "the triangles' usual side" },
} as const satisfies OptionSpecs;

export const EXCLUDED_OPTIONS = {
  algorithm: {
    type: 'choice',
    choices: ['analytic', 'sns'],
    default: 'analytic',
    help: 'exact patches, or the smoothed numerical surface on a grid',
  },
  spacing: { type: 'number', unit: 'Å', default: 0.4, min: 0.02, max: 2, help: 'of the grid, for sns' },
} as const satisfies OptionSpecs;
