import { atomCount, defineMethod } from '@solvkit/core';
import type { Job } from '@solvkit/core';
import { checkedMedium, FD_OPTIONS } from './options';
import { needsFields, obstacle, OWN_QUANTITIES, STANDARD_QUANTITIES } from './quantities';
import type { GridQuantity } from './quantities';
import { GridBudget } from './grid/spacing';

export { MAP_OPTIONS } from './options';

const budgetOf = ({ problem, options, quantities }: Job<typeof FD_OPTIONS, 'molecule' | 'cavity'>) =>
  new GridBudget(problem.solute, checkedMedium(problem.medium), options, needsFields(quantities));

export const fd = defineMethod({
  id: 'fd',
  package: '@solvkit/fd-poisson',
  summary: 'The linear or nonlinear Poisson–Boltzmann equation on a grid, with an error estimate',
  sources: [
    'Rocchia et al. (2002), J. Comput. Chem. 23, 128',
    'Zhou, Payne, Vasquez, Kuhn & Levitt (1996), J. Comput. Chem. 17, 1344',
  ],
  quantities: [...STANDARD_QUANTITIES, ...OWN_QUANTITIES],
  options: FD_OPTIONS,
  solutes: ['molecule', 'cavity'],
  needsCharges: true,
  extended: true,
  accuracy: 'numerical',
  whyNot(job) {
    const { problem, options, quantities } = job;
    if (problem.medium.nonlocal) return 'needs a local solvent';
    const first =
      obstacle(problem.solute, checkedMedium(problem.medium), options, quantities) ??
      budgetOf(job).first(options.spacing, 1e9 * options.memory);
    return typeof first === 'string' ? first : undefined;
  },
  cost(job) {
    const {
      problem: { solute, medium },
      options,
      quantities,
    } = job;
    const budget = budgetOf(job);
    // On the usual grid a protein's uncertainty is about 0.25%, and falls as the spacing squared. For the van der
    // Waals surface it is about 2%, and falls only as the spacing does.
    const aim = options.tolerance ?? 0.01;
    const creased = solute.kind === 'molecule' && solute.surface !== 'ses';
    const refined = budget.usual * Math.min(1, creased ? aim / 0.02 : Math.sqrt(aim / 0.0035));
    const bytes = 1e9 * Math.min(options.memory, (options.tolerance ?? options.spacing) ? Infinity : 1);
    const spacing = options.spacing ?? Math.min(budget.widest, budget.fitting(refined, bytes));
    const solves = (needsFields(quantities) ? 3 : 1) * (quantities.includes('bindingEnergy') ? 4 : 1);
    const perNode = checkedMedium(medium).nonlinear ? 1e-6 : 2.5e-7;
    const seconds = 0.1 + solves * (perNode * budget.nodes(spacing) + (5e-5 * atomCount(solute)) / spacing ** 2);
    return { seconds, bytes: budget.bytes(spacing) };
  },
  async load() {
    const { solveQuantities } = await import('./solve');
    return async ({ problem, options, quantities: names }, context) => {
      const { quantities, grid, shortfall } = await solveQuantities(problem, names as GridQuantity[], options, context);
      const { shape, spacing, ...counts } = grid;
      const unasked = shortfall !== undefined && options.tolerance === undefined;
      return {
        quantities,
        details: { spacing, grid: shape.join(' × '), ...counts },
        warnings: unasked
          ? [`fd stopped short of its usual accuracy, since ${shortfall}; set its tolerance to go further`]
          : [],
        shortfall: unasked ? undefined : shortfall,
      };
    };
  },
});

export const methods = [fd];
