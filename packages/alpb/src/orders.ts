import type { Electrolyte } from '@solvkit/core';
import { alphaFor } from './model';

/** By l below the order: the exact coefficient less the closed form's (eq. 14). The first order has l = 0 exact. */
export function corrections({ soluteDielectric, solventDielectric }: Electrolyte, order: number): Float64Array {
  const beta = soluteDielectric / solventDielectric;
  return Float64Array.from({ length: order }, (_, l) =>
    l === 0 ? 0 : 1 / (1 + (beta * l) / (l + 1)) - 1 / (1 + alphaFor(order) * beta),
  );
}

/**
 * Σ wₗ·tˡPₗ(cos θ), from t·cos θ and t², and its derivatives by those two. The recurrence runs on tˡPₗ as a whole,
 * since a charge at the centre has no θ.
 */
export function legendreSum(weights: Float64Array, tCos: number, t2: number, out: Float64Array): void {
  out.fill(0);
  // `slope` is tˡ⁻¹Pₗ′.
  for (let l = 0, term = 1, oldTerm = 0, slope = 0, oldSlope = 0; l < weights.length; l++) {
    out[0] += weights[l] * term;
    out[1] += weights[l] * slope;
    out[2] -= 0.5 * weights[l] * oldSlope;
    const nextSlope = t2 * oldSlope + (2 * l + 1) * term;
    const nextTerm = ((2 * l + 1) * tCos * term - l * t2 * oldTerm) / (l + 1);
    oldTerm = term;
    term = nextTerm;
    oldSlope = slope;
    slope = nextSlope;
  }
}
