import { checkAtoms, ComputationError, describeAtom, finish, resolveOptions } from '@solvkit/core';
import type { MeshArtifact, Molecule, OptionValues, Steps, VariationalSolvent } from '@solvkit/core';
import { boundsOf, meshComponents, nodePosition } from '@solvkit/geometry';
import { NarrowBand, RIM, WIDTH } from './band';
import { createField, gridOf } from './field';
import type { Field } from './field';
import { Isosurface } from './isosurface';
import { LennardJones } from './lennard-jones';
import { VARIATIONAL_OPTIONS } from './options';
import { variationalParameters } from './parameters';
import type { VariationalParameters } from './parameters';
import { surfaceRule } from './quadrature';
import { relax } from './relax';
import { TricubicSpline } from './spline';
import { looseWrap, tightWrap } from './wraps';

export type VariationalOptions = Partial<OptionValues<typeof VARIATIONAL_OPTIONS>>;

/** The terms of the functional, in kcal/mol. */
export interface VariationalTerms {
  /** P × volume. */
  readonly pressure: number;
  /** γ₀ × area. */
  readonly tension: number;
  /** −2γ₀τ ∫ H dA. */
  readonly tolman: number;
  /** ρ₀ ∫ U dV over the solvent. */
  readonly lennardJones: number;
}

interface Minimum {
  /** The sum of the terms. */
  readonly energy: number;
  readonly terms: VariationalTerms;
  /** In Å² and Å³. */
  readonly area: number;
  readonly volume: number;
  readonly mesh: MeshArtifact;
  readonly surface: Isosurface;
  /** How many closed pieces the surface has. */
  readonly components: number;
  /** Of the last grid, in Å. */
  readonly spacing: number;
}

export interface VariationalResult extends Minimum {
  /** Of the energy, in kcal/mol. It says nothing of other minima. */
  readonly uncertainty: number;
  /** Steps on all grids. */
  readonly iterations: number;
  /** Nodes in the last grid's band. */
  readonly bandNodes: number;
  readonly warnings: readonly string[];
  /** Why it stopped before the surface rested or the tolerance was met, if it did. */
  readonly shortfall?: string;
}

/** Each grid is this much finer than the one before. */
const REFINEMENT = 1.5;
/** Room for the surface beyond the largest σ, over that σ. The potential's minimum is at 1.12 σ. */
const ROOM = 0.3;
/** No tolerance is chased on to a band with more nodes than this. */
const MOST_BAND_NODES = 1.5e6;

/** Fills a field from a surface that was found on a coarser grid. */
function resample(field: Field, { spline }: Isosurface): void {
  const grid = gridOf(field);
  const point = new Float64Array(3);
  const { values, origin, spacing } = spline.coefficients;
  const { data } = field.values;
  for (let node = 0; node < data.length; node++) {
    nodePosition(grid, node, point);
    let nearest = 0;
    for (let k = 0; k < 3; k++)
      nearest +=
        values.stride[k] * Math.max(0, Math.min(values.shape[k] - 1, Math.round((point[k] - origin[k]) / spacing)));
    const rough = values.data[nearest];
    data[node] = Math.abs(rough) < 3 * spacing ? spline.value(point) : rough * Infinity;
  }
}

function* measure(
  field: Field,
  molecule: Molecule,
  potential: LennardJones,
  parameters: VariationalParameters,
): Steps<Minimum> {
  const { pressure, surfaceTension, tolmanLength, epsilon, sigma } = parameters;
  const surface = new Isosurface(new TricubicSpline(field));
  const lost = sigma.findIndex(
    (size, atom) => size * epsilon[atom] > 0 && surface.spline.value(molecule.positions.subarray(3 * atom)) > 0,
  );
  if (lost >= 0)
    throw new ComputationError(
      `${describeAtom(molecule, lost)} has slipped through the surface; its sigma needs a finer spacing`,
    );
  const mesh = yield* surface.mesh(field);
  const rule = yield* surfaceRule(mesh, surface.project);
  const { area, volume } = rule;
  const terms = {
    pressure: pressure * volume,
    tension: surfaceTension * area,
    tolman: -2 * surfaceTension * tolmanLength * rule.meanCurvature,
    lennardJones: yield* potential.integrate(rule),
  };
  const energy = terms.pressure + terms.tension + terms.tolman + terms.lennardJones;
  const components = meshComponents(mesh).components.length;
  return { energy, terms, area, volume, mesh: { kind: 'mesh', ...mesh }, surface, components, spacing: field.spacing };
}

/** `variationalSolvation`, in steps that can be watched and cancelled. */
export function* variationalSolvationSteps(
  molecule: Molecule,
  solvent?: VariationalSolvent,
  options: VariationalOptions = {},
): Steps<VariationalResult> {
  const {
    spacing: first,
    start,
    tolerance = Infinity,
    iterations: most,
  } = resolveOptions(VARIATIONAL_OPTIONS, options, 'options');
  checkAtoms(molecule);
  const { parameters, warnings } = variationalParameters(molecule, solvent);
  const potential = new LennardJones(molecule.positions, parameters);
  const balls = { positions: molecule.positions, radii: parameters.sigma };
  const room = ROOM * parameters.sigma.reduce((a, b) => Math.max(a, b));
  const fieldAt = (spacing: number) => createField(boundsOf(balls), room + (RIM + WIDTH) * spacing, spacing);
  // The grid that was asked for is made first, so that one too large is refused at once.
  const asked = fieldAt(first);

  let iterations = 0;
  function* minimise(field: Field) {
    const band = new NarrowBand(field);
    yield* band.reinitialise({ rescale: false });
    const relaxation = yield* relax(band, potential, parameters, most);
    iterations += relaxation.iterations;
    return { ...relaxation, bandNodes: band.nodes.length, ...(yield* measure(field, molecule, potential, parameters)) };
  }

  const coarsest = fieldAt(REFINEMENT * first);
  (start === 'tight' ? tightWrap : looseWrap)(coarsest, balls);
  let coarse = yield* minimise(coarsest);
  for (let field = asked; ; field = fieldAt(field.spacing / REFINEMENT)) {
    resample(field, coarse.surface);
    const fine = yield* minimise(field);
    const { converged, drift, ...found } = fine;
    const uncertainty = Math.abs(fine.energy - coarse.energy) + drift;
    const result = { ...found, uncertainty, iterations, warnings };
    if (!converged) return { ...result, shortfall: `the surface was still moving after ${most} steps` };
    if (!(uncertainty > tolerance * Math.abs(fine.energy))) return result;
    if (
      fine.bandNodes * REFINEMENT ** 2 > MOST_BAND_NODES ||
      field.spacing < REFINEMENT * VARIATIONAL_OPTIONS.spacing.min
    )
      return { ...result, shortfall: `a grid finer than ${Number(field.spacing.toPrecision(2))} Å would be too large` };
    coarse = fine;
  }
}

/**
 * The nonpolar solvation energy of Cheng, Li & Wang (2010): a local minimum, over the solute's surface, of
 * P·volume + γ₀ ∫ (1 − 2τH) dA + ρ₀ ∫ U dV. The surface relaxes on a coarser grid first, and the change from there
 * estimates the error.
 */
export function variationalSolvation(
  molecule: Molecule,
  solvent?: VariationalSolvent,
  options?: VariationalOptions,
): VariationalResult {
  return finish(variationalSolvationSteps(molecule, solvent, options));
}
