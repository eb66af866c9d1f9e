// The published packages, and scratch copies of the checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { ROOT } from '#testing';

export const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export const PUBLISHED = ['packages', 'apps']
  .flatMap((group) => readdirSync(ROOT + group).map((name) => `${group}/${name}`))
  .map((folder) => ({ folder, ...manifestIn(ROOT + folder) }))
  .filter((manifest) => !manifest.private);

export const LIBRARIES = PUBLISHED.filter(({ exports }) => exports);

/** Without what `npm run` tells its children about this checkout. Builds share its cache. */
const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  TURBO_CACHE_DIR: `${ROOT}.turbo/cache`,
  NO_COLOR: '1',
};

/** Runs a program, and gives what it printed. */
export function run(cwd, [program, ...args], { env, input } = {}) {
  try {
    return execFileSync(program, args, { cwd, input, env: { ...ENV, ...env }, encoding: 'utf8', stdio: 'pipe' });
  } catch (cause) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${cause.stdout}${cause.stderr}`, { cause });
  }
}

export const scratch = () => mkdtempSync(join(tmpdir(), 'solvkit-release-'));

export function emptyProject(folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  return folder;
}

export const GIT_USER = {
  ...{ GIT_AUTHOR_NAME: 'test', GIT_AUTHOR_EMAIL: 'test@localhost' },
  ...{ GIT_COMMITTER_NAME: 'test', GIT_COMMITTER_EMAIL: 'test@localhost' },
};

/** A new repository of the sources as they stand, committed or not. */
export function copyOfCheckout(folder) {
  const made = ['.git', '.turbo', 'node_modules', 'dist', 'types', 'generated'];
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !made.includes(basename(path)) });
  for (const words of ['init -q -b main', 'add -A', 'commit -q -m Copy'])
    run(folder, ['git', ...words.split(' ')], { env: GIT_USER });
  return folder;
}
