import { defineMethod, drive } from '@solvkit/core';
import type { Job, Medium, OptionSpecs } from '@solvkit/core';
import { nearFocalSet } from './focal';
import { imageRule, ruleError } from './lines';
import { isOutside, largest, levels, needsPoints, NONE, SUM_TOLERANCE } from './reaction';

type CavityJob = Pick<Job<OptionSpecs, 'cavity'>, 'problem' | 'quantities'>;

const COMMON = { package: '@solvkit/image-charges', needsCharges: true } as const;
const INSIDE = ['polarEnergy', 'polarForces', 'reactionPotential'] as const;
const sumTolerance = {
  type: 'number',
  default: SUM_TOLERANCE,
  min: 1e-9,
  max: 1e-2,
  help: 'relative error allowed in summing the images',
} as const;

const pointsOf = ({ problem, quantities }: CavityJob) => (needsPoints(quantities) && problem.points) || NONE;

function whyNotInside(job: CavityJob): string | undefined {
  const outside = levels(pointsOf(job), job.problem.solute.semiAxes).findIndex(isOutside);
  return outside < 0 ? undefined : `gives potentials only in the cavity, and points[${outside}] is outside`;
}

function whyNotPlain({ kappa, nonlocal }: Medium): string | undefined {
  return kappa > 0 ? 'needs a solvent without salt' : nonlocal && 'needs a local solvent';
}

function cavityCost(job: CavityJob, imagesEach: number) {
  const count = job.problem.solute.charges.length * (1 + imagesEach) + pointsOf(job).length / 3;
  return { seconds: 0.01 + count * Math.min(1e-5, 2e-9 * count), bytes: 400 * count };
}

const lineOptions = <Options extends { order: number }>(options: Options) => ({
  ...options,
  order: options.order as 4 | 6,
});

export const images = defineMethod({
  ...COMMON,
  id: 'images',
  summary: 'Kelvin and line images for charges in a sphere, with dilute salt',
  sources: [
    'Xiang, Deng & Cai (2009), doi:10.1007/s10915-009-9307-z',
    'Deng, Xue, Baumketner, Jacobs & Cai (2013), J. Comput. Phys. 245, 84',
  ],
  quantities: INSIDE,
  options: {
    mode: {
      type: 'choice',
      choices: ['lines', 'shared', 'friedman', 'modified-friedman'],
      default: 'lines',
      help: "line images with their own or with shared nodes, or Friedman's single image",
    },
    order: { type: 'integer', default: 6, min: 4, max: 6, help: 'power of κa in the error with salt: 4 or 6' },
    nodes: { type: 'integer', default: 8, min: 1, max: 100, help: 'Gauss–Radau points on each line' },
    sumTolerance,
  },
  solutes: ['cavity'],
  accuracy: 'model',
  modelError(job, quantity) {
    const { solute, medium } = job.problem;
    const sphere = { ...medium, radius: solute.semiAxes[0] };
    const depth = largest(levels(solute.positions, solute.semiAxes));
    const closeness = depth * Math.max(depth, largest(levels(pointsOf(job), solute.semiAxes)));
    const error = ruleError(sphere, imageRule(sphere, lineOptions(job.options)), closeness);
    // The degrees add with one sign in the energy, and with both in potentials and forces.
    return (quantity === 'polarEnergy' ? 1 : 2) * error + job.options.sumTolerance;
  },
  whyNot(job) {
    const { solute, medium } = job.problem;
    if (new Set(solute.semiAxes).size > 1) return 'needs a spherical cavity';
    if (medium.nonlocal) return 'needs a local solvent';
    if (medium.kappa > 0 && medium.equation === 'nonlinear') return 'solves only the linear equation';
    if (medium.kappa > 0 && medium.ionRadius > 0) return 'needs salt that reaches the surface, with ionRadius 0';
    return whyNotInside(job);
  },
  cost: (job) => cavityCost(job, job.options.nodes / 3),
  async load() {
    const { solutionOf, sphereReactionSteps, wantedBy } = await import('./answers');
    return async (job, context) => {
      const { solute, medium } = job.problem;
      const options = { ...lineOptions(job.options), ...wantedBy(job, context) };
      const steps = sphereReactionSteps(solute, { ...medium, radius: solute.semiAxes[0] }, options);
      return solutionOf(job, await drive(steps, context), context);
    };
  },
});

