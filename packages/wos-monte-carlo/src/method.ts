import { atomCount, defineMethod } from '@solvkit/core';
import { whyNotDielectrics, WOS_OPTIONS } from './options';

export const wos = defineMethod({
  id: 'wos',
  package: '@solvkit/wos-monte-carlo',
  summary: 'The linear Poisson–Boltzmann equation by random walks, with a standard error',
  sources: ['Fenley, Mascagni, McClain, Silalahi & Simonov (2010), J. Chem. Theory Comput. 6, 300'],
  quantities: ['polarEnergy', 'reactionPotential', 'potential'],
  options: WOS_OPTIONS,
  solutes: ['molecule', 'cavity'],
  needsCharges: true,
  accuracy: 'numerical',
  whyNot({ problem: { solute, medium } }) {
    if (solute.kind === 'cavity' && new Set(solute.semiAxes).size > 1) return 'needs a spherical cavity';
    if (solute.kind === 'molecule' && solute.surface !== 'vdw' && solute.probe > 0)
      return 'needs the van der Waals surface (--surface vdw)';
    if (medium.kappa > 0 && medium.ionRadius > 0) return 'has no ion-free layer, and needs an ion radius of 0';
    if (medium.kappa > 0 && medium.equation === 'nonlinear') return 'solves only the linear equation';
    return medium.nonlocal ? 'needs a local solvent' : whyNotDielectrics(solute.kind, medium);
  },
  cost({ problem: { solute, medium, points }, quantities, options }) {
    // Measured on proteins, at 1%. Without salt a walk comes back to the molecule several times more often.
    const [atoms, slowness] = [atomCount(solute), medium.kappa > 0.05 ? 1 : 3];
    const energy = quantities.includes('polarEnergy') ? Math.min(1, atoms / 1000) : 0;
    const potentials = quantities.some((name) => name !== 'polarEnergy') ? (0.05 * (points?.length ?? 0)) / 3 : 0;
    const walking = slowness * (energy + potentials) * (0.01 / options.tolerance) ** 2;
    return {
      seconds: 0.1 + 2e-4 * atoms + 4e-9 * atoms ** 2 + Math.min(options.seconds, walking),
      bytes: 1e7 + 8000 * atoms,
    };
  },
  load: async () => (await import('./solution')).solveByWalks,
});

export const methods = [wos];
