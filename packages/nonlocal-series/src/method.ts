import { defineMethod, drive, InputError } from '@solvkit/core';

export const kirkwood = defineMethod({
  id: 'kirkwood',
  package: '@solvkit/nonlocal-series',
  summary: 'Exact series for charges in a sphere, with salt and an ion-free shell',
  sources: ['Kirkwood (1934), J. Chem. Phys. 2, 351', 'Fenley, Gordon & Onufriev (2008), doi:10.1063/1.2956497'],
  quantities: ['polarEnergy', 'polarForces', 'reactionPotential', 'potential'],
  options: {},
  solutes: ['cavity'],
  needsCharges: true,
  accuracy: 'exact',
  whyNot({ problem: { solute, medium } }) {
    if (new Set(solute.semiAxes).size > 1) return 'needs a spherical cavity';
    if (medium.equation === 'nonlinear' && medium.kappa > 0) return 'solves only the linear equation';
    return medium.nonlocal && 'needs a local solvent';
  },
  cost({ problem: { solute, points }, quantities }) {
    const { positions, charges, semiAxes } = solute;
    // A charge at a share t of the radius needs about 45/(1 − t) terms.
    const terms = charges.map((_, i) => 45 / (1 - Math.hypot(...positions.subarray(3 * i, 3 * i + 3)) / semiAxes[0]));
    const atCharges = quantities.some((name) => name.startsWith('polar')) ? charges.length / 4 : 0;
    const atPoints = quantities.some((name) => !name.startsWith('polar')) ? (points?.length ?? 0) / 6 : 0;
    return {
      seconds: 1e-8 * (atCharges + atPoints) * terms.reduce((a, b) => a + b),
      bytes: 50 * terms.reduce((a, b) => Math.max(a, b)),
    };
  },
  async load() {
    const { spherePotentialsSteps, sphereSolvationSteps } = await import('./kirkwood');
    return async ({ problem: { solute, medium, points }, quantities }, context) => {
      const sphere = { ...medium, radius: solute.semiAxes[0] };
      const wants = (...names: string[]) => names.some((name) => quantities.includes(name));
      const values = {
        ...(wants('polarEnergy', 'polarForces') && (await drive(sphereSolvationSteps(solute, sphere), context))),
        ...(wants('potential', 'reactionPotential') &&
          points &&
          (await drive(spherePotentialsSteps(solute, sphere, points), context))),
      };
      const singular = wants('potential')
        ? (values.potential?.findIndex((value) => !Number.isFinite(value)) ?? -1)
        : -1;
      if (singular >= 0) {
        throw new InputError(
          `points[${singular}] lies on a charge, where the potential is infinite; reactionPotential is finite there`,
        );
      }
      return { quantities: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])) };
    };
  },
});

export const methods = [kirkwood];
