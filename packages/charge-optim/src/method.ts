import { forecast } from '@solvkit/boundary-element/method';
import { defineMethod } from '@solvkit/core';
import type { Cost, MoleculeSolute, Problem, Solution } from '@solvkit/core';
import { HESSIAN_OPTIONS, obstacle, SCHUR_OPTIONS } from './options';
import type { Settings } from './options';
import type { OptimalCharges } from './result';

interface ChargeJob {
  readonly problem: Problem<MoleculeSolute>;
  readonly options: Settings;
}

const ligandSize = ({ problem }: ChargeJob) => problem.solute.ligand?.length ?? 0;

/** @param solves its work, in solves for a polar energy */
function costOf({ problem, options }: ChargeJob, solves: number): Cost {
  const { seconds, bytes } = forecast(problem.solute, problem.medium, options);
  return { seconds: solves * seconds, bytes: 2 * bytes };
}

const solutionOf = ({ charges, details, warnings, shortfall }: OptimalCharges): Solution => ({
  quantities: { optimalCharges: charges },
  details,
  warnings,
  shortfall,
});

const COMMON = {
  package: '@solvkit/charge-optim',
  sources: ['Bardhan, Altman, Tidor & White (2009), J. Chem. Theory Comput. 5, 3260'],
  quantities: ['optimalCharges'],
  solutes: ['molecule'],
  needsCharges: true,
  accuracy: 'numerical',
  whyNot: (job: ChargeJob) => obstacle(job.problem.medium, ligandSize(job), job.options),
} as const;

const schur = defineMethod({
  ...COMMON,
  id: 'reverse-schur',
  summary: 'The ligand charges that bind best, solved together with the boundary-element equations',
  options: SCHUR_OPTIONS,
  cost: (job) => costOf(job, 3 + ligandSize(job) / 20),
  async load() {
    const { bySchur } = await import('./optimize');
    return async ({ problem, options }, context) => solutionOf(await bySchur(problem, options, false, context));
  },
});

const hessian = defineMethod({
  ...COMMON,
  id: 'explicit-hessian',
  summary: 'The ligand charges that bind best, from two solves for each atom by bem or fd',
  options: HESSIAN_OPTIONS,
  cost: (job) => costOf(job, 3 + 0.7 * ligandSize(job)),
  async load() {
    const { byHessian } = await import('./optimize');
    return async ({ problem, options }, context) => solutionOf(await byHessian(problem, options, false, context));
  },
});

export const methods = [schur, hessian];
