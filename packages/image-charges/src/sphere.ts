// The reaction field in a spherical cavity, in linear time (Xiang, Deng & Cai 2009, sections 5 and 6).
import { COULOMB, finish, inChunks, InputError } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import { addValue, degreeAt, emptyExpansion, harmonicsAt } from './harmonics';
import type { Expansion } from './harmonics';
import { imageRule } from './lines';
import type { ImageRule, LineOptions, Sphere } from './lines';
import {
  checkCavity,
  checkWhole,
  ImageList,
  joined,
  largest,
  levels,
  NONE,
  reactionFrom,
  rmsTolerance,
  SUM_TOLERANCE,
} from './reaction';
import type { CavityOptions, Images, Reaction } from './reaction';

export type SphereOptions = LineOptions & CavityOptions;

export interface SphereImages extends Images {
  /**
   * What the images listed leave out: those far away, or at infinity, and the correction potentials.
   * It is a sum of q/r and its field, at points in the cavity.
   */
  remainder(points: Float64Array): { potentials: Float64Array; fields: Float64Array };
}

/** Images farther out than the farthest target over this go into a local expansion, whose terms fall by as much. */
const FAR = 0.5;
const MODES = ['lines', 'shared', 'friedman', 'modified-friedman'];
const CHUNK = 4096;

function check(sources: PointCharges, sphere: Sphere, options: SphereOptions): void {
  const { radius, kappa = 0 } = sphere;
  const { mode = 'lines', order = 6, nodes = 1, sumTolerance = SUM_TOLERANCE } = options;
  checkCavity(sources, [radius, radius, radius], sphere, options.points);
  checkWhole('nodes', nodes, 1, 100);
  if (!(kappa >= 0 && kappa < Infinity)) throw new InputError(`kappa must be finite and at least 0, not ${kappa}`);
  if (order !== 4 && order !== 6) throw new InputError(`order must be 4 or 6, not ${order}`);
  if (!MODES.includes(mode)) throw new InputError(`mode must be one of ${MODES.join(', ')}, not ${mode}`);
  if (!(sumTolerance >= 1e-9 && sumTolerance <= 1e-2)) {
    throw new InputError(`sumTolerance must be from 1e-9 to 1e-2, not ${sumTolerance}`);
  }
}

/** Row k holds what is left of each cₙ when the k nearest images are summed as charges. */
function leftOver({ images, exact }: ImageRule, order: number): Float64Array[] {
  const part = (from: number, to: number, n: number) =>
    images.slice(from, to).reduce((sum, { scale, weight }) => sum + weight * scale ** n, 0);
  return Array.from({ length: images.length + 1 }, (_, k) =>
    new Float64Array(order + 1).map((_, n) => (n < exact.length ? exact[n] - part(0, k, n) : part(k, Infinity, n))),
  );
}

/** @param reach how far out the targets lie, over the radius */
function* splitImages(
  sources: PointCharges,
  sphere: Sphere,
  options: SphereOptions,
  reach: number,
): Steps<[Images, Expansion]> {
  const { positions, charges } = sources;
  const { radius } = sphere;
  const rule = imageRule(sphere, options);
  const depths = levels(positions, [radius, radius, radius]);
  const ratio = Math.min(FAR, reach * largest(depths));
  // Two more degrees, since the field of a neutral set starts that much later than the series.
  const order = Math.max(3, 2 + Math.ceil(Math.log((options.sumTolerance ?? SUM_TOLERANCE) / 10) / Math.log(ratio)));
  const rows = leftOver(rule, order);
  const local = emptyExpansion({ x: 0, y: 0, z: 0, radius }, order);
  const list = new ImageList();
  yield* inChunks('placing images', charges.length, CHUNK, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const [x, y, z] = [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]];
      let near = 0;
      for (; near < rule.images.length && rule.images[near].scale * depths[i] * reach > FAR; near++) {
        const { scale, weight } = rule.images[near];
        const stretch = 1 / (scale * depths[i] * depths[i]);
        list.add(i, stretch * x, stretch * y, stretch * z, charges[i] * weight * stretch * depths[i]);
      }
      const harmonics = harmonicsAt(x / radius, y / radius, z / radius, order);
      for (let n = 0, k = 0; n <= order; n++) {
        const weight = (charges[i] * rows[near][n]) / radius;
        for (const last = degreeAt(n + 1); k < last; k++) local.terms[k] += weight * harmonics[k];
      }
    }
  });
  return [list.done(), local];
}

/** The images within twice the radius, for callers that sum them with other charges, and the rest as one function. */
export function sphereImages(
  sources: PointCharges,
  sphere: Sphere,
  options: LineOptions & Pick<CavityOptions, 'sumTolerance'> = {},
): SphereImages {
  check(sources, sphere, options);
  const [images, local] = finish(splitImages(sources, sphere, options, 1));
  return {
    ...images,
    remainder(points) {
      const values = { potentials: new Float64Array(points.length / 3), fields: new Float64Array(points.length) };
      for (let i = 0; i < points.length / 3; i++) addValue(values, local, points, i, local.order, true);
      return values;
    },
  };
}

function saltWarnings({ radius, kappa = 0 }: Sphere, { mode }: LineOptions): string[] {
  if (kappa > 0 && mode?.endsWith('friedman')) return ["Friedman's image ignores the salt"];
  if (kappa * radius <= 1) return [];
  return [
    `κa is ${(kappa * radius).toPrecision(3)}, and the line images hold only up to 1: kirkwood is exact for any salt`,
  ];
}

export function* sphereReactionSteps(
  sources: PointCharges,
  sphere: Sphere,
  options: SphereOptions = {},
): Steps<Reaction> {
  check(sources, sphere, options);
  const { points = NONE, forces = false, threads } = options;
  const tolerance = rmsTolerance(options);
  const { radius } = sphere;
  const targets = joined(sources.positions, points);
  const reach = largest(levels(targets, [radius, radius, radius]));
  const [{ positions, charges }, local] = yield* splitImages(sources, sphere, options, reach);
  const values = yield* sumSteps({ sources: positions, charges, targets, tolerance, threads, fields: forces });
  yield* inChunks('adding far images', targets.length / 3, CHUNK, (begin, end) => {
    for (let i = begin; i < end; i++) addValue(values, local, targets, i, local.order, true);
  });
  // Source and target enter each image's potential alike, so the force is the charge times the field.
  return {
    ...reactionFrom(sources, values, COULOMB / sphere.soluteDielectric),
    warnings: saltWarnings(sphere, options),
  };
}

/** Energy, forces and potentials of charges in a spherical cavity, by Kelvin and line images. */
export const sphereReaction = (sources: PointCharges, sphere: Sphere, options?: SphereOptions): Reaction =>
  finish(sphereReactionSteps(sources, sphere, options));
