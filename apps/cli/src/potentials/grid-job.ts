import type { GridOptions, GridProblem } from '@solvkit/fd-poisson';
import { openProblem, openRegistry } from '../files';
import type { SolveFlags } from '../flags';
import { warn } from '../terminal';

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
