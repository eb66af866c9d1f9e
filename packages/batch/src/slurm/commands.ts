// All that is asked of Slurm, as its manuals sbatch(1), squeue(1), scancel(1) and slurm.conf(5) describe it.
import { execFile } from 'node:child_process';
import { ComputationError, InputError } from '@solvkit/core';
import { codeOf } from '../system-errors';

/** The default of MaxArraySize. */
export const USUAL_ARRAY_SIZE = 1001;

/** The states from which a task does not come back. In any other it is still Slurm's to run. */
const ENDED = new Set(
  'BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT'.split(' '),
);

/** With no shell between. Variables that would filter the answer, or make sbatch wait, are left out. */
function call(program: string, args: readonly string[], input = ''): Promise<string> {
  const kept = Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name));
  return new Promise((resolve, reject) => {
    const options = { env: Object.fromEntries(kept), maxBuffer: 2 ** 29 };
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (codeOf(error) === 'ENOENT')
        reject(new InputError(`${program} is not on the path; run this where Slurm's jobs are submitted`));
      else reject(new ComputationError(`${program} failed: ${stderr.trim().replace(/\s*\n/g, '; ') || error.message}`));
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** How many tasks one array may have: MaxArraySize bounds their indices, and max_array_tasks their number. */
export async function largestArray(): Promise<number> {
  const config = await call('scontrol', ['show', 'config']);
  const [size = USUAL_ARRAY_SIZE, tasks = Infinity] = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].map(
    (pattern) => pattern.exec(config)?.[1],
  );
  if (Number(size) === 0) throw new InputError('this cluster has job arrays turned off: its MaxArraySize is 0');
  return Math.min(Number(size), Number(tasks));
}

/** Gives the job's id. The flags are repeated here because SBATCH_ variables override a script's own. */
export async function submit(script: string, flags: readonly string[]): Promise<string> {
  return (await call('sbatch', ['--parsable', ...flags], script)).trim().split(';')[0];
}

export interface QueuedTask {
  /** The job's name, and the task's index in its array. */
  readonly name: string;
  readonly index: number;
  readonly job: string;
  readonly state: string;
  readonly ended: boolean;
  /** Why it waits, if it does. */
  readonly reason: string;
}

/** The tasks of the arrays with these names, oldest array first. Slurm forgets ended ones within minutes. */
export async function queuedTasks(names: readonly string[]): Promise<QueuedTask[]> {
  const flags = ['--noheader', '--all', '--array', '--states=all', '--format=%j|%K|%F|%T|%r'];
  const rows = (await call('squeue', [...flags, `--name=${names.join(',')}`])).split('\n').filter(Boolean);
  return rows
    .map((row) => row.split('|'))
    .map(([name, index, job, state, reason]) => ({
      name,
      index: Number(index),
      job,
      state,
      ended: ENDED.has(state),
      reason,
    }))
    .sort((a, b) => Number(a.job) - Number(b.job));
}

export async function cancelJobs(jobs: readonly string[]): Promise<void> {
  if (jobs.length > 0) await call('scancel', jobs);
}
