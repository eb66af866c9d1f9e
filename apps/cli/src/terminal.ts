import { isSolvkitError } from '@solvkit/core';
import type { ErrorCode } from '@solvkit/core';

export const EXIT = { failed: 1, input: 2, notApplicable: 3, disagreement: 4, interrupted: 130 } as const;

const STATUS: Record<ErrorCode, number> = {
  computation: EXIT.failed,
  input: EXIT.input,
  'not-applicable': EXIT.notApplicable,
  cancelled: EXIT.interrupted,
};

export const exitStatusOf = (error: unknown): number => (isSolvkitError(error) ? STATUS[error.code] : EXIT.failed);

/** Names from a file stay text: control characters in them would be commands to the terminal. */
export const harmless = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

export function print(...blocks: (string | undefined)[]): void {
  process.stdout.write(`${harmless(blocks.filter(Boolean).join('\n\n'))}\n`);
}

export function printJson(data: unknown): void {
  process.stdout.write(`${JSON.stringify(data)}\n`);
}

export function complain(message: string): void {
  process.stderr.write(`solvkit: ${harmless(message)}\n`);
}

export function warn(warnings: Iterable<string>): void {
  for (const warning of new Set(warnings)) complain(`note: ${warning}`);
}
