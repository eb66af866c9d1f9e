// solvkit works in Å, e, kcal/mol, mol/L and K throughout.

/** Coulomb's constant, in kcal·Å/(mol·e²). */
export const COULOMB = 332.063713;

/** The gas constant, in kcal/(mol·K). */
export const GAS_CONSTANT = 1.987204259e-3;

/** The thermochemical calorie. */
export const KILOJOULES_PER_KILOCALORIE = 4.184;

/** Particles per Å³ at 1 mol/L. */
const PER_CUBIC_ANGSTROM = 6.02214076e-4;

/**
 * The inverse Debye length κ, in Å⁻¹.
 *
 * @param ionicStrength in mol/L
 * @param temperature in K
 */
export function debyeKappa(ionicStrength: number, solventDielectric: number, temperature: number): number {
  const bjerrumLength = COULOMB / (solventDielectric * GAS_CONSTANT * temperature);
  return Math.sqrt(8 * Math.PI * bjerrumLength * PER_CUBIC_ANGSTROM * ionicStrength);
}

export const ENERGY_UNITS = ['kcal/mol', 'kJ/mol', 'kT'] as const;
export type EnergyUnit = (typeof ENERGY_UNITS)[number];

/** How many of `unit` make 1 kcal/mol, at a temperature in K. */
export function energyFactor(unit: EnergyUnit, temperature: number): number {
  if (unit === 'kT') return 1 / (GAS_CONSTANT * temperature);
  return unit === 'kJ/mol' ? KILOJOULES_PER_KILOCALORIE : 1;
}
