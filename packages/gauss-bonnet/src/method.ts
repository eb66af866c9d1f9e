import { atomCount, defineMethod, drive } from '@solvkit/core';
import { EXACT_OPTIONS, POINT_OPTIONS, SLICE_OPTIONS, TABLE_OPTIONS, TOLERANCE } from './options';

export const gaussBonnet = defineMethod({
  id: 'gauss-bonnet',
  package: '@solvkit/gauss-bonnet',
  summary: 'Exact area and volume, from the exposed arcs on each sphere',
  sources: ['Fraczkiewicz & Braun (1998), J. Comput. Chem. 19, 319', 'Mumenthaler & Braun (1995), J. Mol. Model. 1, 1'],
  quantities: ['area', 'atomAreas', 'areaGradient', 'volume', 'volumeGradient'],
  options: EXACT_OPTIONS,
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'exact',
  cost: ({ problem, options }) => ({
    seconds: (options.algorithm === 'circles' ? 1.3e-5 : 4e-6) * atomCount(problem.solute),
    bytes: 250 * atomCount(problem.solute),
  }),
  async load() {
    const { accessibleAreasSteps } = await import('./areas');
    return async ({ problem: { solute }, options: { algorithm } }, context) => {
      const settings = { probe: solute.probe, algorithm, threads: context.threads };
      const areas = await drive(accessibleAreasSteps(solute, settings), context);
      return { quantities: Object.fromEntries(Object.entries(areas).map(([name, value]) => [name, { value }])) };
    };
  },
});

/** What smoothing changes in proteins, over the quantity's largest entry. */
const SMOOTHING_ERRORS: Record<string, number> = { area: 0.01, atomAreas: 0.1, areaGradient: 1 };

export const triforce = defineMethod({
  id: 'triforce',
  package: '@solvkit/gauss-bonnet',
  summary: 'Areas from a look-up table of triangular patches, with a gradient that can be smoothed',
  sources: ['Drechsel, Fennell, Dill & Villà-Freixa (2014), J. Chem. Theory Comput. 10, 4121'],
  quantities: ['area', 'atomAreas', 'areaGradient'],
  options: { ...TABLE_OPTIONS, tolerance: TOLERANCE },
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'numerical',
  modelError: ({ options }, quantity) => (options.smoothing ? SMOOTHING_ERRORS[quantity] : 0),
  cost: ({ problem, options: { grid } }) => ({
    seconds: 1e-7 * grid ** 3 + 1.2e-5 * atomCount(problem.solute),
    bytes: 8 * grid ** 3 + 130 * atomCount(problem.solute),
  }),
  async load() {
    const [{ triforceSteps }, { refine }] = await Promise.all([import('./triforce'), import('./refine')]);
    return ({ problem: { solute }, quantities, options: { grid, smoothing, tolerance } }, context) => {
      const run = (nodes: number) => triforceSteps(solute, { probe: solute.probe, grid: nodes, smoothing });
      const method = { name: 'grid', first: grid, most: TABLE_OPTIONS.grid.max, order: 4, run };
      return refine(method, quantities, tolerance, context);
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
    const needed = Math.max(slices, (0.3 / tolerance / Math.sqrt(atoms)) ** 0.8);
    return { seconds: (5e-6 + 6e-7 * needed) * atoms, bytes: 100 * atoms };
  },
  async load() {
    const [{ leeRichardsSteps }, { refine }] = await Promise.all([import('./lee-richards'), import('./refine')]);
    return ({ problem: { solute }, quantities, options }, context) => {
      const run = (slices: number) => leeRichardsSteps(solute, { probe: solute.probe, slices });
      const method = { name: 'slices', first: options.slices, most: SLICE_OPTIONS.slices.max, order: 1.25, run };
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
      const run = (points: number) =>
        shrakeRupleySteps(solute, { probe: solute.probe, points, threads: context.threads });
      const method = { name: 'points', first: options.points, most: POINT_OPTIONS.points.max, order: 0.75, run };
      return refine(method, quantities, options.tolerance, context);
    };
  },
});

export const methods = [gaussBonnet, triforce, leeRichards, shrakeRupley];
