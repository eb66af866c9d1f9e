import { BEM_OPTIONS, obstacle as mediumObstacle } from '@solvkit/boundary-element/method';
import type { MediumOptions } from '@solvkit/boundary-element';
import { MEDIUM_FIELDS } from '@solvkit/core';
import type { OptionSpecs, OptionValues } from '@solvkit/core';

/** The approximate Hessian is dense, and its eigenvectors cost the cube of this. */
const MOST_LIGAND_ATOMS = 1000;

const CHARGE = { type: 'number', unit: 'e', min: -1000, max: 1000 } as const;

const SHARED = {
  netCharge: { ...CHARGE, help: "the ligand's net charge; free if unset" },
  lowerBound: { ...CHARGE, help: "the least charge of any of the ligand's atoms; none if unset" },
  upperBound: { ...CHARGE, help: "the greatest charge of any of the ligand's atoms; none if unset" },
  cutoff: {
    type: 'number',
    default: 1e-4,
    min: 0,
    max: 1,
    help: "directions whose curvature is below this share of the Hessian's largest are penalised",
  },
  penalty: {
    type: 'number',
    unit: 'kcal/(mol·e²)',
    default: 100,
    min: 0.001,
    max: 1e6,
    help: 'the curvature that is added to a penalised direction',
  },
  anchor: {
    type: 'choice',
    choices: ['present', 'zero'],
    default: 'present',
    help: 'the charges that the penalty pulls towards',
  },
  tolerance: {
    ...BEM_OPTIONS.tolerance,
    help: 'refine until the uncertainty is at most this share of the largest charge; if unset, aim for 0.01 at moderate cost',
  },
  edgeLength: BEM_OPTIONS.edgeLength,
  formulation: {
    type: 'choice',
    choices: BEM_OPTIONS.formulation.choices,
    help: 'the surface equations; yoon-lenhoff if unset',
  },
  memory: BEM_OPTIONS.memory,
} as const satisfies OptionSpecs;

export const SCHUR_OPTIONS = {
  ...SHARED,
  scheme: {
    type: 'choice',
    choices: ['reverse-schur', 'nested-krylov', 'all-at-once'],
    default: 'reverse-schur',
    help: 'how the optimisation meets the field equations',
  },
} as const satisfies OptionSpecs;

export const HESSIAN_OPTIONS = {
  ...SHARED,
  solver: { type: 'choice', choices: ['bem', 'fd'], default: 'bem', help: "what gives the Hessian's columns" },
  spacing: {
    type: 'number',
    unit: 'Å',
    min: 0.02,
    max: 2,
    help: "fd's grid spacing, kept fixed unless a tolerance is given too; if unset, about 0.5",
  },
} as const satisfies OptionSpecs;

export type SchurSettings = OptionValues<typeof SCHUR_OPTIONS>;
export type HessianSettings = OptionValues<typeof HESSIAN_OPTIONS>;
export type Settings = OptionValues<typeof SHARED>;

/** Why charges cannot be optimised, as words that follow a method's id. */
export function obstacle(medium: MediumOptions, atoms: number, { formulation }: Settings): string | undefined {
  const {
    soluteDielectric = MEDIUM_FIELDS.soluteDielectric.default,
    solventDielectric = MEDIUM_FIELDS.solventDielectric.default,
  } = medium;
  if (atoms > MOST_LIGAND_ATOMS) return `takes a ligand of at most ${MOST_LIGAND_ATOMS} atoms, not ${atoms}`;
  if (soluteDielectric >= solventDielectric)
    return 'needs a solvent more polar than the solute, or else the binding energy has no minimum';
  return mediumObstacle(medium, formulation);
}
