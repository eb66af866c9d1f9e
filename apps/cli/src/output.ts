import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ComputationError, InputError } from '@solvkit/core';

type Piece = string | Uint8Array;

const REASONS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

const cannotWrite = (path: string, { code = '', message }: NodeJS.ErrnoException) =>
  `cannot write ${path}: ${REASONS[code] ?? message}`;

/** Throws an `InputError` if `path` could not be written, or is one of the `inputs`. Call it before long work. */
export function checkOutput(path: string, ...inputs: string[]): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    const isInput = (input: string) => {
      const other = statSync(input, { throwIfNoEntry: false });
      return existing?.isFile() && existing.ino === other?.ino && existing.dev === other.dev;
    };
    if (inputs.some(isInput)) throw new Error('it is the input, which would be lost');
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (cause) {
    throw new InputError(cannotWrite(path, cause as Error), { cause });
  }
}

/** Writes a file whole or not at all: what was there stays until the new content is on the disk. */
export function writeOutput(path: string, content: Piece | Iterable<Piece>): void {
  checkOutput(path);
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, and a link must stay one.
  const inPlace = existing && !existing.isFile();
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = inPlace
    ? target
    : join(dirname(target), `.solvkit-${process.pid}-${Math.random().toString(36).slice(2)}`);
  try {
    const file = openSync(draft, inPlace ? 'w' : 'wx');
    try {
      for (const piece of pieces) writeFileSync(file, piece);
      if (inPlace) return;
      if (existing) fchmodSync(file, existing.mode);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, target);
  } catch (cause) {
    if (!inPlace) rmSync(draft, { force: true });
    throw cause instanceof Error && 'syscall' in cause
      ? new ComputationError(cannotWrite(path, cause as Error), { cause })
      : cause;
  }
}
