import { checkAtoms, finish, InputError, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, MeshArtifact, OptionValues, Steps } from '@solvkit/core';
import { boundsOf, grow } from '@solvkit/geometry';
import { NarrowBand, RIM, WIDTH } from './band';
import { createField } from './field';
import { GaussianMap } from './gaussian-map';
import { Isosurface } from './isosurface';
import { SPLINE_OPTIONS, splineSpacing } from './options';
import { surfaceRule } from './quadrature';
import { coarsen, TricubicSpline } from './spline';
import { flow } from './spline-flow';

const OPTIONS = { ...SPLINE_OPTIONS, probe: SOLUTE_FIELDS.probe };
export type SplineSurfaceOptions = Partial<OptionValues<typeof OPTIONS>>;

export interface SplineSurface {
  /** In Å² and Å³. */
  readonly area: number;
  readonly volume: number;
  /** ∫ H dA, in Å. */
  readonly meanCurvature: number;
  readonly mesh: MeshArtifact;
  /** The C² surface itself, which gives projections and curvatures at any point. */
  readonly surface: Isosurface;
  /** Of the spline's knots, in Å. */
  readonly spacing: number;
  readonly iterations: number;
}

/** The distance is kept this many knots below the surface; the error of cutting it off falls 3.7-fold with each. */
const KNOTS_BELOW = 3;
/** The paper's threshold for a steady state, eq. 10. */
const SETTLED = 1e-3;

/** `splineSurface`, in steps that can be watched and cancelled. */
export function* splineSurfaceSteps(atoms: Balls, options: SplineSurfaceOptions = {}): Steps<SplineSurface> {
  const { probe, deviation, regularisation, iterations, ...given } = resolveOptions(OPTIONS, options, 'options');
  checkAtoms(atoms);
  if (!atoms.radii.some((radius) => radius > 0))
    throw new InputError('there is no surface, since no atom has a radius');
  const spacing = given.spacing ?? splineSpacing(atoms.radii);
  const grown = grow(atoms, probe);
  const field = createField(boundsOf(grown), ((RIM + WIDTH) * spacing) / 2 + deviation, spacing / 2);
  const map = new GaussianMap(grown, deviation);
  yield* map.sample(field);
  const band = new NarrowBand(field);
  yield* band.reinitialise({ rescale: false });
  const outcome = yield* flow(band, { g: map.squared, epsilon: regularisation }, { iterations, settled: SETTLED });
  yield* band.reinitialise({ depth: probe + KNOTS_BELOW * spacing, rescale: false });
  // The 27-point fit would shrink every atom by h²/3 times its curvature, so the last spline interpolates.
  const surface = new Isosurface(new TricubicSpline(coarsen(field, false)), -probe);
  const mesh = yield* surface.mesh(field);
  const { area, volume, meanCurvature } = yield* surfaceRule(mesh, surface.project);
  return {
    area,
    volume,
    meanCurvature,
    mesh: { kind: 'mesh', ...mesh },
    surface,
    spacing,
    iterations: outcome.iterations,
  };
}

/**
 * The smooth molecular surface of Bajaj, Xu & Zhang (2008), algorithm 5.1: a Gaussian blur of the accessible surface
 * relaxes under ∫ (g² + ε) dA, and the answer is the level one probe radius inside it of a C² spline of its distance.
 */
export function splineSurface(atoms: Balls, options?: SplineSurfaceOptions): SplineSurface {
  return finish(splineSurfaceSteps(atoms, options));
}
