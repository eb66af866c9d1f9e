import type { Context } from '@solvkit/core';
import type { GridOptions, GridProblem } from '@solvkit/fd-poisson';
import { openProblem, openRegistry } from '../files';
import { threadsOf } from '../flags';
import type { SolveFlags } from '../flags';
import { warn } from '../terminal';
import { watch } from '../watch';

/** The input as fd gets it, with charges, and fd's checked options. */
export async function openGridJob(
  input: string,
  flags: SolveFlags,
): Promise<{ problem: GridProblem; options: GridOptions }> {
  const registry = await openRegistry(flags);
  const { job } = await registry.plan(await openProblem(input, flags), { method: 'fd', options: flags.option });
  warn(job.problem.warnings ?? []);
  return { problem: job.problem as GridProblem, options: job.options };
}

/** `watch`, for work that does not pass through the registry, which would name the method in its progress. */
export function watchGrid<Outcome>(flags: SolveFlags, work: (context: Context) => Promise<Outcome>): Promise<Outcome> {
  return watch(threadsOf(flags), ({ signal, threads, onProgress }) =>
    work({ signal, threads, onProgress: (progress) => onProgress?.({ ...progress, method: 'fd' }) }),
  );
}
