import type { OptionSpecs } from '@solvkit/core';

export const WOS_OPTIONS = {
  tolerance: {
    type: 'number',
    default: 0.01,
    min: 1e-6,
    max: 1,
    help: 'walk until the standard error is at most this share of the value',
  },
  seconds: { type: 'number', unit: 's', default: 300, min: 0, help: 'stop after this long, whatever the error' },
  seed: { type: 'integer', default: 1, min: 0, max: 2 ** 32 - 1, help: 'the same seed gives the same answer' },
} as const satisfies OptionSpecs;

/** A walk in a void takes as many steps to leave it as the permittivities' ratio. */
const MOST_CONTRAST = 1e4;

/** Why walks cannot serve these permittivities, as words that follow the method's name. */
export function whyNotDielectrics(
  kind: string,
  { soluteDielectric, solventDielectric }: Record<`sol${'ute' | 'vent'}Dielectric`, number>,
): string | undefined {
  if (solventDielectric < soluteDielectric) return "needs a solvent of at least the solute's permittivity";
  return kind === 'molecule' && solventDielectric > MOST_CONTRAST * soluteDielectric
    ? `needs a solvent of at most ${MOST_CONTRAST} times the solute's permittivity`
    : undefined;
}
