/** What kind of failure an error is. Unlike a class, a code survives the trip from a worker or a second copy of core. */
export type ErrorCode = 'input' | 'not-applicable' | 'computation' | 'cancelled';

/** Any failure that solvkit foresees. Its message names the cause and the place, and is fit to show to a user. */
export abstract class SolvkitError extends Error {
  abstract readonly code: ErrorCode;
}

/** A file, a problem, an option or a name is wrong. */
export class InputError extends SolvkitError {
  override readonly name = 'InputError';
  readonly code = 'input';
}

/** The problem is sound, but this method cannot solve it. */
export class NotApplicableError extends SolvkitError {
  override readonly name = 'NotApplicableError';
  readonly code = 'not-applicable';
}

/** The method applies, but broke down, did not converge or would not fit in memory. */
export class ComputationError extends SolvkitError {
  override readonly name = 'ComputationError';
  readonly code = 'computation';
}

/** The caller's abort signal fired. */
export class CancelledError extends SolvkitError {
  override readonly name = 'CancelledError';
  readonly code = 'cancelled';

  constructor(message = 'cancelled', options?: ErrorOptions) {
    super(message, options);
  }
}

/** The error for a point at which a quantity was asked for, and is infinite. */
export function pointOnCharge(point: number, quantity = 'potential'): InputError {
  return new InputError(
    `points[${point}] lies on a charge, where the ${quantity} is infinite; reactionPotential is finite there`,
  );
}

const CODES: readonly unknown[] = ['input', 'not-applicable', 'computation', 'cancelled'] satisfies ErrorCode[];

/** Like `instanceof SolvkitError`, but also true for errors from a plugin that has its own copy of core. */
export function isSolvkitError(error: unknown): error is SolvkitError {
  return error instanceof Error && 'code' in error && CODES.includes(error.code);
}
