import type { CavitySolute, Electrolyte, MoleculeSolute } from '@solvkit/core';
import { alphaFor } from './model';

/** In a molecule of fewer atoms, the errors of single pairs do not average out. */
const SMALL = 40;

/**
 * How far the closed forms may be from the Poisson–Boltzmann equation, over a quantity's largest entry. Only the
 * sphere's bound without salt is a theorem; the rest cover what `npm run validate -- alpb` measures.
 */
export function modelErrorOf(
  solute: MoleculeSolute | CavitySolute,
  medium: Electrolyte,
  order: number,
  quantity: string,
): number {
  const beta = medium.soluteDielectric / medium.solventDielectric;
  const alpha = alphaFor(order);
  // The energy is a sum of squares, one for each order, so it errs by no more than its worst coefficient.
  const coefficient = (1 - alpha) / (1 + alpha * beta);
  const salt = medium.kappa > 0 ? 1 / Math.abs(1 - beta) : 0;
  const sphere = beta * (coefficient + 0.15 * Math.min(1e3, salt));
  const aspect = solute.kind === 'cavity' ? Math.log(Math.max(...solute.semiAxes) / Math.min(...solute.semiAxes)) : 0;
  const creased = solute.kind === 'molecule' && (solute.surface === 'vdw' || solute.probe < 1);
  const energy = solute.kind === 'cavity' ? 0.3 * aspect : creased || solute.radii.length < SMALL ? 0.15 : 0.05;
  if (quantity === 'polarEnergy') return sphere + energy;
  if (solute.kind === 'molecule') return quantity === 'potential' ? 1 : 0.5 + 3 * sphere + energy;
  // Outside, the whole potential is the small remainder of two large ones.
  return 3 * (sphere + energy) + (quantity === 'potential' ? coefficient + (medium.kappa > 0 ? 0.25 : 0) : 0);
}
