import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { cancelOnSlurm, runBatch, runOnSlurm, slurmScripts, slurmStatus } from '@solvkit/batch';
import type { BatchJob, BatchOptions, BatchSummary, SlurmOptions } from '@solvkit/batch';
import { CancelledError, InputError } from '@solvkit/core';
import { readOptionsOf } from '@solvkit/registry';
import { fieldsOf } from '../flags';
import { checkOutput } from '../output';
import { deliver } from '../report';
import { complain, EXIT, print, printJson } from '../terminal';
import { StatusLine } from '../watch';
import { faultLines, progressLine, shardsLine, shardsTable, some, summaryLine } from './messages';
import { requestOf } from './request';
import type { BatchRequest } from './request';

type Chosen = 'timeout' | 'memory' | 'retryFailed' | (typeof FOR_SLURM)[number];
type BatchFlags = BatchRequest &
  Pick<SlurmOptions, Chosen> &
  Partial<Record<(typeof ACTIONS)[number], boolean>> & {
    readonly output: string;
    readonly include?: string[];
    readonly engine?: 'local' | 'slurm';
  };

const FOR_SLURM = ['partition', 'account', 'time', 'sbatch', 'shards', 'mostRunning', 'retries'] as const;
const ACTIONS = ['dryRun', 'detach', 'status', 'cancel'] as const;

const flagOf = (name: string) => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

function checkEngine(flags: BatchFlags): void {
  const stray = flags.engine !== 'slurm' && [...FOR_SLURM, ...ACTIONS].find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`${flagOf(stray)} needs --engine slurm`);
  const actions = ACTIONS.filter((name) => flags[name]);
  if (actions.length > 1) throw new InputError(`${actions.map(flagOf).join(' and ')} cannot be combined`);
}

async function jobOf(inputs: string[], flags: BatchFlags): Promise<BatchJob> {
  const { output, include, trajectory, allModels, parts } = flags;
  const request = await requestOf(flags, /\.csv$/i.test(output) ? 'csv' : 'json');
  checkOutput(output, ...inputs, ...(trajectory === undefined ? [] : [trajectory]));
  // A table, or a merge of parts, is made at the end from lines that are kept beside it.
  const lines = request.format === 'csv' || parts ? `${output}.lines` : output;
  if (lines !== output && existsSync(output) && !existsSync(lines))
    throw new InputError(`${output} exists, but not ${lines} to resume it from; choose another name, or remove it`);
  const options = readOptionsOf(fieldsOf(flags).solute);
  const frames = allModels || trajectory !== undefined ? { trajectory, options } : undefined;
  const worker = fileURLToPath(new URL('./batch-worker.js', import.meta.url));
  return { inputs, include, frames, parts, output: lines, worker, request };
}

/** Makes the output from the job's lines, if it is not they. Gives the shortfalls that only merged parts show. */
async function writeView({ output: lines, request }: BatchJob, output: string): Promise<string[]> {
  if (lines === output) return [];
  const { csvOf, wholeLines } = await import('./views');
  async function* json() {
    for await (const line of wholeLines(lines, request)) yield `${JSON.stringify(line)}\n`;
  }
  await deliver(output, request.format === 'csv' ? csvOf(lines, request) : json());
  const shortfalls: string[] = [];
  if (request.parts)
    for await (const { input, shortfall } of wholeLines(lines, request))
      if (shortfall) shortfalls.push(`${input}: ${shortfall}`);
  return shortfalls;
}

async function onSlurm(job: BatchJob, flags: BatchFlags, common: BatchOptions, status: StatusLine) {
  const options: SlurmOptions = { ...Object.fromEntries(FOR_SLURM.map((name) => [name, flags[name]])), ...common };
  if (flags.dryRun) process.stdout.write((await slurmScripts(job, options)).join('\n'));
  if (flags.cancel) print(`Cancelled. ${job.output} has ${some((await cancelOnSlurm(job)).lines, 'line')}.`);
  if (flags.status) {
    const shards = await slurmStatus(job);
    if (flags.json) printJson({ shards });
    else print(shardsLine(shards), shardsTable(shards));
  }
  if (flags.dryRun || flags.cancel || flags.status) return undefined;
  const summary = await runOnSlurm(job, {
    ...options,
    wait: !flags.detach,
    onStatus: (shards, { lines }) => status.show(() => `${shardsLine(shards)}; ${some(lines, 'line')} merged`),
    onSubmit(id, shards) {
      status.clear();
      complain(`submitted ${some(shards.length, 'shard')} as job ${id}`);
    },
  });
  if (!summary) print('The shards are in the queue. The same command without --detach waits for them and merges them.');
  return summary;
}

export async function batchCommand(inputs: string[], flags: BatchFlags): Promise<void> {
  checkEngine(flags);
  const [job, start, status] = [await jobOf(inputs, flags), performance.now(), new StatusLine()];
  const { threads: workers, timeout, memory, retryFailed, output } = flags;
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  let shortfalls: string[] = [];
  const onFinish = async () => void (shortfalls = await writeView(job, output));
  const options = { workers, timeout, memory, retryFailed, signal: controller.signal, onFinish };

  let summary: BatchSummary | undefined;
  try {
    summary = await (flags.engine === 'slurm'
      ? onSlurm(job, flags, options, status)
      : runBatch(job, { ...options, onProgress: (progress) => status.show(() => progressLine(progress)) }));
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    const kept = flags.engine === 'slurm' ? 'the shards stay in the queue' : `finished results are in ${job.output}`;
    throw new CancelledError(`interrupted; ${kept}, and the same command goes on`);
  } finally {
    status.clear();
  }
  if (!summary) return;
  const seconds = (performance.now() - start) / 1000;
  for (const line of [...faultLines(summary), ...shortfalls]) complain(line);
  if (flags.json) printJson({ ...summary, output, seconds });
  else print(summaryLine(summary, flags.parts ? 'part' : job.frames ? 'frame' : 'input', seconds, output));
  if (summary.failed + summary.short + shortfalls.length === 0) return;
  if (summary.failed > 0) complain(`${summary.failed} of ${summary.lines} failed; their lines say why`);
  process.exitCode = EXIT.failed;
}