/** The image is typically off by 20 to 30%, and an answer that is 30% too small is off by this share of itself. */
const SINGLE_IMAGE_ERROR = 0.3 / 0.7;

export const ellipsoidImage = defineMethod({
  ...COMMON,
  id: 'ellipsoid-image',
  summary: 'One image for each charge in a spheroid or ellipsoid',
  sources: ['Deng, Xue, Baumketner, Jacobs & Cai (2013), J. Comput. Phys. 245, 84'],
  quantities: INSIDE,
  options: { sumTolerance },
  solutes: ['cavity'],
  accuracy: 'model',
  modelError({ problem: { solute, medium }, options }, quantity) {
    // In a sphere each degree is too small by at most εᵢ/εₒ of itself.
    const ofContrast = ((quantity === 'polarEnergy' ? 1 : 2) * medium.soluteDielectric) / medium.solventDielectric;
    if (new Set(solute.semiAxes).size === 1) return ofContrast + options.sumTolerance;
    const rough = quantity === 'polarForces' || nearFocalSet(solute.positions, solute.semiAxes).length > 0;
    return ofContrast + (rough ? 1 : SINGLE_IMAGE_ERROR);
  },
  whyNot: (job) => whyNotPlain(job.problem.medium) ?? whyNotInside(job),
  cost: (job) => cavityCost(job, 3),
  async load() {
    const { ellipsoidReactionSteps, solutionOf, wantedBy } = await import('./answers');
    return async (job, context) => {
      const { solute, medium } = job.problem;
      const options = { ...job.options, ...wantedBy(job, context) };
      const steps = ellipsoidReactionSteps(solute, { ...medium, semiAxes: solute.semiAxes }, options);
      return solutionOf(job, await drive(steps, context), context);
    };
  },
});

export const hybridSpheres = defineMethod({
  ...COMMON,
  id: 'hybrid-spheres',
  summary: 'Ions among dielectric spheres, by moments and images',
  sources: ['Gan, Jiang, Luijten & Xu (2016), doi:10.1137/15M105046X'],
  quantities: [...INSIDE, 'potential'],
  options: {
    tolerance: { type: 'number', default: 1e-4, min: 1e-9, max: 0.1, help: 'relative uncertainty to refine to' },
    order: {
      type: 'integer',
      min: 2,
      max: 128,
      help: 'order of the moments; if unset, it rises to meet the tolerance',
    },
    algorithm: {
      type: 'choice',
      choices: ['hybrid', 'moments'],
      default: 'hybrid',
      help: 'images for near ions and spheres, or moments alone',
    },
  },
  solutes: ['spheres'],
  accuracy: 'numerical',
  whyNot: ({ problem }) => whyNotPlain(problem.medium),
  cost({ problem: { solute }, options: { tolerance } }) {
    const work = (solute.spheres.radii.length + solute.charges.length / 20) * Math.log10(tolerance) ** 4;
    return { seconds: 0.05 + 5e-5 * work, bytes: 500 * work };
  },
  async load() {
    const { hybridReactionSteps, solutionOf, wantedBy } = await import('./answers');
    return async (job, context) => {
      const { solute, medium } = job.problem;
      const judged = job.quantities.map((name) => (name === 'potential' ? 'reactionPotential' : name));
      const options = { ...job.options, ...wantedBy(job, context) };
      const steps = hybridReactionSteps(solute, { ...medium, spheres: solute.spheres }, options, judged);
      const reaction = await drive(steps, context);
      const { order, iterations, shortfall } = reaction;
      return { ...(await solutionOf(job, reaction, context)), details: { order, iterations }, shortfall };
    };
  },
});

export const methods = [images, ellipsoidImage, hybridSpheres];
