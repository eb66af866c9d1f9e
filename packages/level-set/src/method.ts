import { atomCount, defineMethod, drive } from '@solvkit/core';
import { SPLINE_OPTIONS, splineSpacing, VARIATIONAL_OPTIONS } from './options';

export const splineSurfaceMethod = defineMethod({
  id: 'spline-surface',
  package: '@solvkit/level-set',
  summary: 'A smooth (C²) likeness of the solvent-excluded surface, by a spline level set',
  sources: ['Bajaj, Xu & Zhang (2008), J. Comput. Sci. Technol. 23, 1026'],
  quantities: [
    'excludedArea',
    'excludedVolume',
    { name: 'totalMeanCurvature', label: 'Integral of the mean curvature', unit: 'Å', per: 'solute' },
  ],
  options: SPLINE_OPTIONS,
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'model',
  // It is another surface: creases are rounded, over a width that grows with the knots and, as in any diffusion, with
  // the root of the steps. The shares hold for proteins at the defaults: `npm run validate -- spline-surface`.
  modelError({ problem, options: { spacing = splineSpacing(problem.solute.radii), iterations } }, quantity) {
    const rounding =
      Math.max(1, spacing / 0.7) * Math.sqrt(Math.max(1, iterations / SPLINE_OPTIONS.iterations.default));
    return rounding * (quantity === 'excludedArea' ? 0.07 : 0.035);
  },
  whyNot: ({ problem }) =>
    problem.solute.probe < 1 ? 'needs a probe of at least 1 Å to smooth crevices with' : undefined,
  cost({ problem: { solute }, options }) {
    const nodes = (50 * atomCount(solute)) / ((options.spacing ?? splineSpacing(solute.radii)) / 2) ** 3;
    return { seconds: 5e-6 * nodes, bytes: 100 * nodes };
  },
  async load() {
    const { splineSurfaceSteps } = await import('./spline-surface');
    return async ({ problem: { solute }, options }, context) => {
      const found = await drive(splineSurfaceSteps(solute, { ...options, probe: solute.probe }), context);
      return {
        quantities: {
          excludedArea: { value: found.area },
          excludedVolume: { value: found.volume },
          totalMeanCurvature: { value: found.meanCurvature },
        },
        details: { spacing: found.spacing, iterations: found.iterations },
        artifacts: { mesh: found.mesh },
      };
    };
  },
});

export const variationalMethod = defineMethod({
  id: 'variational',
  package: '@solvkit/level-set',
  summary: 'Nonpolar energy and the surface that minimises it, by a level set',
  sources: ['Cheng, Li & Wang (2010), Level-set minimization of potential controlled Hadwiger valuations'],
  quantities: [
    { name: 'variationalEnergy', label: 'Variational nonpolar energy', unit: 'kcal/mol', per: 'solute' },
    'nonpolarEnergy',
  ],
  options: VARIATIONAL_OPTIONS,
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'numerical',
  whyNot: ({ problem, quantities }) =>
    quantities.includes('nonpolarEnergy') && !problem.medium.variational
      ? 'gives nonpolarEnergy only with medium.variational; ask for variationalEnergy to use its defaults'
      : undefined,
  cost({ problem, options: { spacing } }) {
    const atoms = atomCount(problem.solute);
    const nodes = (1500 * atoms ** (2 / 3)) / spacing ** 2;
    return { seconds: nodes * (2e-5 + 3e-8 * atoms), bytes: 300 * nodes };
  },
  async load() {
    const { variationalSolvationSteps } = await import('./variational');
    return async ({ problem: { solute, medium }, options }, context) => {
      const found = await drive(variationalSolvationSteps(solute, medium.variational, options), context);
      const { energy, uncertainty, terms, area, volume, components, spacing, iterations, bandNodes } = found;
      const estimate = { value: energy, uncertainty };
      const energies = Object.entries(terms).map(([name, value]) => [`${name}Energy`, value]);
      return {
        quantities: { variationalEnergy: estimate, nonpolarEnergy: estimate },
        details: { ...Object.fromEntries(energies), area, volume, components, spacing, iterations, bandNodes },
        artifacts: { mesh: found.mesh },
        warnings: found.warnings,
        shortfall: found.shortfall,
      };
    };
  },
});

export const methods = [splineSurfaceMethod, variationalMethod];
