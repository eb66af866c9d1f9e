// Whole processes, timed side by side.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Setting } from './study';
import { inCheckout } from './system';

export const GNU_TIME = '/usr/bin/time';

export interface Run {
  /** By the clock on the wall. */
  readonly seconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
  readonly output: string;
}

/** The words that run the built CLI on one thread, unless `args` ask for more. */
export const solvkit = (command: string, ...args: string[]): string[] => [
  process.execPath,
  inCheckout('apps/cli/dist/main.js'),
  command,
  '--threads',
  '1',
  ...args,
];

function runOnce(words: readonly string[], folder: string): Run {
  const report = join(folder, 'peak-memory');
  const options = {
    cwd: folder,
    env: { ...process.env, OMP_NUM_THREADS: '1' },
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  } as const;
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(GNU_TIME, ['-f', '%M', '-o', report, ...words], options);
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${words.join(' ')} failed: ${error?.message ?? stderr.slice(-1000)}`);
  return { seconds, megabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6, output: stdout };
}

/** The quickest run of each command. They take turns, so that a busy spell hits them all alike. */
export function race(commands: readonly (readonly string[])[], { folder, repeats }: Setting): Run[] {
  const rounds = Array.from({ length: repeats }, () => commands.map((words) => runOnce(words, folder)));
  return commands.map((_, k) =>
    rounds.map((round) => round[k]).reduce((best, run) => (run.seconds < best.seconds ? run : best)),
  );
}

export const seconds = (value: number): string => `${value.toPrecision(3)} s`;
export const ratio = (ours: number, theirs: number): string => `${(ours / theirs).toFixed(2)}×`;
export const megabytes = (run: Run): string => `${Math.round(run.megabytes)} MB`;
