// The polar term: alpb's closed form, with Born radii of either kind. Each returns its energy and adds its gradient.
import { bornEnergy, moleculeSolvationSteps } from '@solvkit/alpb';
import { finish } from '@solvkit/core';
import type { Electrolyte } from '@solvkit/core';
import { centroidOf } from '../vectors';

export interface PolarAtoms {
  readonly positions: Float64Array;
  readonly radii: Float64Array;
  readonly charges: Float64Array;
  readonly elements: readonly string[];
}

/** With alpb's own radii, from the excluded surface. That surface jumps when a cleft begins to admit the probe. */
export function surfacePolar(atoms: PolarAtoms, medium: Partial<Electrolyte>, gradient: Float64Array): number {
  const { polarEnergy, polarForces } = finish(moleculeSolvationSteps(atoms, medium, { forces: true }));
  polarForces?.forEach((force, at) => (gradient[at] -= force));
  return polarEnergy;
}

/** Model II of Onufriev, Bashford & Case (2004): the radii's offset in Å, α, β and γ, and each element's screening. */
const OBC = { offset: 0.09, alpha: 1, beta: 0.8, gamma: 4.85 };
const SCREENING: Readonly<Record<string, number>> = { H: 0.85, C: 0.72, N: 0.79, O: 0.85, F: 0.88, P: 0.86, S: 0.96 };
const USUAL_SCREENING = 0.8;

/**
 * ∫ r⁻⁴ dV / 4π over the part of a ball that is outside an atom (Hawkins, Cramer & Truhlar 1996), or its derivative by
 * the distance between their centres.
 */
export function descreening(distance: number, atom: number, ball: number, derivative: boolean): number {
  if (distance + ball <= atom) return 0;
  const lower = 1 / Math.max(atom, Math.abs(distance - ball));
  const upper = 1 / (distance + ball);
  const squares = lower * lower - upper * upper;
  const log = Math.log(upper / lower) / distance;
  if (derivative) return -((1 + (ball / distance) * (ball / distance)) * squares) / 8 - log / (4 * distance);
  const enclosed = atom < ball - distance ? 1 / atom - lower : 0;
  return (lower - upper + log / 2 + (((ball * ball) / distance - distance) * squares) / 4) / 2 + enclosed;
}

/** The radius of the ball with the atoms' radius of gyration, and its derivative by a position, over that offset. */
function sizeOf({ positions, radii }: PolarAtoms) {
  const centre = centroidOf(positions);
  const spread = positions.reduce((sum, x, at) => sum + (x - centre[at % 3]) ** 2, 0);
  const size = Math.sqrt(((5 / 3) * spread + radii.reduce((sum, radius) => sum + radius * radius, 0)) / radii.length);
  return { centre, size, growth: 5 / (3 * radii.length * size) };
}

/** With radii from sums over pairs. They are rougher than the surface's, but smooth, and their gradient is exact. */
export function pairwisePolar(atoms: PolarAtoms, medium: Partial<Electrolyte>, gradient: Float64Array): number {
  const { positions, radii, charges, elements } = atoms;
  const inner = radii.map((radius) => radius - OBC.offset);
  const balls = inner.map((radius, i) => radius * (SCREENING[elements[i]] ?? USUAL_SCREENING));
  const forPairs = (visit: (i: number, j: number, distance: number) => void) => {
    for (let i = 0; i < radii.length; i++) {
      for (let j = 0; j < i; j++) {
        const dx = positions[3 * i] - positions[3 * j];
        const dy = positions[3 * i + 1] - positions[3 * j + 1];
        const dz = positions[3 * i + 2] - positions[3 * j + 2];
        visit(i, j, Math.sqrt(dx * dx + dy * dy + dz * dz + 1e-12));
      }
    }
  };
  const buried = new Float64Array(radii.length);
  forPairs((i, j, distance) => {
    buried[i] += inner[i] * descreening(distance, inner[i], balls[j], false);
    buried[j] += inner[j] * descreening(distance, inner[j], balls[i], false);
  });
  const shares = buried.map((psi) => Math.tanh(psi * (OBC.alpha - psi * (OBC.beta - psi * OBC.gamma))));
  const bornRadii = shares.map((share, i) => 1 / (1 / inner[i] - share / radii[i]));
  const { centre, size, growth } = sizeOf(atoms);
  const { polarEnergy, byPosition, byRadius, bySize } = bornEnergy({ positions, charges }, { bornRadii, size }, medium);

  const byIntegral = buried.map((psi, i) => {
    const steepness = (1 - shares[i] ** 2) * (OBC.alpha - psi * (2 * OBC.beta - 3 * psi * OBC.gamma));
    return (byRadius[i] * bornRadii[i] ** 2 * steepness * inner[i]) / radii[i];
  });
  forPairs((i, j, distance) => {
    const slope =
      byIntegral[i] * descreening(distance, inner[i], balls[j], true) +
      byIntegral[j] * descreening(distance, inner[j], balls[i], true);
    for (let k = 0; k < 3; k++) {
      const pull = (slope * (positions[3 * i + k] - positions[3 * j + k])) / distance;
      gradient[3 * i + k] += pull;
      gradient[3 * j + k] -= pull;
    }
  });
  byPosition.forEach((slope, at) => (gradient[at] += slope + bySize * growth * (positions[at] - centre[at % 3])));
  return polarEnergy;
}
