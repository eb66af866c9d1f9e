import { checkAtoms, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls } from '@solvkit/core';
import { grow } from '@solvkit/geometry';

export interface MeasureOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
}

export const BALLS_PER_STEP = 256;

export function probeOf({ probe }: MeasureOptions): number {
  return resolveOptions({ probe: SOLUTE_FIELDS.probe }, { probe }, 'options').probe;
}

/** The balls with the probe added, once both are checked. */
export function accessibleBalls(balls: Balls, options: MeasureOptions): Balls {
  checkAtoms(balls);
  return grow(balls, probeOf(options));
}
