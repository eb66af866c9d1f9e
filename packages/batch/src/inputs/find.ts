// From what a user names to the files that are meant.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import type { Dirent, Stats } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import { InputError } from '@solvkit/core';
import picomatch from 'picomatch';
import type { BatchJob } from '../job';
import { cannotRead } from '../system-errors';
import { isList, listed } from './lists';

export interface FoundFile {
  readonly path: string;
  readonly size: number;
  /** Set for a folder that could not be listed. */
  readonly error?: string;
}

const STRUCTURE = /\.(pdb\d*|ent|(mm|b)?cif|pqr|gro|xyzr?|mol2?|sdf)(\.gz)?$/i;

export const isArchive = (path: string): boolean => /\.(tar(\.gz)?|tgz)$/i.test(path);

/** Which names are taken from folders and archives, and how many were not. */
export class Sieve {
  readonly #matches: (name: string) => boolean;
  passedOver = 0;

  constructor(include: readonly string[] = []) {
    if (include.includes('')) throw new InputError('a glob of names to include is empty');
    this.#matches = include.length > 0 ? picomatch([...include]) : (name) => STRUCTURE.test(name);
  }

  takes(path: string): boolean {
    const name = basename(path);
    const taken = !name.startsWith('.') && this.#matches(name);
    if (!taken) this.passedOver++;
    return taken;
  }
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // Whoever reads it will find the reason.
    return undefined;
  }
}

/** The files under a folder, by name. Hidden ones are left out, and a link is followed unless it leads back up. */
function* walk(folder: string, depth: number, above: readonly string[] = []): Generator<FoundFile> {
  let [entries, real]: [Dirent[], string] = [[], folder];
  try {
    real = realpathSync(folder);
    if (!above.includes(real)) entries = readdirSync(folder, { withFileTypes: true });
  } catch (cause) {
    yield { path: folder, size: 0, error: cannotRead(folder, cause).message };
  }
  for (const { name } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (name.startsWith('.')) continue;
    const path = join(folder, name);
    const status = statusOf(path);
    if (!status || status.isFile()) yield { path, size: status?.size ?? 0 };
    else if (status.isDirectory() && depth > 1) yield* walk(path, depth - 1, [...above, real]);
  }
}

function* matching(pattern: string): Generator<FoundFile> {
  const { base, glob } = picomatch.scan(pattern, { unescape: true });
  const [folder, matches] = [base || '.', picomatch(glob)];
  if (!statusOf(folder)?.isDirectory()) return;
  for (const file of walk(folder, glob.includes('**') ? Infinity : glob.split('/').length))
    if (file.error || matches(relative(folder, file.path).replaceAll(sep, '/'))) yield file;
}

function* named(path: string, sieve: Sieve): Generator<FoundFile> {
  const status = statusOf(path);
  if (!status?.isDirectory()) return yield { path, size: status?.size ?? 0 };
  for (const file of walk(path, Infinity)) if (file.error || isArchive(file.path) || sieve.takes(file.path)) yield file;
}

async function* meantBy(input: string, sieve: Sieve): AsyncGenerator<FoundFile> {
  const exists = statusOf(input) !== undefined;
  const list = !exists && input.startsWith('@') ? input.slice(1) : (input === '-' || (await isList(input))) && input;
  if (list) for await (const path of listed(list)) yield* named(path, sieve);
  else yield* !exists && picomatch.scan(input).isGlob ? matching(input) : named(input, sieve);
}

/** Every file of a job, but its own output. Throws if a folder, a glob or a list gives none. */
export async function* findFiles({ inputs, output }: BatchJob, sieve: Sieve): AsyncGenerator<FoundFile> {
  if (inputs.length === 0) throw new InputError('there are no inputs');
  const own = resolve(output);
  for (const input of inputs) {
    let count = 0;
    for await (const file of meantBy(input, sieve)) {
      const path = resolve(file.path);
      if (path === own || path.startsWith(`${own}.`)) continue;
      count++;
      yield file;
    }
    if (count > 0) continue;
    const advice = statusOf(input)?.isDirectory() ? ' with the name of a structure; say which to include' : '';
    throw new InputError(`${input === '-' ? 'standard input' : input} gives no files${advice}`);
  }
}
