// Brings a checkout up to date: installs when the lock file has changed, then builds what is stale.
//   node tooling/scripts/setup.js [--types] [PACKAGE…]
// With --types the sources are also type-checked, and their declarations written.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

// When npm prepares this checkout for an install elsewhere, where it is going is not where our own install goes.
const ELSEWHERE = /^npm_config_(global|location|(global_|local_)?prefix|install_links|omit|dry_run|workspaces?)$/i;
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ELSEWHERE.test(name)));

/** Runs a step quietly, and shows its output only if it fails. */
function step(title, command, args) {
  console.error(`${title}…`);
  const env = { ...inherited, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' };
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    env,
    shell,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return;
  console.error(error?.message ?? stdout + stderr);
  console.error(`${title} failed.`);
  process.exit(1);
}

const STAMP = 'node_modules/.solvkit-lock-hash';
const lockHash = () => createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockHash()) {
  const verb = existsSync('node_modules') ? 'install' : 'ci';
  step('Installing', 'npm', [verb, '--include=dev', '--ignore-scripts']);
  writeFileSync(STAMP, lockHash());
}

const words = process.argv.slice(2);
const tasks = words.includes('--types') ? ['build', 'types'] : ['build'];
const filters = words.filter((word) => word !== '--types').map((name) => `--filter=${name}`);
step('Building', process.execPath, [
  'node_modules/turbo/bin/turbo',
  'run',
  ...tasks,
  ...filters,
  `--concurrency=${availableParallelism() + 1}`,
  '--output-logs=errors-only',
]);
