import { atomCount, defineMethod } from '@solvkit/core';
import { FD_OPTIONS } from './options';
import { GridBudget } from './spacing';

export const fd = defineMethod({
  id: 'fd',
  package: '@solvkit/fd-poisson',
  summary: 'The linear Poisson–Boltzmann equation on a grid, with an error estimate',
  sources: [
    'Rocchia et al. (2002), J. Comput. Chem. 23, 128',
    'Zhou, Payne, Vasquez, Kuhn & Levitt (1996), J. Comput. Chem. 17, 1344',
  ],
  quantities: ['polarEnergy'],
  options: FD_OPTIONS,
  solutes: ['molecule', 'cavity'],
  needsCharges: true,
  accuracy: 'numerical',
  whyNot({ problem: { solute, medium }, options }) {
    if (medium.equation === 'nonlinear' && medium.kappa > 0) return 'solves only the linear equation';
    if (medium.nonlocal) return 'needs a local solvent';
    const first = new GridBudget(solute, medium.ionRadius).first(options.spacing, 1e9 * options.memory);
    return typeof first === 'string' ? first : undefined;
  },
  cost({ problem: { solute, medium }, options }) {
    const budget = new GridBudget(solute, medium.ionRadius);
    // On the usual grid a protein's uncertainty is about 0.5%, and falls as the spacing squared. For the van der
    // Waals surface it is about 2.5%, and falls only as the spacing does.
    const aim = options.tolerance ?? 0.01;
    const creased = solute.kind === 'molecule' && solute.surface === 'vdw';
    const refined = budget.usual * Math.min(1, creased ? aim / 0.025 : Math.sqrt(aim / 0.007));
    const bytes = 1e9 * Math.min(options.memory, (options.tolerance ?? options.spacing) ? Infinity : 1);
    const spacing = budget.fitting(options.spacing ?? refined, bytes);
    const atoms = atomCount(solute);
    const cutEdges = Math.min(0.03 * budget.nodes(spacing), (4 * atoms + 2000) / spacing ** 2);
    return { seconds: 0.1 + 2.5e-7 * budget.nodes(spacing) + 3e-9 * cutEdges * atoms, bytes: budget.bytes(spacing) };
  },
  async load() {
    const { solvePolarEnergy } = await import('./polar-energy');
    return async ({ problem: { solute, medium }, options }, context) => {
      const { polarEnergy, uncertainty, grid, shortfall } = await solvePolarEnergy(solute, medium, options, context);
      const unasked = shortfall !== undefined && options.tolerance === undefined;
      return {
        quantities: { polarEnergy: { value: polarEnergy, uncertainty } },
        details: grid && { spacing: grid.spacing, grid: grid.shape.join(' × '), iterations: grid.iterations },
        warnings: unasked
          ? [`fd stopped above an uncertainty of 1%, since ${shortfall}; set its tolerance to go further`]
          : [],
        shortfall: unasked ? undefined : shortfall,
      };
    };
  },
});

export const methods = [fd];
