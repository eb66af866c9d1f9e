import { debyeKappa, drive, inChunks, InputError, parseOption } from '@solvkit/core';
import type { Context, MapArtifact, Steps } from '@solvkit/core';
import { createFlags } from '@solvkit/geometry';
import type { Grid } from '@solvkit/geometry';
import { padded, soluteBounds } from './objects/bounds';
import { solveOnGrid } from './one-grid';
import type { GridJob, GridSolution } from './one-grid';
import { MAP_OPTIONS } from './options';
import type { GridOptions } from './options';
import { prepareJob } from './refine';
import type { GridProblem } from './refine';
import { SOLVENT } from './solute/regions';
import { Salt } from './solver/salt';
import { firstOf } from './grid/stencils';

export type MapKind = 'potential' | 'dielectric' | 'ion-charge' | 'ion-density';

export interface MapRequest {
  readonly kinds: readonly MapKind[];
  /** The map's own spacing, in Å; if unset, the grid's. */
  readonly spacing?: number;
  /** How far the map reaches beyond the solute, in Å; 10 if unset. */
  readonly margin?: number;
  /** The map's nodes, in place of those two. */
  readonly axes?: Grid;
}

const UNITS: Record<MapKind, string> = {
  potential: 'kT/e',
  dielectric: '',
  'ion-charge': 'e·mol/L',
  'ion-density': 'mol/L',
};

const MOST_NODES = 1.5e8;

/** Nodes lie at whole multiples of the spacing, as crystallographic formats count them. */
function mapAxes({ solute }: GridProblem, spacing: number, margin: number): Grid {
  const { min, max } = padded(soluteBounds(solute), margin);
  const firsts = min.map((low) => Math.floor(low / spacing));
  const counts = max.map((high, k) => Math.ceil(high / spacing) - firsts[k] + 1);
  const nodes = counts[0] * counts[1] * counts[2];
  if (nodes > MOST_NODES) {
    const fitting = (1.05 * spacing * Math.cbrt(nodes / MOST_NODES)).toPrecision(2);
    throw new InputError(
      `the map would have ${counts.join(' × ')} points, above the limit of ${MOST_NODES / 1e6} million; a spacing of ${fitting} Å would fit`,
    );
  }
  const [x, y, z] = counts.map((count, k) => Float64Array.from({ length: count }, (_, i) => (firsts[k] + i) * spacing));
  return [x, y, z];
}

/** The grid's potential, in e/Å, trilinearly on other nodes. Beyond the grid it keeps its value at the face. */
function* resample({ model: { grid }, potential }: GridSolution, axes: Grid): Steps<Float32Array> {
  const cells = axes.map((nodes, k) => Int32Array.from(nodes, (x) => firstOf(grid[k], x, 2)));
  const [us, vs, ws] = axes.map((nodes, k) =>
    nodes.map((x, i) =>
      Math.min(1, Math.max(0, (x - grid[k][cells[k][i]]) / (grid[k][cells[k][i] + 1] - grid[k][cells[k][i]]))),
    ),
  );
  const [row, plane] = [grid[0].length, grid[0].length * grid[1].length];
  const values = new Float32Array(us.length * vs.length * ws.length);
  const alongX = (node: number, u: number) => (1 - u) * potential[node] + u * potential[node + 1];
  const inPlane = (node: number, u: number, v: number) => (1 - v) * alongX(node, u) + v * alongX(node + row, u);
  yield* inChunks('filling the map', ws.length, 1, (k) => {
    for (let j = 0, at = k * us.length * vs.length; j < vs.length; j++) {
      for (let i = 0; i < us.length; i++) {
        const node = cells[2][k] * plane + cells[1][j] * row + cells[0][i];
        values[at++] = (1 - ws[k]) * inPlane(node, us[i], vs[j]) + ws[k] * inPlane(node + plane, us[i], vs[j]);
      }
    }
  });
  return values;
}

/** The ions' charge or their number, as a function of the potential in e/Å. The linear equation has linear densities. */
function ionLaw({ medium }: GridJob, kind: MapKind): (u: number) => number {
  const strength = (medium.kappa / debyeKappa(1, medium.solventDielectric, medium.temperature)) ** 2;
  const ions = medium.ions ?? [1, -1].map((charge) => ({ charge, concentration: 1 }));
  const moment = (power: number) => ions.reduce((sum, ion) => sum + ion.concentration * ion.charge ** power, 0);
  const bulk = strength > 0 ? (2 * strength * moment(0)) / moment(2) : 0;
  const [salt, response] = [new Salt(medium.temperature, medium.ions), new Float64Array(3)];
  const scale = 2 * strength * salt.reduced;
  if (!medium.nonlinear) return kind === 'ion-charge' ? (u) => -scale * u : () => bulk;
  return kind === 'ion-charge'
    ? (u) => -scale * salt.respond(u, response)[1]
    : (u) => bulk + scale * salt.reduced * salt.respond(u, response)[0];
}

function* fill(job: GridJob, kind: MapKind, axes: Grid, potential: Float32Array): Steps<Float32Array> {
  const { solute, medium } = job;
  if (kind === 'potential') {
    const { reduced } = new Salt(medium.temperature);
    return potential.map((u) => reduced * u);
  }
  const { data: labels } = yield* solute.regions.classify(axes);
  if (kind === 'dielectric') return new Float32Array(labels).map((region) => solute.dielectrics[region]);
  const { data: barred } = medium.ionRadius > 0 ? yield* solute.ionFree(axes, medium.ionRadius) : createFlags(axes);
  const law = ionLaw(job, kind);
  return potential.map((u, node) => (labels[node] === SOLVENT && !barred[node] ? law(u) : 0));
}

/**
 * Maps on one uniform grid, in the order of `kinds`: the potential in kT/e, the relative permittivity, the ions' charge
 * in e·mol/L and their concentration in mol/L. At the atoms the potential is the grid's, and so finite.
 */
export async function solveMaps(
  problem: GridProblem,
  request: MapRequest,
  options: Omit<GridOptions, 'tolerance'> = {},
  context: Context = {},
): Promise<MapArtifact[]> {
  const { kinds } = request;
  for (const kind of kinds) parseOption(MAP_OPTIONS.kind, kind, "a map's kind");
  const margin = parseOption(
    MAP_OPTIONS.margin,
    request.margin ?? MAP_OPTIONS.margin.default,
    "a map's margin",
  ) as number;
  const boxed = (options.boundary ?? 'open') !== 'open';
  const { job, first } = await prepareJob(
    problem,
    ['potential'],
    { ...options, margin: options.margin ?? (boxed ? margin : undefined) },
    context,
  );
  const spacing = parseOption(
    MAP_OPTIONS.spacing,
    request.spacing ?? Number(first.toPrecision(1)),
    "a map's spacing",
  ) as number;
  const axes = request.axes ?? mapAxes(problem, request.spacing ?? Math.max(spacing, margin / 40), margin);
  const solution =
    kinds.some((kind) => kind !== 'dielectric') && (await solveOnGrid({ ...job, detail: 'outside' }, first, context));
  const potential = solution ? await drive(resample(solution, axes), context) : new Float32Array();
  const maps: MapArtifact[] = [];
  for (const kind of kinds)
    maps.push({ kind: 'map', unit: UNITS[kind], axes, values: await drive(fill(job, kind, axes, potential), context) });
  return maps;
}
