import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@solvkit/core';
import type { AnyMethod, Problem, Registry } from '@solvkit/core';
import { createRegistry, loadProblem, MOST_INPUT_BYTES } from '@solvkit/registry';
import { fieldsOf } from './flags';
import type { CommonFlags, SolveFlags } from './flags';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

async function readBytes(path: string): Promise<Uint8Array> {
  try {
    if ((await stat(path)).size > MOST_INPUT_BYTES)
      throw new Error(`it is larger than the limit of ${MOST_INPUT_BYTES / 1e6} MB`);
    return await readFile(path);
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new InputError(`cannot read ${path}: ${REASONS[code] ?? message}`, { cause });
  }
}

export async function openProblem(path: string, flags: SolveFlags): Promise<Problem> {
  return loadProblem(await readBytes(path), {
    name: path,
    ...fieldsOf(flags),
    readFile: (file) => readBytes(resolve(dirname(path), file)),
  });
}

async function importPlugin(path: string): Promise<AnyMethod[]> {
  await readBytes(path);
  const module: { default?: AnyMethod | AnyMethod[] } = await import(pathToFileURL(path).href).catch((cause: Error) => {
    throw new InputError(`cannot load the plugin ${path}: ${cause.message}`, { cause });
  });
  if (!module.default) throw new InputError(`the plugin ${path} must export a method, or a list of them, by default`);
  return [module.default].flat();
}

export async function openRegistry({ plugin = [] }: CommonFlags): Promise<Registry> {
  return createRegistry((await Promise.all(plugin.map(importPlugin))).flat());
}
