import type { Quantity } from '@solvkit/core';
import type { GridMedium, GridSettings } from './options';
import type { GridSolute } from './solute/solute-model';

/** The quantities that fd adds to the standard ones. */
export const OWN_QUANTITIES = [
  { name: 'polarFreeEnergy', label: 'Polar free energy, with the ions', unit: 'kcal/mol', per: 'solute' },
  { name: 'atomEnergies', label: 'Polar solvation energy per atom', unit: 'kcal/mol', per: 'atom' },
  {
    name: 'freeEnergyForces',
    label: 'Forces from the polar free energy',
    unit: 'kcal/(mol·Å)',
    per: 'atom',
    vector: true,
  },
  { name: 'field', label: 'Electric field', unit: 'kcal/(mol·e·Å)', per: 'point', vector: true },
] as const satisfies readonly Quantity[];

export const STANDARD_QUANTITIES = [
  'polarEnergy',
  'potential',
  'reactionPotential',
  'polarForces',
  'bindingEnergy',
] as const;

export type GridQuantity = (typeof STANDARD_QUANTITIES)[number] | (typeof OWN_QUANTITIES)[number]['name'];

export const AT_POINTS: readonly string[] = ['potential', 'reactionPotential', 'field'];
export const FORCES: readonly string[] = ['polarForces', 'freeEnergyForces'];

/** Whether the grid must resolve the potential in the solvent. */
export const needsFields = (quantities: readonly string[]): boolean =>
  quantities.some((name) => AT_POINTS.includes(name) || FORCES.includes(name));

/** Why these quantities cannot be had, as words that follow the solver's name. */
export function obstacle(
  solute: GridSolute,
  medium: GridMedium,
  { formulation, charging }: GridSettings,
  quantities: readonly string[],
): string | undefined {
  const { objects, distributions } =
    solute.kind === 'molecule' ? solute : { objects: undefined, distributions: undefined };
  if (formulation && formulation !== 'classical') {
    if (charging === 'uniform') return 'charges uniformly only in the classical formulation';
    if (distributions) return 'needs the classical formulation for solute.distributions';
    if (objects && formulation === 'induced-charge') return 'cannot project induced charges on solute.objects';
  }
  if (quantities.some((name) => FORCES.includes(name)) && (objects || distributions || solute.multipoles))
    return 'gives no forces with objects, distributions or multipoles';
  if (quantities.includes('polarForces') && medium.nonlinear)
    return 'gives the forces of the nonlinear equation as freeEnergyForces, not as polarForces';
  if (!quantities.includes('bindingEnergy')) return undefined;
  if (solute.kind !== 'molecule') return 'needs a molecule for bindingEnergy';
  return distributions || solute.multipoles ? 'gives no bindingEnergy with distributions or multipoles' : undefined;
}
