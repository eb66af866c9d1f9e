// What one task of a job array does: a local batch of its own, which resumes if it is started again.
import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { Sieve } from '../inputs/find';
import { tasksIn } from '../inputs/tasks';
import type { BatchJob, Task } from '../job';
import { valuesOf } from '../lines';
import { Journal } from '../output/journal';
import { runPool } from '../pool/pool';
import { writing } from '../system-errors';
import { readPlan, shardPath, tasksPath } from './plan';
import type { PlannedTask } from './plan';

/** Gives each task its content. Those of one file come in order, so that file is passed through once. */
async function* filled(planned: Iterable<PlannedTask>, job: BatchJob, journal: Journal): AsyncGenerator<Task> {
  let [file, pass]: [string?, AsyncGenerator<Task>?] = [];
  try {
    for (const task of planned) {
      if (!journal.claim(task)) continue;
      let { source } = task;
      if (!source && file !== task.file) {
        await pass?.return(undefined);
        const size: number = statSync(task.file, { throwIfNoEntry: false })?.size ?? 0;
        [file, pass] = [task.file, tasksIn({ path: task.file, size }, job, new Sieve(job.include))];
      }
      for (let next; !source && pass && !(next = await pass.next()).done;) {
        const { input, frame, part } = next.value;
        if (input === task.input && frame === task.frame && part === task.part) source = next.value.source;
      }
      if (!source) file = undefined;
      yield { ...task, source: source ?? { kind: 'fault', error: `${task.file} has changed since the run began` } };
    }
  } finally {
    await pass?.return(undefined);
  }
}

export async function runShard(folder: string, shard: number): Promise<void> {
  const { id, job, cwd, limits, starts } = readPlan(folder);
  if (!process.env.SLURM_JOB_NAME?.includes(id)) throw new Error(`${folder} now holds another run than this job's`);
  process.chdir(cwd);
  const { SLURM_CPUS_PER_TASK: cores = 1, SLURM_MEM_PER_NODE: perNode, SLURM_MEM_PER_CPU: perCore } = process.env;
  const mebibytes = Number(perNode ?? Number(perCore) * Number(cores));
  const granted = { workers: Number(cores), memory: mebibytes > 0 ? (mebibytes * 2 ** 20) / 1e9 : undefined };
  const [file, journal] = [
    openSync(tasksPath(folder), 'r'),
    await Journal.open(shardPath(folder, shard, 'lines'), job.request),
  ];
  try {
    const tasks = filled(valuesOf(file, starts[shard], starts[shard + 1]), job, journal);
    await runPool(job, tasks, (task, outcome) => journal.add(task, outcome), { ...limits, ...granted });
  } finally {
    closeSync(file);
    journal.close();
  }
  const mark = shardPath(folder, shard, 'done');
  writing(mark, () => writeFileSync(mark, ''));
}
