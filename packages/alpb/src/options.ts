import type { OptionSpecs } from '@solvkit/core';

export const ALPB_OPTIONS = {
  order: {
    type: 'integer',
    default: 1,
    min: 1,
    max: 10_000,
    help: 'how many Legendre orders are exact; more than 1 need a sphere without salt',
  },
} as const satisfies OptionSpecs;

/** Why an order cannot be had, as words that follow the method's name. */
export const whyNotOrder = (order: number, isSphere: boolean, kappa: number): string | undefined =>
  order > 1 && (!isSphere || kappa > 0) ? 'has orders above 1 only for a sphere without salt' : undefined;
