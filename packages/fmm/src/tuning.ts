// Measured constants. Costs are in units of one unscreened pair of the direct sum.

export interface Tuning {
  readonly kappa: number;
  /** The highest degree kept. Cells that would need more are split. */
  readonly order: number;
  /** ln of the size at which a series is cut, relative to its first term. */
  readonly logCut: number;
  /** Cells more than this many Debye lengths apart do not feel each other. */
  readonly range: number;
  readonly leafSize: number;
  readonly pairCost: number;
  /** The direct sum is the faster while sources·targets/(sources + targets) is below this. */
  readonly crossover: number;
}

/** Of one translation. */
export const translationCost = (order: number): number => 25 + (order + 1) * (order + 1) * (1 + 0.2 * order);

/** Of adding one point to an expansion, or evaluating one there. */
export const pointCost = (order: number): number => 12 + 0.7 * (order + 1) * (order + 1);

export function tune(tolerance: number, kappa: number): Tuning {
  const digits = -Math.log10(tolerance);
  const order = Math.max(4, Math.ceil(3 * digits - 2 - 1e-9));
  const pairCost = kappa > 0 ? 2 : 1;
  const leafSize = Math.round((70 + 6 * order) / Math.sqrt(pairCost));
  const logCut = Math.log(2 * tolerance);
  return {
    kappa,
    order,
    logCut,
    range: 12 - Math.log(tolerance),
    leafSize,
    pairCost,
    crossover: (110 * order) / pairCost,
  };
}
