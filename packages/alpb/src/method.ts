import { atomCount, defineMethod, pointOnCharge } from '@solvkit/core';
import { modelErrorOf } from './model-error';
import { ALPB_OPTIONS, whyNotOrder } from './options';

const AT_POINTS = ['potential', 'reactionPotential', 'potentialErrorBound'];

export const alpb = defineMethod({
  id: 'alpb',
  package: '@solvkit/alpb',
  summary: 'The linear Poisson–Boltzmann equation in closed form: an instant estimate',
  sources: ['Fenley, Gordon & Onufriev (2008), doi:10.1063/1.2956497'],
  quantities: [
    'polarEnergy',
    'polarForces',
    'reactionPotential',
    'potential',
    { name: 'potentialErrorBound', label: "Bound on the closed form's error", unit: 'kcal/(mol·e)', per: 'point' },
    { name: 'bornRadii', label: 'Effective Born radii', unit: 'Å', per: 'atom' },
  ],
  options: ALPB_OPTIONS,
  solutes: ['molecule', 'cavity'],
  needsCharges: true,
  accuracy: 'model',
  modelError: ({ problem: { solute, medium }, options }, quantity) =>
    quantity === 'bornRadii' || quantity === 'potentialErrorBound'
      ? 0
      : modelErrorOf(solute, medium, options.order, quantity),
  whyNot({ problem: { solute, medium }, options, quantities }) {
    const isSphere = solute.kind === 'cavity' && new Set(solute.semiAxes).size === 1;
    if (medium.equation === 'nonlinear' && medium.kappa > 0) return 'solves only the linear equation';
    if (medium.nonlocal) return 'needs a local solvent';
    if (medium.solventDielectric <= medium.soluteDielectric)
      return "needs a solvent of more than the solute's permittivity";
    if (quantities.includes('bornRadii') && solute.kind === 'cavity') return 'has Born radii only for a molecule';
    if (quantities.includes('potentialErrorBound') && (!isSphere || medium.kappa > 0))
      return 'has an error bound only for a sphere without salt';
    return whyNotOrder(options.order, isSphere, medium.kappa);
  },
  cost({ problem: { solute, points }, options }) {
    const atoms = atomCount(solute);
    return {
      seconds: 5e-5 * atoms + 1.5e-8 * options.order * atoms * (atoms + (points?.length ?? 0) / 3),
      bytes: 6000 * atoms,
    };
  },
  async load() {
    const { cavitySolvation, closedFormPotentials, moleculeSolvation } = await import('./index');
    return async ({ problem: { solute, medium, points }, quantities, options }, context) => {
      const shaped = solute.kind === 'molecule' && solute.surface === 'vdw' ? { ...solute, probe: 0 } : solute;
      const values: Record<string, number | Float64Array | undefined> = {};
      if (!quantities.every((name) => AT_POINTS.includes(name))) {
        const forces = quantities.includes('polarForces');
        Object.assign(
          values,
          await (shaped.kind === 'cavity'
            ? cavitySolvation(shaped, medium, options, context)
            : moleculeSolvation(shaped, medium, { probe: shaped.probe, forces }, context)),
        );
      }
      if (points && quantities.some((name) => AT_POINTS.includes(name))) {
        const { errorBound, ...potentials } = await closedFormPotentials(shaped, medium, points, options, context);
        const singular = quantities.includes('potential')
          ? potentials.potential.findIndex((value) => !Number.isFinite(value))
          : -1;
        if (singular >= 0) throw pointOnCharge(singular);
        Object.assign(values, potentials, { potentialErrorBound: errorBound });
      }
      return {
        quantities: Object.fromEntries(quantities.map((name) => [name, { value: values[name] as number }])),
        details: typeof values.size === 'number' ? { size: values.size } : undefined,
      };
    };
  },
});

export const methods = [alpb];
