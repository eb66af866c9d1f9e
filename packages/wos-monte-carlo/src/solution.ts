// Walks as the registry's jobs and answers.
import type { Context, Estimate, Job, Solution } from '@solvkit/core';
import type { WalkSolute } from './solute';
import type { WalkEstimates, WalkTallies } from './tallies';
import { walk } from './walk';
import type { WalkOptions } from './walk';

/** `polarEnergy`, `reactionPotential` and `potential` at the first salt concentration. */
export function quantitiesOf({ polarEnergy, reactionPotentials }: WalkEstimates): Solution['quantities'] {
  const atPoints = (whole: boolean): Estimate => ({
    value: Float64Array.from(reactionPotentials, ({ value, coulomb }) => value.values[0] + (whole ? coulomb : 0)),
    uncertainty: Float64Array.from(reactionPotentials, ({ value }) => value.errors[0]),
  });
  return {
    polarEnergy: polarEnergy && { value: polarEnergy.value.values[0], uncertainty: polarEnergy.value.errors[0] },
    reactionPotential: atPoints(false),
    potential: atPoints(true),
  };
}

/** The solver of `wos`, for the whole of a job that it accepts or for one part of it. */
export async function solveByWalks(
  { problem: { solute, medium, points }, quantities, options }: Job,
  context: Context,
  split?: Pick<WalkOptions, 'part' | 'parts'>,
): Promise<Solution & { readonly tallies: WalkTallies }> {
  const potentials = (['potential', 'reactionPotential'] as const).filter((name) => quantities.includes(name));
  const request = {
    ...options,
    ...split,
    energy: quantities.includes('polarEnergy'),
    ...(potentials.length > 0 && { points, potentials }),
  };
  const result = await walk(solute as WalkSolute, { ...medium, kappas: [medium.kappa] }, request, context);
  return {
    quantities: quantitiesOf(result),
    details: { walks: result.walks, boundaryStep: result.boundaryStep },
    shortfall: result.outOfTime ? `its ${options.seconds} s ran out; set its option seconds higher` : undefined,
    tallies: result.tallies,
  };
}
