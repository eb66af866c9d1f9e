import { createReadStream, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@solvkit/core';
import type { AnyMethod, PreparableProblem, Registry } from '@solvkit/core';
import { readPoints } from '@solvkit/io';
import { createRegistry, loadProblem, MOST_INPUT_BYTES } from '@solvkit/registry';
import type { LoadOptions } from '@solvkit/registry';
import { fieldsOf } from './flags';
import type { CommonFlags, SolveFlags } from './flags';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** What messages call an input. */
export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

function cannotRead(path: string, cause: unknown): InputError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new InputError(`cannot read ${nameOf(path)}: ${REASONS[code] ?? message}`, { cause });
}

/** A file, or for "-" standard input, a piece at a time. */
export async function* readPieces(path: string): AsyncGenerator<Uint8Array> {
  try {
    if (path === '-' && process.stdin.isTTY) throw new Error('nothing is piped in');
    yield* path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 });
  } catch (cause) {
    throw cannotRead(path, cause);
  }
}

/** A whole file, or for "-" standard input. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const tooLarge = new Error(`it is larger than the limit of ${MOST_INPUT_BYTES / 1e6} MB`);
  try {
    const status = path === '-' ? undefined : statSync(path);
    if (status && status.size > MOST_INPUT_BYTES) throw tooLarge;
    if (status?.isFile()) return readFileSync(path);
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of readPieces(path)) {
      if ((size += piece.length) > MOST_INPUT_BYTES) throw tooLarge;
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  } catch (cause) {
    throw cause instanceof InputError ? cause : cannotRead(path, cause);
  }
}

/** What the flags say about an input. Files named in a problem are relative to it, and those in flags are not. */
export async function loadOptions(path: string, flags: SolveFlags): Promise<LoadOptions> {
  const inFlags = [flags.radiiConfig, ...String(flags.ligandCharges).split(',')];
  return {
    name: nameOf(path),
    ...fieldsOf(flags),
    points: flags.points === undefined ? undefined : await readPoints(await readBytes(flags.points), flags.points),
    readFile: (file) => readBytes(inFlags.includes(file) ? file : resolve(dirname(path), file)),
  };
}

export async function openProblem(path: string, flags: SolveFlags): Promise<PreparableProblem> {
  return loadProblem(await readBytes(path), await loadOptions(path, flags));
}

/** The module that a file, a package's folder or an installed package's name stands for. */
export function pluginPath(name: string): string {
  const { resolve: find } = createRequire(resolve('here'));
  for (const specifier of [resolve(name), name])
    try {
      return find(specifier);
    } catch {
      // Reading it will say what is wrong.
    }
  return name;
}

async function importPlugin(name: string): Promise<AnyMethod[]> {
  const path = pluginPath(name);
  await readBytes(path);
  const module: { default?: AnyMethod | AnyMethod[] } = await import(pathToFileURL(path).href).catch((cause: Error) => {
    throw new InputError(`cannot load the plugin ${name}: ${cause.message}`, { cause });
  });
  if (!module.default) throw new InputError(`the plugin ${name} must export a method, or a list of them, by default`);
  return [module.default].flat();
}

export async function openRegistry({ plugin = [] }: CommonFlags): Promise<Registry> {
  return createRegistry((await Promise.all(plugin.map(importPlugin))).flat());
}
