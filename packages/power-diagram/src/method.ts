import { atomCount, defineMethod, drive } from '@solvkit/core';
import type { Value } from '@solvkit/core';

const isOfVoids = (quantity: string) => quantity.startsWith('void');

export const powerDiagram = defineMethod({
  id: 'power-diagram',
  package: '@solvkit/power-diagram',
  summary: "Exact area and volume, from each atom's cell of the power diagram",
  sources: ['Klenin, Tristram, Strunk & Wenzel (2011), J. Comput. Chem. 32, 2647'],
  quantities: [
    'area',
    'atomAreas',
    'areaGradient',
    'volume',
    'atomVolumes',
    'volumeGradient',
    'voidArea',
    'voidVolume',
  ],
  options: {},
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'exact',
  cost: ({ problem, quantities }) => ({
    seconds: (quantities.some(isOfVoids) ? 4e-5 : 5e-6) * atomCount(problem.solute),
    bytes: 270 * atomCount(problem.solute),
  }),
  async load() {
    const { measureUnionSteps } = await import('./measure');
    return async ({ problem: { solute }, quantities: wanted }, context) => {
      const options = { probe: solute.probe, threads: context.threads };
      const measures = wanted.every(isOfVoids) ? {} : await drive(measureUnionSteps(solute, options), context);
      const quantities = Object.fromEntries(
        Object.entries(measures as Record<string, Value>).map(([name, value]) => [name, { value }]),
      );
      if (!wanted.some(isOfVoids)) return { quantities };
      const { findVoidsSteps } = await import('./voids');
      const { voids } = await drive(findVoidsSteps(solute, options), context);
      const total = (measure: 'area' | 'volume') => ({ value: voids.reduce((sum, each) => sum + each[measure], 0) });
      return {
        quantities: { ...quantities, voidArea: total('area'), voidVolume: total('volume') },
        details: { voids: voids.length },
        artifacts: { voids: { kind: 'voids', voids } },
      };
    };
  },
});

export const methods = [powerDiagram];
