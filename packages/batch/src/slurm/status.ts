// Where each shard stands, from the queue and the run's folder.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { queuedTasks } from './commands';
import { folderOf } from './plan';
import type { ShardPlan } from './plan';
import type { ArrayJob } from './script';

export interface ShardStatus {
  /** `stopped` is neither done nor in the queue: failed, cancelled, pre-empted, or never submitted. */
  readonly stage: 'done' | 'running' | 'waiting' | 'stopped';
  /** The id of the last array that held it, its state there and why it waits, while Slurm remembers. */
  readonly job?: string;
  readonly state?: string;
  readonly reason?: string;
}

export const allShards = ({ starts }: ShardPlan): number[] => starts.slice(1).map((_, shard) => shard);

/** The arrays that hold these shards. A shard's array and index never change, so the queue alone says what is in it. */
export function arraysOf({ id, job, arraySize }: ShardPlan, shards: readonly number[]): ArrayJob[] {
  const arrays = new Map<number, number[]>();
  for (const shard of shards) {
    const [first, index] = [shard - (shard % arraySize), shard % arraySize];
    if (!arrays.get(first)?.push(index)) arrays.set(first, [index]);
  }
  const [folder, worker] = [resolve(folderOf(job)), job.worker];
  return [...arrays].map(([first, indices]) => ({ name: `solvkit-${id}-${first}`, first, indices, folder, worker }));
}

export async function statusOf(plan: ShardPlan): Promise<ShardStatus[]> {
  const shards = allShards(plan);
  const firsts = new Map(arraysOf(plan, shards).map(({ name, first }) => [name, first]));
  const statuses: ShardStatus[] = shards.map(() => ({ stage: 'stopped' }));
  for (const { name, index, job, state, ended, reason } of shards.length ? await queuedTasks([...firsts.keys()]) : []) {
    const shard = (firsts.get(name) ?? NaN) + index;
    if (statuses[shard]?.stage !== 'stopped') continue;
    statuses[shard] = { stage: ended ? 'stopped' : state === 'PENDING' ? 'waiting' : 'running', job, state, reason };
  }
  // The marks are read after the queue: a shard that ends in between is then done, and not taken for stopped.
  const names = new Set(readdirSync(folderOf(plan.job)));
  return statuses.map((status, shard) => (names.has(`${shard}.done`) ? { ...status, stage: 'done' } : status));
}
