// The folder of a run on Slurm, which is all its state: the plan, the tasks, and each shard's lines, log and end mark.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '@solvkit/core';
import { Inputs } from '../inputs/tasks';
import type { BatchJob, Task } from '../job';
import { Spool } from '../lines';
import type { Journal } from '../output/journal';
import { checkSameRequest } from '../output/records';
import type { PoolOptions } from '../pool/pool';
import { cannotRead, writing } from '../system-errors';

/** A task, without its content if only a pass through its file can give that. */
export type PlannedTask = Omit<Task, 'source'> & Partial<Pick<Task, 'source'>>;

export interface ShardPlan {
  readonly formatVersion: 1;
  /** Names this run's jobs. */
  readonly id: string;
  readonly job: BatchJob;
  /** The folder that the job's paths start from. */
  readonly cwd: string;
  readonly limits: PoolOptions;
  /** Where each shard's tasks start in their file, and where the last one's end. */
  readonly starts: readonly number[];
  readonly arraySize: number;
  readonly passedOver: number;
  readonly repeated: number;
}

export const MOST_SHARDS = 100_000;

export const folderOf = ({ output }: BatchJob): string => `${output}.slurm`;
export const tasksPath = (folder: string): string => join(folder, 'tasks');
const planPath = (folder: string) => join(folder, 'plan');

export const shardPath = (folder: string, shard: number, ending: 'lines' | 'log' | 'done'): string =>
  join(folder, `${shard}.${ending}`);

/** The square root keeps both the queue and a shard's work modest: a million inputs make a thousand of a thousand. */
const shardCount = (tasks: number, wanted = Math.ceil(Math.sqrt(tasks))) => Math.min(tasks, wanted);

/**
 * Divides the tasks that have no line yet. Without a journal nothing is written but a nameless file, and all count.
 */
export async function makePlan(
  job: BatchJob,
  { shards, arraySize, limits }: Pick<ShardPlan, 'arraySize' | 'limits'> & { shards?: number },
  journal?: Journal,
): Promise<ShardPlan> {
  const [folder, inputs] = [folderOf(job), await Inputs.find(job)];
  let tasks: Spool<PlannedTask> | undefined;
  try {
    if (journal) writing(folder, () => mkdirSync(folder, { recursive: true }));
    tasks = new Spool(journal && tasksPath(folder));
    for await (const { source, ...task } of inputs.tasks())
      if (!journal || journal.claim(task))
        tasks.add({ ...task, ...(['file', 'member', 'fault'].includes(source.kind) && { source }) });
    return {
      formatVersion: 1,
      id: randomBytes(6).toString('hex'),
      job: { ...job, worker: resolve(job.worker) },
      cwd: process.cwd(),
      limits,
      starts: tasks.divide(shardCount(tasks.count, shards)),
      arraySize,
      passedOver: inputs.sieve.passedOver,
      repeated: journal?.repeated ?? 0,
    };
  } finally {
    inputs.close();
    tasks?.close();
  }
}

export function savePlan(plan: ShardPlan): void {
  const path = planPath(folderOf(plan.job));
  writing(path, () => {
    writeFileSync(`${path}.draft`, JSON.stringify(plan), { flush: true });
    renameSync(`${path}.draft`, path);
  });
}

export function readPlan(folder: string): ShardPlan {
  try {
    const plan: ShardPlan = JSON.parse(readFileSync(planPath(folder), 'utf8'));
    if (plan.formatVersion !== 1) throw new InputError(`${planPath(folder)} is from a later version of solvkit`);
    return plan;
  } catch (cause) {
    throw cannotRead(planPath(folder), cause);
  }
}

/** The plan of an unfinished run on this output, which must be of the same job. */
export function planUnderWay(job: BatchJob): ShardPlan | undefined {
  if (!existsSync(planPath(folderOf(job)))) return undefined;
  const plan = readPlan(folderOf(job));
  checkSameRequest(job.output, plan.job.request, job.request);
  return { ...plan, job: { ...plan.job, output: job.output } };
}
