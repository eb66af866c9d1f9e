import { InputError, resolveOptions } from '@solvkit/core';
import { pointAt } from '../vectors';
import { Box } from './box';
import type { BoxShape } from './box';
import { WALL } from './forces';
import { DYNAMICS_OPTIONS } from './options';
import type { DynamicsOptions, DynamicsSettings } from './options';
import type { RigidSolute } from './solute';

const USUAL_WIDTH = 30;
const MOST_ASPECT = 3;

/** Sources times targets from which each sum is the fastest. */
const CROSSOVER = { equivalent: 1.2e7, fmm: 5e8 };

/** Atoms of water in 1 Å³ at 1 g/mL. */
const ATOM_DENSITY = 0.1003;

function holds(shape: BoxShape, { positions, masses }: RigidSolute): boolean {
  const box = new Box(shape);
  return masses.every(
    (_, i) => box.gauge(...pointAt(positions, i)) < 1 && box.clearance(pointAt(positions, i)) >= WALL.margin,
  );
}

/** The box of least volume, in whole Å, whose inner region holds the solute. */
function fittingBox(
  solute: RigidSolute,
  buffer: Pick<BoxShape, 'buffer' | 'bufferShape'>,
  aspects: readonly number[],
): BoxShape {
  const fitting = aspects.flatMap((aspect) => {
    for (let width = USUAL_WIDTH; width <= DYNAMICS_OPTIONS.width.max; width++) {
      const shape = { ...buffer, width, height: Math.ceil(aspect * width) };
      if (holds(shape, solute)) return [shape];
    }
    return [];
  });
  if (fitting.length === 0)
    throw new InputError(`the solute is too large for the widest box, of ${DYNAMICS_OPTIONS.width.max} Å`);
  return fitting.sort((a, b) => a.width ** 2 * a.height - b.width ** 2 * b.height)[0];
}

/**
 * Checks the options and makes the choices that they leave open.
 *
 * @param solute in its place in the box, if the box must be checked or chosen for it
 */
export function settleDynamics(options: DynamicsOptions, solute?: RigidSolute): DynamicsSettings {
  const given = resolveOptions(DYNAMICS_OPTIONS, options, 'dynamics');
  const { buffer, bufferShape, ionicStrength } = given;
  const imageNodes = given.imageNodes ?? (ionicStrength > 0 ? 8 : undefined);
  const aspects = given.reactionField === 'images' || imageNodes ? [1] : [1, 1.125, 1.25, 1.375, 1.5];
  const fitted = () => fittingBox(solute as RigidSolute, { buffer, bufferShape }, aspects);
  const open = solute && given.width === undefined && given.height === undefined;
  const { width = USUAL_WIDTH, height = width } = open ? fitted() : given;
  if (height < width || height > MOST_ASPECT * width)
    throw new InputError(`the height must be from ${width} to ${MOST_ASPECT * width} Å for this width, not ${height}`);
  const shape = { width, height, buffer, bufferShape };
  if (solute && !holds(shape, solute)) {
    const enough = fitted();
    throw new InputError(
      `the solute does not fit the inner region of a box of ${width} × ${height} Å; it fits one of ${enough.width} × ${enough.height} Å`,
    );
  }

  const box = new Box(shape);
  const { reactionField = height === width ? 'images' : 'ellipsoid-image', cutoff = Math.min(10, box.inradius) } =
    given;
  if (reactionField === 'images' && height !== width)
    throw new InputError('images need a regular box; an elongated one takes ellipsoid-image');
  if (imageNodes && reactionField !== 'images')
    throw new InputError('salt and image nodes apply only to images, in a regular box');
  if (imageNodes && given.bufferCut === 'molecules')
    throw new InputError('line images need a buffer that is cut by charges');
  if (cutoff > box.inradius)
    throw new InputError(
      `the cutoff can be at most ${Math.floor(100 * box.inradius) / 100} Å in this box, not ${cutoff}`,
    );
  const cavity = (4 / 3) * Math.PI * box.minor ** 2 * box.major;
  const pairs = (ATOM_DENSITY * given.density) ** 2 * box.volume * cavity * (reactionField === 'none' ? 1 : 2);
  const fastest =
    pairs > CROSSOVER.fmm
      ? 'fmm'
      : pairs > CROSSOVER.equivalent * (reactionField === 'none' ? 2 : 1)
        ? 'equivalent'
        : 'direct';
  const sum = given.sum === 'auto' ? fastest : given.sum;
  const settled = { ...given, ...shape, imageNodes, reactionField, cutoff, sum };
  return resolveOptions(DYNAMICS_OPTIONS, settled, 'dynamics') as DynamicsSettings;
}
