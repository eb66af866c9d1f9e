// Values at the vertices of a molecule's mesh.
import { GAS_CONSTANT, InputError, residueStarts } from '@solvkit/core';
import type { AtomLabels, Context, MeshArtifact, Problem, Registry, SolveRequest } from '@solvkit/core';
import { vertexAreas } from '@solvkit/geometry';
import type { Column, Table } from '@solvkit/io';
import { residueKeys } from '../keys';

export interface SurfacePotential {
  /** For each vertex, in kT/e. */
  readonly values: Float64Array;
  readonly uncertainties?: Float64Array;
  readonly method: string;
  readonly warnings: readonly string[];
  readonly shortfall?: string;
}

/**
 * The electrostatic potential one probe radius out from each vertex. On the excluded surface that is the centre of the
 * water that touches it, clear of the steep potential at the dielectric boundary. A cavity or spheres have no probe,
 * and their potential is that at the vertices.
 */
export async function surfacePotential(
  registry: Registry,
  problem: Problem,
  { positions, normals }: MeshArtifact,
  request: Omit<SolveRequest, 'quantities'> = {},
  context?: Context,
): Promise<SurfacePotential> {
  const out = problem.solute.kind === 'molecule' ? problem.solute.probe : 0;
  const points = positions.map((x, at) => x + out * normals[at]);
  // A structure without charges is prepared on its way to a method that needs them.
  const charged = problem.solute.charges ? problem : registry.plan(problem, { method: 'fd', ...request }).job.problem;
  const plan = registry.plan({ ...charged, points }, { ...request, quantities: ['potential'] });
  const { quantities, method, warnings, shortfall } = await registry.run(plan, context);
  const { value, uncertainty } = quantities.potential;
  const thermal = (values: Float64Array) => values.map((each) => each / (GAS_CONSTANT * problem.medium.temperature));
  const uncertainties = uncertainty === undefined ? undefined : thermal(uncertainty as Float64Array);
  return { values: thermal(value as Float64Array), uncertainties, method, warnings, shortfall };
}

const [NEGATIVE, POSITIVE] = [
  [214, 32, 32],
  [32, 72, 214],
];

/** Red, green and blue for each value: red at −`range` and below, through white, to blue at `range` and above. */
export function divergingColours(values: Float64Array, range: number): Uint8Array {
  if (!(range > 0)) throw new InputError(`the range of the colours must be above 0, not ${range}`);
  return new Uint8Array(3 * values.length).map((_, at) => {
    const value = values[Math.floor(at / 3)];
    return Math.round(255 + Math.min(1, Math.abs(value) / range) * ((value < 0 ? NEGATIVE : POSITIVE)[at % 3] - 255));
  });
}

/** For each residue that shows on a mesh: its area there, and the area-weighted mean, least and greatest of the values. */
export function residueMeans(
  mesh: MeshArtifact,
  labels: AtomLabels | undefined,
  { values, uncertainties }: Pick<SurfacePotential, 'values' | 'uncertainties'>,
  unit: string,
): Table {
  if (!labels) throw new InputError('a table of residues needs a file that names them');
  if (!mesh.atoms) throw new InputError("a table of residues needs a mesh that knows its vertices' atoms");
  const starts = residueStarts(labels);
  const residueOf = new Int32Array(labels.names.length);
  for (let residue = 0; residue + 1 < starts.length; residue++)
    residueOf.fill(residue, starts[residue], starts[residue + 1]);
  const [areas, sums, errors, least, most] = [0, 0, 0, Infinity, -Infinity].map((start) =>
    new Float64Array(starts.length - 1).fill(start),
  );
  const weights = vertexAreas(mesh);
  mesh.atoms.forEach((atom, vertex) => {
    const residue = residueOf[atom];
    areas[residue] += weights[vertex];
    sums[residue] += weights[vertex] * values[vertex];
    // A grid's errors at neighbouring points go together, so they are averaged and not added in quadrature.
    errors[residue] += weights[vertex] * (uncertainties?.[vertex] ?? 0);
    least[residue] = Math.min(least[residue], values[vertex]);
    most[residue] = Math.max(most[residue], values[vertex]);
  });
  const shown = [...areas.keys()].filter((residue) => areas[residue] > 0);
  const column = (name: string, title: string, of: (residue: number) => number): Column => ({
    name,
    title,
    unit,
    values: shown.map(of),
  });
  return [
    ...residueKeys(
      labels,
      Int32Array.from(shown, (residue) => starts[residue]),
    ),
    { ...column('area', 'Area', (residue) => areas[residue]), unit: 'Å²' },
    column('mean', 'Mean', (residue) => sums[residue] / areas[residue]),
    ...(uncertainties ? [column('uncertainty', 'Uncertainty', (residue) => errors[residue] / areas[residue])] : []),
    column('least', 'Least', (residue) => least[residue]),
    column('greatest', 'Greatest', (residue) => most[residue]),
  ];
}

/** For each atom, the area-weighted mean of the values on its part of a mesh, or NaN if it has no part. */
export function atomMeans(mesh: MeshArtifact, atoms: number, values: Float64Array): Float64Array {
  if (!mesh.atoms) throw new InputError("means by atom need a mesh that knows its vertices' atoms");
  const [areas, sums, weights] = [new Float64Array(atoms), new Float64Array(atoms), vertexAreas(mesh)];
  mesh.atoms.forEach((atom, vertex) => {
    areas[atom] += weights[vertex];
    sums[atom] += weights[vertex] * values[vertex];
  });
  return sums.map((sum, atom) => sum / areas[atom]);
}
