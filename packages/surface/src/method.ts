import { atomCount, defineMethod } from '@solvkit/core';
import { EXCLUDED_OPTIONS } from './options';

export { MESH_OPTIONS } from './options';

export const excludedSurfaceMethod = defineMethod({
  id: 'excluded-surface',
  package: '@solvkit/surface',
  summary: 'Exact area and volume of the solvent-excluded surface, voids included',
  sources: ['Rocchia, Sridharan, Nicholls, Alexov, Chiabrera & Honig (2002), J. Comput. Chem. 23, 128'],
  quantities: [
    'excludedArea',
    'excludedVolume',
    { name: 'atomExcludedAreas', label: 'Solvent-excluded area per atom', unit: 'Å²', per: 'atom' },
    { name: 'atomExcludedVolumes', label: 'Solvent-excluded volume per atom', unit: 'Å³', per: 'atom' },
  ],
  options: EXCLUDED_OPTIONS,
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'exact',
  whyNot: ({ options, quantities }) =>
    options.algorithm === 'sns' && quantities.some((name) => name.startsWith('atom'))
      ? 'gives values per atom only with algorithm=analytic'
      : undefined,
  cost: ({ problem, options: { algorithm, spacing } }) => ({
    seconds: (algorithm === 'sns' ? 2e-4 / spacing ** 2 : 4e-5) * atomCount(problem.solute),
    bytes: (algorithm === 'sns' ? 2000 / spacing ** 2 : 3000) * atomCount(problem.solute),
  }),
  load: async () => (await import('./solver')).solveExcluded,
});

export const methods = [excludedSurfaceMethod];
