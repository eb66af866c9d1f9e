import { atomCount, defineMethod, drive } from '@solvkit/core';
import { POINT_OPTIONS, SLICE_OPTIONS, TOLERANCE } from './options';

export const gaussBonnet = defineMethod({
  id: 'gauss-bonnet',
  package: '@solvkit/gauss-bonnet',
  summary: 'Exact area and volume, from the exposed arcs on each sphere',
  sources: ['Fraczkiewicz & Braun (1998), J. Comput. Chem. 19, 319'],
  quantities: ['area', 'atomAreas', 'areaGradient', 'volume', 'volumeGradient'],
  options: {},
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'exact',
  cost: ({ problem }) => ({ seconds: 7e-6 * atomCount(problem.solute), bytes: 140 * atomCount(problem.solute) }),
  async load() {
    const { accessibleAreasSteps } = await import('./areas');
    return async ({ problem: { solute } }, context) => {
      const areas = await drive(accessibleAreasSteps(solute, { probe: solute.probe }), context);
      return { quantities: Object.fromEntries(Object.entries(areas).map(([name, value]) => [name, { value }])) };
    };
  },
});

export const leeRichards = defineMethod({
  id: 'lee-richards',
  package: '@solvkit/gauss-bonnet',
  summary: "Areas by slices, as FreeSASA's default gives them",
  sources: ['Lee & Richards (1971), J. Mol. Biol. 55, 379'],
  quantities: ['area', 'atomAreas'],
  options: { ...SLICE_OPTIONS, tolerance: TOLERANCE },
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'numerical',
  cost({ problem, options: { slices, tolerance = 1 } }) {
    const atoms = atomCount(problem.solute);
    const needed = Math.max(slices, (0.3 / tolerance / Math.sqrt(atoms)) ** (2 / 3));
    return { seconds: (5e-6 + 6e-7 * needed) * atoms, bytes: 100 * atoms };
  },
  async load() {
    const [{ leeRichardsSteps }, { refine }] = await Promise.all([import('./lee-richards'), import('./refine')]);
    return ({ problem: { solute }, quantities, options }, context) => {
      const run = (slices: number) => leeRichardsSteps(solute, { probe: solute.probe, slices });
      const method = { name: 'slices', first: options.slices, most: SLICE_OPTIONS.slices.max, order: 1.5, run };
      return refine(method, quantities, options.tolerance, context);
    };
  },
});

export const shrakeRupley = defineMethod({
  id: 'shrake-rupley',
  package: '@solvkit/gauss-bonnet',
  summary: "Areas by counting test points, as FreeSASA's Shrake–Rupley gives them",
  sources: ['Shrake & Rupley (1973), J. Mol. Biol. 79, 351'],
  quantities: ['area', 'atomAreas'],
  options: { ...POINT_OPTIONS, tolerance: TOLERANCE },
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'numerical',
  cost({ problem, options: { points, tolerance = 1 } }) {
    const atoms = atomCount(problem.solute);
    const needed = Math.max(points, (3 / tolerance / Math.sqrt(atoms)) ** (4 / 3));
    return { seconds: (1e-6 + 1e-8 * needed) * atoms, bytes: 130 * atoms };
  },
  async load() {
    const [{ shrakeRupleySteps }, { refine }] = await Promise.all([import('./shrake-rupley'), import('./refine')]);
    return ({ problem: { solute }, quantities, options }, context) => {
      const run = (points: number) => shrakeRupleySteps(solute, { probe: solute.probe, points });
      const method = { name: 'points', first: options.points, most: POINT_OPTIONS.points.max, order: 0.75, run };
      return refine(method, quantities, options.tolerance, context);
    };
  },
});

export const methods = [gaussBonnet, leeRichards, shrakeRupley];
