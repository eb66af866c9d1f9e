import type { AnyMethod, Method, OptionSpecs, OptionValues, Solution } from '@solvkit/core';
import { gaussBonnet, methods as sphereBySphere } from '@solvkit/gauss-bonnet/method';
import { powerDiagram } from '@solvkit/power-diagram/method';
import type { WeightedMeasure } from './nonpolar';

export const NONPOLAR_OPTIONS = {
  parameters: {
    type: 'choice',
    choices: ['apolar', 'oons', 'wwe'],
    help: 'For nonpolarEnergy, a published set with its own radii; apolar unless surfaceTension or sigmas is given',
  },
  surfaceTension: {
    type: 'number',
    unit: 'kcal/(mol·Å²)',
    help: 'For nonpolarEnergy, σ of every atom that neither the set nor sigmas covers',
  },
  sigmas: { type: 'text', help: 'For nonpolarEnergy, σ by element or atom type, such as C=0.012,amine-n=-0.19' },
  pressure: {
    type: 'number',
    default: 0,
    unit: 'kcal/(mol·Å³)',
    help: 'For nonpolarEnergy, the factor of the accessible volume',
  },
} as const satisfies OptionSpecs;

type NonpolarMethod = Method<typeof NONPOLAR_OPTIONS, 'molecule'>;

const isNonpolar = (quantity: string) => quantity.startsWith('nonpolar');

/** An exact method that gives the nonpolar energy too. The energy has radii of its own, and so a run of its own. */
function withNonpolarEnergy(
  method: AnyMethod,
  loadMeasure: (options: OptionValues) => Promise<WeightedMeasure>,
): NonpolarMethod {
  return {
    ...method,
    quantities: [...method.quantities, 'nonpolarEnergy', 'nonpolarGradient'],
    options: { ...method.options, ...NONPOLAR_OPTIONS },
    whyNot({ problem: { solute, medium }, quantities, options }) {
      if (!quantities.some(isNonpolar)) return undefined;
      if (medium.variational) return 'does not minimise the variational functional';
      const uniform = options.surfaceTension !== undefined && !options.parameters && options.sigmas === undefined;
      return uniform || solute.labels
        ? undefined
        : 'needs named atoms for nonpolarEnergy, or else the option surfaceTension alone';
    },
    async load() {
      const solveGeometry = await method.load();
      return async (job, context) => {
        const quantities = job.quantities.filter((quantity) => !isNonpolar(quantity));
        const geometry: Solution =
          quantities.length > 0 ? await solveGeometry({ ...job, quantities }, context) : { quantities: {} };
        if (quantities.length === job.quantities.length) return geometry;
        const [{ solveNonpolar }, measure] = await Promise.all([
          import('./nonpolar'),
          loadMeasure(job.options as OptionValues),
        ]);
        const energy = await solveNonpolar(measure, job.problem.solute, job.options, context);
        return {
          ...geometry,
          quantities: { ...geometry.quantities, ...energy.quantities },
          details: { ...geometry.details, ...energy.details },
          warnings: energy.warnings,
        };
      };
    },
  };
}

export const areaMethods: readonly AnyMethod[] = [
  withNonpolarEnergy(powerDiagram, async () => (await import('@solvkit/power-diagram')).measureUnionSteps),
  withNonpolarEnergy(gaussBonnet, async ({ algorithm }) => {
    const { accessibleAreasSteps } = await import('@solvkit/gauss-bonnet');
    return (balls, options) =>
      accessibleAreasSteps(balls, { ...options, algorithm: algorithm === 'circles' ? algorithm : undefined });
  }),
  ...sphereBySphere.filter((method) => method !== gaussBonnet),
];
