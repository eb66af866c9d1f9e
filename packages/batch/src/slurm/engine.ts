// A job as Slurm's job arrays: submit the shards that are neither done nor queued, and merge those that are done.
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CancelledError, ComputationError, InputError, resolveOptions } from '@solvkit/core';
import type { BatchCounts, BatchJob, BatchSummary } from '../job';
import { Journal } from '../output/journal';
import { withLock } from '../output/lock';
import { checkPoolOptions } from '../pool/pool';
import type { BatchOptions } from '../run';
import { cancelJobs, largestArray, submit, USUAL_ARRAY_SIZE } from './commands';
import { folderOf, makePlan, MOST_SHARDS, planUnderWay, savePlan, shardPath } from './plan';
import type { ShardPlan } from './plan';
import { checkResources, flagsOf, scriptOf } from './script';
import type { Resources } from './script';
import { allShards, arraysOf, statusOf } from './status';
import type { ShardStatus } from './status';

export interface SlurmOptions extends BatchOptions, Resources {
  /** If unset, the square root of the number of inputs. */
  readonly shards?: number;
  /** How often a shard that stops without finishing a line is submitted again; 2 if unset. */
  readonly retries?: number;
  /** If false, it returns once the shards are submitted. */
  readonly wait?: boolean;
  readonly onSubmit?: (job: string, shards: readonly number[]) => void;
  readonly onStatus?: (shards: readonly ShardStatus[], counts: BatchCounts) => void;
}

const COUNTS = {
  shards: { type: 'integer', min: 1, max: MOST_SHARDS, help: '' },
  retries: { type: 'integer', default: 2, min: 0, help: '' },
  mostRunning: { type: 'integer', min: 1, help: '' },
} as const;

/** Seconds between looks at the queue, which grow since its manual asks for few. */
const POLL = { first: 1, growth: 1.2, longest: 60 };

/** A busy controller fails to answer now and then. */
const MOST_FAILED_LOOKS = 10;

function checked(options: SlurmOptions) {
  const { shards, retries, mostRunning } = options;
  checkResources(options);
  return { limits: checkPoolOptions(options), ...resolveOptions(COUNTS, { shards, retries, mostRunning }, 'slurm') };
}

const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function mergeShards(plan: ShardPlan, shards: readonly number[], journal: Journal): void {
  for (const path of shards.map((shard) => shardPath(folderOf(plan.job), shard, 'lines')))
    if (existsSync(path)) journal.merge(path);
  journal.sync();
}

/** The plan goes first, so that what a crash leaves of the folder is never taken for a run. */
function removeFolder(job: BatchJob): void {
  for (const path of [`${folderOf(job)}/plan`, folderOf(job)]) rmSync(path, { recursive: true, force: true });
}

function gaveUp({ job }: ShardPlan, stopped: readonly number[], statuses: readonly ShardStatus[]): Error {
  const log = shardPath(folderOf(job), stopped[0], 'log');
  const last = existsSync(log) ? readFileSync(log, 'utf8').trimEnd().split('\n').pop() : undefined;
  const how = [statuses[stopped[0]].state, last].filter(Boolean).join(': ') || `see ${log}`;
  return new ComputationError(
    `${stopped.length} of ${statuses.length} shards did not finish, first shard ${stopped[0]} (${how}). ` +
      `What they did is in ${job.output}, and the same command submits them again`,
  );
}

