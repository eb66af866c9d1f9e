// The script of one job array. Only checked words stand in its directives, and paths stand in quotes.
import { InputError } from '@solvkit/core';
import type { PoolOptions } from '../pool/pool';

/** The argument with which a script starts the worker's module. */
export const SHARD_ROLE = 'shard';

export interface Resources extends PoolOptions {
  readonly partition?: string;
  readonly account?: string;
  /** For each shard, as sbatch takes it: minutes, H:MM:SS or D-H. */
  readonly time?: string;
  /** The most tasks of an array that run at once. */
  readonly mostRunning?: number;
  /** Further flags for sbatch, such as `--qos=long`. */
  readonly sbatch?: readonly string[];
}

export interface ArrayJob {
  readonly name: string;
  /** The shard that index 0 stands for. */
  readonly first: number;
  readonly indices: readonly number[];
  readonly folder: string;
  readonly worker: string;
}

const NAME = { pattern: /^[\w.@+,-]+$/, form: 'a name of letters, digits and . _ - + @' };
const FORMS = {
  partition: NAME,
  account: NAME,
  time: { pattern: /^(\d+-)?\d+(:\d+){0,2}$/, form: 'minutes, H:MM:SS or D-H' },
  sbatch: { pattern: /^--[a-z][a-z-]+(=[\w.@+,:/=&|*%[\]-]+)?$/, form: '--NAME or --NAME=VALUE, without spaces' },
};

/** Flags that the engine depends on. sbatch takes any unambiguous start of a flag for the flag. */
const RESERVED = ['array', 'job-name', 'wait', 'wrap', 'clusters', 'test-only', 'ntasks', 'nodes', 'quiet'];

export function checkResources(resources: Resources): void {
  for (const [name, { pattern, form }] of Object.entries(FORMS)) {
    const wrong = [resources[name as keyof typeof FORMS] ?? []].flat().find((text) => !pattern.test(text));
    if (wrong !== undefined) throw new InputError(`${name} must be ${form}, not ${JSON.stringify(wrong)}`);
  }
  for (const flag of resources.sbatch ?? [])
    if (RESERVED.some((name) => `--${name}`.startsWith(flag.split('=')[0])))
      throw new InputError(`sbatch's ${flag} cannot be changed: the shards depend on it`);
}

/** "0-3,7" for ascending indices. */
function rangesOf(indices: readonly number[]): string {
  const ranges: number[][] = [];
  indices.forEach((index, k) =>
    index - 1 === indices[k - 1] ? (ranges[ranges.length - 1][1] = index) : ranges.push([index]),
  );
  return ranges.map((ends) => ends.join('-')).join(',');
}

export function flagsOf({ name, indices }: ArrayJob, resources: Resources): string[] {
  const { partition, account, time, memory, workers = 1, mostRunning, sbatch = [] } = resources;
  const values = {
    'job-name': name,
    array: rangesOf(indices) + (mostRunning ? `%${mostRunning}` : ''),
    ntasks: 1,
    'cpus-per-task': workers,
    partition,
    account,
    time,
    mem: memory && `${Math.round((memory * 1e9) / 2 ** 20)}M`,
    // Slurm would read patterns into a path given here, so the script opens its own log.
    output: '/dev/null',
  };
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return [...given.map(([flag, value]) => `--${flag}=${value}`), '--requeue', ...sbatch];
}

/** As one word of a POSIX shell. */
const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

export function scriptOf(array: ArrayJob, resources: Resources): string {
  const folder = quoted(array.folder);
  return [
    '#!/bin/sh',
    ...flagsOf(array, resources).map((flag) => `#SBATCH ${flag}`),
    `shard=$((${array.first} + SLURM_ARRAY_TASK_ID))`,
    `exec >>${folder}/"$shard.log" 2>&1`,
    `exec ${quoted(process.execPath)} ${quoted(array.worker)} ${SHARD_ROLE} ${folder} "$shard"`,
    '',
  ].join('\n');
}
