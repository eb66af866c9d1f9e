import { atomCount, defineMethod, drive } from '@solvkit/core';

export const powerDiagram = defineMethod({
  id: 'power-diagram',
  package: '@solvkit/power-diagram',
  summary: "Exact area and volume, from each atom's cell of the power diagram",
  sources: ['Klenin, Tristram, Strunk & Wenzel (2011), J. Comput. Chem. 32, 2647'],
  quantities: ['area', 'atomAreas', 'areaGradient', 'volume', 'atomVolumes', 'volumeGradient'],
  options: {},
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'exact',
  cost: ({ problem }) => ({ seconds: 1.2e-5 * atomCount(problem.solute), bytes: 150 * atomCount(problem.solute) }),
  async load() {
    const { measureUnionSteps } = await import('./measure');
    return async ({ problem: { solute } }, context) => {
      const measures = await drive(measureUnionSteps(solute, { probe: solute.probe }), context);
      return { quantities: Object.fromEntries(Object.entries(measures).map(([name, value]) => [name, { value }])) };
    };
  },
});

export const methods = [powerDiagram];
