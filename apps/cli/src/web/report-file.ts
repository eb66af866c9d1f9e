import { recordRefinement } from '@solvkit/analysis';
import type { RefinementPoint } from '@solvkit/analysis';
import type { CompareContext } from '@solvkit/core';
import { writeReport } from '@solvkit/web';
import type { ReportRequest } from '@solvkit/web';
import { checkOutput, writeOutput } from '../output';

/** Checks that a report can be written to `path`. `watching` then records the comparison that `write` reports. */
export function openReport(path: string, inputs: readonly string[]) {
  checkOutput(path, ...inputs);
  const refinement: RefinementPoint[] = [];
  const command = ['solvkit', ...process.argv.slice(2)];
  return {
    watching: (context: CompareContext) => recordRefinement(refinement, context),
    write: (request: Omit<ReportRequest, 'refinement' | 'command'>) =>
      writeOutput(path, writeReport({ ...request, refinement, command })),
  };
}
