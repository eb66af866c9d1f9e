import { ComputationError, InputError, isSolvkitError } from '@solvkit/core';

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the largest size allowed',
  EISDIR: 'it is a folder',
  ENOENT: 'there is no such file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'there is no such file',
  EROFS: 'the disk is read-only',
};

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Why a call on the file system failed, in plain words. */
const reasonOf = (error: unknown): string => REASONS[codeOf(error) ?? ''] ?? (error as Error).message;

export const cannotRead = (path: string, cause: unknown): Error =>
  isSolvkitError(cause) ? cause : new InputError(`cannot read ${path}: ${reasonOf(cause)}`, { cause });

/** Runs `write`, and names the file if it fails. */
export function writing<Value>(path: string, write: () => Value): Value {
  try {
    return write();
  } catch (cause) {
    if (isSolvkitError(cause)) throw cause;
    const advice = 'Finished results are kept; once that is mended, the same command goes on';
    throw new ComputationError(`cannot write ${path}: ${reasonOf(cause)}. ${advice}`, { cause });
  }
}
