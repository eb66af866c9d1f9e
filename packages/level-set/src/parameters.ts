import { InputError } from '@solvkit/core';
import type { Molecule, VariationalSolvent } from '@solvkit/core';

/** The functional's parameters, in kcal/mol and Å, with a Lennard-Jones pair for each atom and the solvent. */
export interface VariationalParameters {
  readonly pressure: number;
  readonly surfaceTension: number;
  readonly tolmanLength: number;
  readonly density: number;
  readonly epsilon: Float64Array;
  readonly sigma: Float64Array;
}

/** Half the distance of the minimum, in Å, and its depth, in kcal/mol. */
type Well = readonly [radius: number, depth: number];

/** AMBER's types HC, CT, N, O, S, P and the halogens, and its TIP3P oxygen. */
const WELLS: Readonly<Record<string, Well | undefined>> = {
  H: [1.487, 0.0157],
  C: [1.908, 0.1094],
  N: [1.824, 0.17],
  O: [1.6612, 0.21],
  S: [2, 0.25],
  P: [2.1, 0.2],
  F: [1.75, 0.061],
  Cl: [1.948, 0.265],
  Br: [2.22, 0.32],
  I: [2.35, 0.4],
};
const WATER: Well = [1.7683, 0.152];
const OTHER_DEPTH = 0.1094;

/**
 * Fills in what a problem leaves out. The solvent's defaults are those of Cheng, Li & Wang (2010), section 5, at
 * kT = 0.6 kcal/mol. An atom's Lennard-Jones pair goes by its element, mixed with water's by the Lorentz–Berthelot rules.
 */
export function variationalParameters(
  { radii, labels }: Molecule,
  given: VariationalSolvent = {},
): { parameters: VariationalParameters; warnings: string[] } {
  const { pressure = 0, surfaceTension = 0.09, tolmanLength = 1, density = 0.0333 } = given;
  const known = (atom: number) => WELLS[labels?.elements[atom] ?? ''];
  const perAtom = (name: 'epsilon' | 'sigma', fallback: (well: Well) => number) => {
    const value = given[name];
    if (typeof value === 'object' && value.length !== radii.length)
      throw new InputError(`${name} has ${value.length} values for ${radii.length} atoms`);
    const values = radii.map((radius, atom) =>
      typeof value === 'object' ? value[atom] : (value ?? fallback(known(atom) ?? [radius, OTHER_DEPTH])),
    );
    if (!values.every((each) => each >= 0 && each < 1e4)) throw new InputError(`${name} must be from 0 to 10000`);
    return values;
  };
  const epsilon = perAtom('epsilon', ([, depth]) => Math.sqrt(depth * WATER[1]));
  const sigma = perAtom('sigma', ([radius]) => (radius + WATER[0]) / 2 ** (1 / 6));
  if (!Number.isFinite(pressure + tolmanLength + surfaceTension + density) || surfaceTension < 0 || density < 0)
    throw new InputError(
      'the variational parameters must be finite, and the surface tension and the density not negative',
    );
  if (density === 0 || !epsilon.some((depth, atom) => depth * sigma[atom] > 0))
    throw new InputError(
      'nothing holds the surface up: the density, and epsilon and sigma of some atom, must be above 0',
    );
  const guessed =
    given.epsilon === undefined || given.sigma === undefined ? radii.filter((_, atom) => !known(atom)).length : 0;
  const warnings =
    guessed > 0
      ? [
          `no Lennard-Jones parameters are known for ${guessed} of the atoms, which took their own radius and carbon's depth`,
        ]
      : [];
  return { parameters: { pressure, surfaceTension, tolmanLength, density, epsilon, sigma }, warnings };
}
