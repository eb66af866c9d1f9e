import { describeAtom, inChunks, InputError } from '@solvkit/core';
import type { CavitySolute, MoleculeSolute, PointCharges, Steps } from '@solvkit/core';
import { BallIndex, createFlags, Ellipsoid, grow, markBalls } from '@solvkit/geometry';
import type { Grid, NodeFlags, Solid } from '@solvkit/geometry';
import { excludedSurfaceSteps } from '@solvkit/surface';

/** What the grid solver needs to know of a solute, whatever its kind. */
export interface SoluteModel {
  readonly solid: Solid;
  /** The charges that are not zero. */
  readonly sources: PointCharges;
  /** For each, its distance from the solvent in Å, roughly: an atom's depth in the spheres round it will do. */
  readonly depths: Float64Array;
  /** The radius of the sharpest groove that the surface may have, in Å: the probe's, or infinite if it is convex. */
  readonly groove: number;
  /** The nodes that ions of this radius cannot reach, beside those inside the solute. */
  ionFree(grid: Grid, ionRadius: number): Steps<NodeFlags>;
}

/** Charges that their atoms' spheres alone put deeper than this, in Å, need no closer look. */
const DEEP = 0.7;

function chargedOnly(positions: Float64Array, charges: Float64Array): { sources: PointCharges; indices: number[] } {
  const indices = [...charges.keys()].filter((i) => charges[i] !== 0);
  const sources = {
    positions: positions.filter((_, k) => charges[Math.floor(k / 3)] !== 0),
    charges: charges.filter((q) => q !== 0),
  };
  return { sources, indices };
}

function cavityModel({ semiAxes, positions, charges }: CavitySolute): SoluteModel {
  const solid = new Ellipsoid(semiAxes);
  const { sources, indices } = chargedOnly(positions, charges);
  const depths = Float64Array.from(indices, (i) => {
    const level = Math.hypot(...semiAxes.map((semiAxis, k) => positions[3 * i + k] / semiAxis));
    if (!(level < 1)) throw new InputError(`charge ${i} is not inside the cavity`);
    // To the tangent plane where the ray from the centre through the charge leaves.
    const steepness = Math.hypot(...semiAxes.map((semiAxis, k) => positions[3 * i + k] / semiAxis ** 2)) / level;
    return Math.min((1 - level) / steepness || Infinity, ...semiAxes);
  });
  return { solid, sources, depths, groove: Infinity, ionFree: (grid, ionRadius) => solid.classify(grid, ionRadius) };
}

function* moleculeModel(molecule: MoleculeSolute): Steps<SoluteModel> {
  const { positions, radii, charges } = molecule;
  if (!charges) throw new InputError('the atoms have no charges');
  const probe = molecule.surface === 'vdw' ? 0 : molecule.probe;
  const solid = yield* excludedSurfaceSteps(molecule, { probe });
  const { sources, indices } = chargedOnly(positions, charges);
  const index = new BallIndex(molecule);
  const depthOf = (atom: number) => {
    if (radii[atom] >= DEEP) return radii[atom];
    const point = positions.subarray(3 * atom, 3 * atom + 3);
    const { count, offsets } = index.search(point[0], point[1], point[2], 0);
    let depth = 0;
    for (let at = 0; at < 4 * count; at += 4)
      depth = Math.max(depth, offsets[at + 3] - Math.hypot(offsets[at], offsets[at + 1], offsets[at + 2]));
    if (depth < DEEP) depth = -solid.nearest(point).distance;
    if (depth > 1e-9) return depth;
    throw new InputError(
      `${describeAtom(molecule, atom)} has a charge but is not inside the solute; give it a larger radius`,
    );
  };
  return {
    solid,
    sources,
    depths: Float64Array.from(indices, depthOf),
    groove: probe,
    *ionFree(grid, ionRadius) {
      const [flags, barred] = [createFlags(grid), grow(molecule, ionRadius)];
      yield* inChunks('mapping the ions', radii.length, 256, (begin, end) =>
        markBalls(grid, flags, 1, barred, begin, end),
      );
      return flags;
    },
  };
}

/** Throws an `InputError` if a charge is outside the solute. */
export function* modelSolute(solute: MoleculeSolute | CavitySolute): Steps<SoluteModel> {
  return solute.kind === 'cavity' ? cavityModel(solute) : yield* moleculeModel(solute);
}
