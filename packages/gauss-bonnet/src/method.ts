import { atomCount, defineMethod, drive } from '@solvkit/core';

export const gaussBonnet = defineMethod({
  id: 'gauss-bonnet',
  package: '@solvkit/gauss-bonnet',
  summary: 'Exact area and volume, from the exposed arcs on each sphere',
  sources: ['Fraczkiewicz & Braun (1998), J. Comput. Chem. 19, 319'],
  quantities: ['area', 'atomAreas', 'areaGradient', 'volume', 'volumeGradient'],
  options: {},
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'exact',
  cost: ({ problem }) => ({ seconds: 7e-6 * atomCount(problem.solute), bytes: 140 * atomCount(problem.solute) }),
  async load() {
    const { accessibleAreasSteps } = await import('./areas');
    return async ({ problem: { solute } }, context) => {
      const areas = await drive(accessibleAreasSteps(solute, { probe: solute.probe }), context);
      return { quantities: Object.fromEntries(Object.entries(areas).map(([name, value]) => [name, { value }])) };
    };
  },
});

export const methods = [gaussBonnet];
