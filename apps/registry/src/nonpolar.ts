import { drive, InputError } from '@solvkit/core';
import type { Balls, Context, MoleculeSolute, OptionValues, Solution, Steps } from '@solvkit/core';
import { solvationParameters } from '@solvkit/forcefield';
import type { AccessibleAreas } from '@solvkit/gauss-bonnet';
import type { NONPOLAR_OPTIONS } from './areas';

export type WeightedMeasure = (
  balls: Balls,
  options: { probe: number; areaWeights: Float64Array; threads?: number },
) => Steps<AccessibleAreas>;

/** "C=0.012,amine-n=-0.19". The numbers are checked where they are used. */
function parseSigmas(text = ''): Record<string, number> {
  const entries = text
    .split(',')
    .filter((entry) => entry.trim() !== '')
    .map((entry) => {
      const [key, value = '', ...more] = entry.split('=').map((word) => word.trim());
      if (value === '' || more.length > 0 || !Number.isFinite(Number(value)))
        throw new InputError(`sigmas must be a list like C=0.012,amine-n=-0.19, but has ${JSON.stringify(entry)}`);
      return [key, Number(value)];
    });
  return Object.fromEntries(entries);
}

/** Σ σᵢAᵢ + pV and its gradient. Typing atoms and measuring them are on one floor, so they meet here. */
export async function solveNonpolar(
  measure: WeightedMeasure,
  solute: MoleculeSolute,
  { parameters, surfaceTension, sigmas: text, pressure }: OptionValues<typeof NONPOLAR_OPTIONS>,
  context: Context,
): Promise<Solution> {
  const set = parameters ?? (surfaceTension === undefined && text === undefined ? 'apolar' : undefined);
  const settings = { set, surfaceTension, sigmas: parseSigmas(text), probe: solute.probe };
  const { accessibleRadii, sigmas, warnings } = solvationParameters(solute, settings);
  const balls = { positions: solute.positions, radii: accessibleRadii };
  const steps = measure(balls, { probe: 0, areaWeights: sigmas, threads: context.threads });
  const { area, areaGradient, volume, volumeGradient } = await drive(steps, context);
  return {
    quantities: {
      nonpolarEnergy: { value: area + pressure * volume },
      nonpolarGradient: { value: areaGradient.map((slope, i) => slope + pressure * volumeGradient[i]) },
    },
    details: { parameters: set ?? 'own' },
    warnings,
  };
}
