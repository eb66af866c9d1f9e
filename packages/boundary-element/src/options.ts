import { debyeKappa, MEDIUM_FIELDS, resolveOptions } from '@solvkit/core';
import type { Electrolyte, Medium, OptionSpecs, OptionValues } from '@solvkit/core';

export const BEM_OPTIONS = {
  tolerance: {
    type: 'number',
    min: 1e-6,
    max: 1,
    help: 'refine until the uncertainty is at most this share of each quantity; if unset, aim for 0.01 at moderate cost',
  },
  edgeLength: {
    type: 'number',
    unit: 'Å',
    min: 0.01,
    max: 1000,
    help: "the triangles' usual side, kept fixed unless a tolerance is given too; if unset, about 0.7 for a protein",
  },
  formulation: {
    type: 'choice',
    choices: ['yoon-lenhoff', 'apparent-charge'],
    default: 'yoon-lenhoff',
    help: "Green's theorem in each region, or the apparent surface charge, which takes no salt",
  },
  memory: {
    type: 'number',
    unit: 'GB',
    default: 2,
    min: 0.01,
    max: 4,
    help: 'the most memory that the meshes may take',
  },
} as const satisfies OptionSpecs;

export type ElementSettings = OptionValues<typeof BEM_OPTIONS>;
export type Formulation = ElementSettings['formulation'];

export const QUANTITIES = ['polarEnergy', 'reactionPotential', 'potential', 'polarForces', 'bindingEnergy'] as const;
export type ElementQuantity = (typeof QUANTITIES)[number];

/** What a caller may say of the medium. The salt is `kappa`, or else `ionicStrength`. */
export type MediumOptions = Partial<Medium>;

/**
 * Why boundary elements cannot treat a medium, as words that follow a method's id.
 *
 * @param pressures whether the forces on a moving surface are wanted
 */
export function obstacle(
  { nonlocal, equation, kappa, ionicStrength }: MediumOptions,
  formulation?: Formulation,
  pressures = false,
): string | undefined {
  const salt = Boolean(kappa ?? ionicStrength);
  if (nonlocal) return 'needs a local solvent';
  if (equation === 'nonlinear' && salt) return 'solves only the linear equation';
  if (formulation !== 'apparent-charge') return undefined;
  if (salt) return 'takes no salt in the apparent-charge formulation';
  return pressures ? "gives a molecule's forces only in the yoon-lenhoff formulation" : undefined;
}

/** With defaults filled in. Without salt there is no ion-free layer. */
export function electrolyteOf(given: MediumOptions): Electrolyte {
  const { soluteDielectric, solventDielectric, ionRadius, temperature } = given;
  const salt = given.kappa === undefined ? { ionicStrength: given.ionicStrength } : { kappa: given.kappa };
  const medium = resolveOptions(
    MEDIUM_FIELDS,
    { soluteDielectric, solventDielectric, ionRadius, temperature, ...salt },
    'medium',
  );
  const kappa = medium.kappa ?? debyeKappa(medium.ionicStrength ?? 0, medium.solventDielectric, medium.temperature);
  return {
    soluteDielectric: medium.soluteDielectric,
    solventDielectric: medium.solventDielectric,
    kappa,
    ionRadius: kappa > 0 ? medium.ionRadius : 0,
  };
}
