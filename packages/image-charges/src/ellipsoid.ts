// The single image of Deng, Xue, Baumketner, Jacobs & Cai (2013), in one form for all shapes. With Aₖ the squared
// semi-axes of the confocal ellipsoid through the charge, F = R_F(A) and Dₖ = R_D(A, with Aₖ last), and F₀ and D₀ₖ
// those of the cavity, the image is γq·F/F₀ at xₖ·F₀Dₖ/(F·D₀ₖ).
import { COULOMB, finish, inChunks } from '@solvkit/core';
import type { PointCharges, Steps } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import { carlsonD, carlsonF } from '@solvkit/numerics';
import { confocal, focalSquares, nearFocalSet } from './focal';
import type { Ellipsoid } from './focal';
import { contrast } from './lines';
import { checkCavity, ImageList, joined, NONE, reactionFrom, rmsTolerance } from './reaction';
import type { CavityOptions, Images, Reaction } from './reaction';
import { sphereReactionSteps } from './sphere';

export interface EllipsoidImages extends Images {
  /** The uniform sum of q/r, in e/Å, that stands for images at infinity. */
  readonly constant: number;
}

/** How an image follows its source: both its charge and its `stretch` xₖ → Xₖ depend on the source through u alone. */
interface Motion {
  readonly stretch: readonly number[];
  /** ∇u. */
  readonly normal: readonly number[];
  /** dXₖ/du and d(ln charge)/du. */
  readonly drift: readonly number[];
  readonly growth: number;
}

/** A charge this close to the focal set, over the shortest semi-axis, is on it. */
const ON = 1e-7;

const integrals = ([a, b, c]: readonly number[]) => ({
  f: carlsonF(a, b, c),
  d: [carlsonD(b, c, a), carlsonD(c, a, b), carlsonD(a, b, c)],
});

function* placeImages({ positions, charges }: PointCharges, cavity: Ellipsoid): Steps<[EllipsoidImages, Motion[]]> {
  const focal = focalSquares(cavity.semiAxes);
  const outer = integrals(cavity.semiAxes.map((length) => length * length));
  const margin = ON * Math.min(...cavity.semiAxes);
  const thin = focal.indexOf(0);
  const isDisc = thin === focal.lastIndexOf(0);
  const list = new ImageList();
  const motions: Motion[] = [];
  let constant = 0;

  const place = (owner: number, point: readonly number[], u: number, strength: number) => {
    const squares = focal.map((square) => square + u);
    const { f, d } = integrals(squares);
    const stretch = d.map((value, k) => (outer.f * value) / (f * outer.d[k]));
    list.add(owner, point[0] * stretch[0], point[1] * stretch[1], point[2] * stretch[2], (strength * f) / outer.f);
    const slope = -0.5 / Math.sqrt(squares[0] * squares[1] * squares[2]);
    const across = point.map((x, k) => x / squares[k]);
    const length2 = across[0] ** 2 + across[1] ** 2 + across[2] ** 2;
    const drift = point.map((x, k) => x * stretch[k] * slope * (3 / (squares[k] * d[k]) - 1 / f));
    motions.push({ stretch, normal: across.map((x) => (2 * x) / length2), drift, growth: slope / f });
  };

  yield* inChunks('placing images', charges.length, 4096, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const point = [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]];
      const strength = contrast(cavity) * charges[i];
      const u = confocal(point, focal);
      if (u > margin * margin) place(i, point, u, strength);
      // The image is at infinity. What remains is the series' first term, which at a sphere's centre is the limit.
      else if (!isDisc) constant += strength * outer.f;
      else {
        // The image jumps across the disc: take half of each side's limit.
        for (const side of [-margin, margin]) {
          point[thin] = side;
          place(i, point, confocal(point, focal), strength / 2);
        }
      }
    }
  });
  return [{ ...list.done(), constant }, motions];
}

/** One image for each charge; two halves for a charge on a focal disc, and none on a focal segment or centre. */
export function ellipsoidImages(sources: PointCharges, cavity: Ellipsoid): EllipsoidImages {
  checkCavity(sources, cavity.semiAxes, cavity);
  return finish(placeImages(sources, cavity))[0];
}

function focalWarnings({ positions }: PointCharges, { semiAxes }: Ellipsoid): string[] {
  const near = nearFocalSet(positions, semiAxes);
  if (!near.length) return [];
  const which = `charges[${near[0]}] ${near.length > 1 ? `and ${near.length - 1} more are` : 'is'}`;
  return [`${which} on or near the cavity's focal set, where the single image is singular and its error is large`];
}

export function* ellipsoidReactionSteps(
  sources: PointCharges,
  cavity: Ellipsoid,
  options: CavityOptions = {},
): Steps<Reaction> {
  const { points = NONE, forces = false, threads } = options;
  const tolerance = rmsTolerance(options);
  const { semiAxes, soluteDielectric, solventDielectric } = cavity;
  checkCavity(sources, semiAxes, cavity, points);
  if (new Set(semiAxes).size === 1) {
    const sphere = { soluteDielectric, solventDielectric, radius: semiAxes[0] };
    return yield* sphereReactionSteps(sources, sphere, { ...options, mode: 'friedman' });
  }
  const [images, motions] = yield* placeImages(sources, cavity);
  const sum = (from: PointCharges, targets: Float64Array) =>
    sumSteps({ sources: from.positions, charges: from.charges, targets, tolerance, threads, fields: forces });
  const { potentials, fields } = yield* sum(images, joined(sources.positions, points));
  const factor = COULOMB / soluteDielectric;
  const reaction = reactionFrom(
    sources,
    { potentials: potentials.map((value) => value + images.constant), fields },
    factor,
  );
  if (forces) {
    // This image is not reciprocal, so the force is half from the field of the images and half from moving one's own.
    const back = yield* sum(sources, images.positions);
    const { polarForces } = reaction;
    polarForces.forEach((force, k) => (polarForces[k] = force / 2));
    motions.forEach(({ stretch, normal, drift, growth }, j) => {
      const field = back.fields.subarray(3 * j, 3 * j + 3);
      const alongU = drift[0] * field[0] + drift[1] * field[1] + drift[2] * field[2] - growth * back.potentials[j];
      for (let k = 0; k < 3; k++) {
        polarForces[3 * images.owners[j] + k] +=
          (factor / 2) * images.charges[j] * (stretch[k] * field[k] + normal[k] * alongU);
      }
    });
  }
  return { ...reaction, warnings: focalWarnings(sources, cavity) };
}

/** Energy, forces and potentials of charges in an ellipsoidal cavity without salt, by one image each. */
export const ellipsoidReaction = (sources: PointCharges, cavity: Ellipsoid, options?: CavityOptions): Reaction =>
  finish(ellipsoidReactionSteps(sources, cavity, options));
