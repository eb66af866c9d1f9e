import { defineMethod, drive } from '@solvkit/core';
import { seriesCost, solveBySeries } from './plugin-parts';

const SERIES = {
  package: '@solvkit/nonlocal-series',
  options: {},
  solutes: ['cavity'],
  needsCharges: true,
  accuracy: 'exact',
} as const;

export const kirkwood = defineMethod({
  ...SERIES,
  id: 'kirkwood',
  summary: 'Exact series for charges in a sphere, with salt and an ion-free shell',
  sources: ['Kirkwood (1934), J. Chem. Phys. 2, 351', 'Fenley, Gordon & Onufriev (2008), doi:10.1063/1.2956497'],
  quantities: ['polarEnergy', 'polarForces', 'reactionPotential', 'potential'],
  whyNot({ problem: { solute, medium } }) {
    if (new Set(solute.semiAxes).size > 1) return 'needs a spherical cavity';
    if (medium.equation === 'nonlinear' && medium.kappa > 0) return 'solves only the linear equation';
    return medium.nonlocal && 'needs a local solvent';
  },
  cost: (job) => seriesCost(job, true),
  async load() {
    const { spherePotentialsSteps, sphereSolvationSteps } = await import('./kirkwood');
    return async (job, context) => {
      const { solute, medium } = job.problem;
      const sphere = { ...medium, radius: solute.semiAxes[0] };
      const solvation = job.quantities.includes('polarForces')
        ? await drive(sphereSolvationSteps(solute, sphere), context)
        : {};
      return solveBySeries(job, context, (points) => spherePotentialsSteps(solute, sphere, points), solvation);
    };
  },
});

export const spheroidSeries = defineMethod({
  ...SERIES,
  id: 'spheroid-series',
  summary: 'Exact series for charges in a prolate or oblate spheroid',
  sources: ['Deng, Xue, Baumketner, Jacobs & Cai (2013), J. Comput. Phys. 245, 84'],
  quantities: ['polarEnergy', 'reactionPotential', 'potential'],
  whyNot({ problem: { solute, medium } }) {
    if (new Set(solute.semiAxes).size > 2) return 'needs a cavity with two equal semi-axes';
    if (medium.kappa > 0) return 'needs a solvent without salt';
    return medium.nonlocal && 'needs a local solvent';
  },
  cost: (job) => seriesCost(job, false),
  async load() {
    const { spheroidPotentialsSteps } = await import('./spheroid');
    return (job, context) => {
      const { solute, medium } = job.problem;
      return solveBySeries(job, context, (points) =>
        spheroidPotentialsSteps(solute, { ...medium, semiAxes: solute.semiAxes }, points),
      );
    };
  },
});

export const nonlocal = defineMethod({
  ...SERIES,
  id: 'nonlocal',
  summary: 'Exact series for charges in a sphere in a nonlocal solvent',
  sources: ['Xie, Volkmer & Ying (2016), Phys. Rev. E 93, 043304'],
  quantities: [
    'polarEnergy',
    'reactionPotential',
    'potential',
    { name: 'convolution', label: 'Potential convolved with the nonlocal kernel', unit: 'kcal/(mol·e)', per: 'point' },
  ],
  whyNot({ problem: { solute, medium }, quantities }) {
    if (!medium.nonlocal) return 'needs medium.nonlocal';
    if (new Set(solute.semiAxes).size > 1) return 'needs a spherical cavity';
    if (medium.kappa > 0) return 'needs a solvent without salt';
    if (medium.nonlocal.highFrequencyDielectric > medium.solventDielectric)
      return 'needs a highFrequencyDielectric of at most the solventDielectric';
    return medium.nonlocal.model === 2 && quantities.includes('convolution')
      ? 'has a convolution for model 1 only'
      : undefined;
  },
  cost: (job) => seriesCost(job, true),
  async load() {
    const { nonlocalPotentialsSteps } = await import('./nonlocal');
    return (job, context) => {
      const { solute, medium } = job.problem;
      const sphere = {
        ...medium,
        ...(medium.nonlocal as NonNullable<typeof medium.nonlocal>),
        radius: solute.semiAxes[0],
      };
      return solveBySeries(job, context, (points) =>
        nonlocalPotentialsSteps(solute, sphere, points, { convolution: job.quantities.includes('convolution') }),
      );
    };
  },
});

export const methods = [kirkwood, spheroidSeries, nonlocal];
