// Inputs and a plugin for tests of batches.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { CLI } from './cli';

/** One ball, whose area with a probe of 0 is 4πr². */
export const ball = (radius) => `0 0 0 ${radius}\n`;

/** Files 1.xyzr, 2.xyzr and so on, of balls of those radii. */
export const balls = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`${k + 1}.xyzr`, ball(k + 1)]));

/** The whole lines of an output. */
export const linesIn = (path) =>
  (existsSync(path) ? readFileSync(path, 'utf8') : '')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/**
 * The method `scripted`, which logs each radius that it is given to `calls`. If the working folder has a file named
 * as `hang-3` or `crash-3`, it does that on a ball of radius 3. It forecasts the `bytes` that it is told to.
 */
export const SCRIPTED = `
import { appendFileSync, existsSync } from 'node:fs';
const number = { type: 'number', default: 0, help: '' };
export default {
  id: 'scripted', package: '', summary: '', sources: [], quantities: ['area'], solutes: ['molecule'], accuracy: 'exact',
  options: { wait: number, bytes: number },
  cost: ({ options }) => ({ seconds: 0, bytes: options.bytes }),
  load: async () => async ({ problem, options }) => {
    const [[radius], start] = [problem.solute.radii, Date.now()];
    appendFileSync('calls', radius + '\\n');
    if (existsSync('crash-' + radius)) process.kill(process.pid, 'SIGSEGV');
    while (existsSync('hang-' + radius));
    await new Promise((resume) => setTimeout(resume, options.wait));
    return { quantities: { area: { value: 4 * Math.PI * radius ** 2 } }, details: { start, end: Date.now() } };
  },
};`;

export const WITH_SCRIPTED = ['--plugin', 'scripted.mjs', '--method', 'scripted'];

/** Starts the CLI in a process group of its own. `ended` gives its status and standard error. */
export function startSolvkit(args, options) {
  const child = spawn(process.execPath, [CLI, ...args], { ...options, detached: true, stdio: 'pipe' });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  child.stdout.resume();
  return { pid: child.pid, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}
