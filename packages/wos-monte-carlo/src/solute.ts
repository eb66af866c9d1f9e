import { describeAtom, InputError } from '@solvkit/core';
import type { Balls, CavitySolute, MoleculeSolute } from '@solvkit/core';
import { BallIndex, boundsOf } from '@solvkit/geometry';

/** A molecule, taken with its van der Waals surface, or a spherical cavity. */
export type WalkSolute = Pick<MoleculeSolute, 'kind' | 'positions' | 'radii' | 'charges' | 'labels'> | CavitySolute;

/** A union of balls about the origin, each with a charge at its centre. A cavity's charges are balls of no radius. */
export interface ChargedBalls extends Balls {
  readonly charges: Float64Array;
  /** What was taken from the positions to centre them. */
  readonly centre: readonly number[];
  readonly index: BallIndex;
  /** The balls that hold a point, each with the point's offset from its centre, the deepest first. */
  holding(point: ArrayLike<number>): { ball: number; offset: number[] }[];
}

function asBalls(solute: WalkSolute): Balls & { charges: Float64Array } {
  if (!solute.charges) throw new InputError('the atoms have no charges');
  if (solute.kind === 'molecule') return { positions: solute.positions, radii: solute.radii, charges: solute.charges };
  if (new Set(solute.semiAxes).size > 1) throw new InputError('the cavity is not a sphere');
  const charges = Float64Array.from([...solute.charges, 0]);
  return {
    positions: Float64Array.from([...solute.positions, 0, 0, 0]),
    radii: charges.map(() => 0).with(-1, solute.semiAxes[0]),
    charges,
  };
}

/** Throws an `InputError` if a charge is not inside. */
export function chargedBalls(solute: WalkSolute): ChargedBalls {
  const { positions: given, radii, charges } = asBalls(solute);
  const { min, max } = boundsOf({ positions: given, radii });
  const centre = min.map((low, axis) => (low + max[axis]) / 2);
  const positions = given.map((x, k) => x - centre[k % 3]);
  const index = new BallIndex({ positions, radii });
  const holding = (point: ArrayLike<number>) => {
    const { count, balls, offsets } = index.search(point[0], point[1], point[2], 0);
    const found = Array.from({ length: count }, (_, k) => ({
      ball: balls[k],
      offset: [0, 1, 2].map((axis) => -offsets[4 * k + axis]),
    }));
    const depth = ({ ball, offset }: (typeof found)[number]) => radii[ball] - Math.hypot(...offset);
    return found
      .filter((one) => depth(one) > 1e-9 * radii[one.ball])
      .sort((a, b) => depth(b) - depth(a) || a.ball - b.ball);
  };
  const stray = charges.findIndex(
    (q, i) => q !== 0 && radii[i] === 0 && holding(positions.subarray(3 * i)).length === 0,
  );
  if (stray >= 0)
    throw new InputError(
      `${describeAtom(solute.kind === 'molecule' ? solute : {}, stray)} has a charge but is not inside the solute`,
    );
  return { positions, radii, charges, centre, index, holding };
}