/** Whether every shard is done and merged. */
async function follow(plan: ShardPlan, journal: Journal, options: SlurmOptions): Promise<boolean> {
  const [{ retries }, shards] = [checked(options), allShards(plan)];
  const [merged, tries, sizes] = [new Set<number>(), shards.map(() => 0), shards.map(() => 0)];
  for (let seconds = POLL.first, failedLooks = 0; ; seconds = Math.min(POLL.longest, POLL.growth * seconds)) {
    const statuses = await statusOf(plan).catch((error) => {
      if (++failedLooks === MOST_FAILED_LOOKS || seconds === POLL.first) throw error;
    });
    if (statuses) {
      failedLooks = 0;
      const at = (stage: ShardStatus['stage']) => shards.filter((shard) => statuses[shard].stage === stage);
      const fresh = at('done').filter((shard) => !merged.has(shard));
      mergeShards(plan, fresh, journal);
      for (const shard of fresh) merged.add(shard);
      options.onStatus?.(statuses, journal.counts);
      if (merged.size === shards.length) return true;

      const stopped = at('stopped');
      for (const shard of stopped) {
        // One that ran into its time limit, but got further, has not used up a try.
        const size = sizeOf(shardPath(folderOf(plan.job), shard, 'lines'));
        if (size > sizes[shard]) [sizes[shard], tries[shard]] = [size, Math.min(1, tries[shard])];
      }
      const due = stopped.filter((shard) => tries[shard] <= retries);
      let queued = shards.length - merged.size - stopped.length;
      if (queued + due.length === 0) {
        mergeShards(plan, stopped, journal);
        throw gaveUp(plan, stopped, statuses);
      }
      for (const array of arraysOf(plan, due)) {
        // A cluster that limits a user's jobs takes the rest when these have run.
        const job = await submit(scriptOf(array, options), flagsOf(array, options)).catch((error) => {
          if (queued === 0) throw error;
        });
        if (!job) break;
        const sent = array.indices.map((index) => array.first + index);
        for (const shard of sent) tries[shard]++;
        queued += sent.length;
        options.onSubmit?.(job, sent);
      }
    }
    if (options.wait === false) return false;
    await sleep(1000 * seconds, undefined, { signal: options.signal }).catch(() => {
      throw new CancelledError();
    });
  }
}

/**
 * `runBatch` on a Slurm cluster whose nodes see the same paths as this machine. The jobs outlive this process, and a
 * later call takes them up again. Gives nothing if it did not wait and they are unfinished.
 */
export function runOnSlurm(job: BatchJob, options: SlurmOptions = {}): Promise<BatchSummary | undefined> {
  return withLock(job.output, async () => {
    const [{ shards, limits }, arraySize] = [checked(options), await largestArray()];
    let [plan, earlier] = [planUnderWay(job), undefined as number | undefined];
    // An unfinished run is seen to its end first. Then the inputs are looked at again, for any that it did not have.
    for (let resumed = plan !== undefined; ; resumed = false) {
      if (!resumed) {
        removeFolder(job);
        const lines = await Journal.open(job.output, job.request, options.retryFailed && earlier === undefined);
        plan = await makePlan(job, { shards, arraySize, limits }, lines).finally(() => lines.close());
      }
      const current = { ...(plan as ShardPlan), limits };
      savePlan(current);
      const journal = await Journal.open(job.output, job.request);
      earlier ??= journal.counts.earlier;
      if (!(await follow(current, journal, options).finally(() => journal.close()))) return undefined;
      removeFolder(job);
      if (resumed && !job.inputs.includes('-')) continue;
      await options.onFinish?.();
      return { ...journal.counts, earlier, passedOver: current.passedOver, repeated: current.repeated };
    }
  });
}

/** The script of each array that a new run would submit. Writes nothing, and needs no Slurm. */
export async function slurmScripts(job: BatchJob, options: SlurmOptions = {}): Promise<string[]> {
  const { shards, limits } = checked(options);
  const arraySize = await largestArray().catch(() => USUAL_ARRAY_SIZE);
  const plan = planUnderWay(job) ?? (await makePlan(job, { shards, arraySize, limits }));
  return arraysOf(plan, allShards(plan)).map((array) => scriptOf(array, options));
}

function unfinishedPlan(job: BatchJob): ShardPlan {
  const plan = planUnderWay(job);
  if (!plan) throw new InputError(`no run on Slurm is under way for ${job.output}`);
  return plan;
}

export const slurmStatus = async (job: BatchJob): Promise<ShardStatus[]> => statusOf(unfinishedPlan(job));

/** Takes a run's jobs off the queue and keeps every line that they finished. Either engine can go on from there. */
export function cancelOnSlurm(job: BatchJob): Promise<BatchCounts> {
  return withLock(job.output, async () => {
    const plan = unfinishedPlan(job);
    for (;;) {
      const queued = (await statusOf(plan)).filter(({ stage }) => stage === 'running' || stage === 'waiting');
      if (queued.length === 0) break;
      await cancelJobs([...new Set(queued.map(({ job }) => String(job)))]);
      await sleep(1000 * POLL.first);
    }
    const journal = await Journal.open(job.output, job.request);
    try {
      mergeShards(plan, allShards(plan), journal);
    } finally {
      journal.close();
    }
    removeFolder(job);
    return journal.counts;
  });
}
