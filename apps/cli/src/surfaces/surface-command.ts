import { resolve } from 'node:path';
import { ComputationError, drive, InputError, NotApplicableError } from '@solvkit/core';
import type { Context, MeshArtifact, MoleculeSolute, Problem, Registry } from '@solvkit/core';
import { filterMesh, meshComponents, nearestAtoms } from '@solvkit/geometry';
import { tableToJson, writeCsv } from '@solvkit/io';
import { meshSurfaceSteps } from '@solvkit/surface';
import { openProblem, openRegistry } from '../files';
import { threadsOf } from '../flags';
import type { SolveFlags } from '../flags';
import { checkOutput, writeOutput } from '../output';
import { table } from '../table';
import { print, printJson, warn } from '../terminal';
import { watch } from '../watch';
import { DEFAULT_COLOR_RANGE } from './commands';
import { holdsColours, meshPaths, writeMeshFiles } from './mesh-files';

interface SurfaceFlags extends SolveFlags {
  readonly edgeLength?: number;
  readonly voids: boolean;
  readonly method?: string;
  readonly color?: string;
  readonly colorRange?: number;
  readonly potentialMethod?: string;
  readonly residues?: string;
}

const UNIT = 'kT/e';

/** Refuses flags that would do nothing, and outputs that cannot be written. */
function checkFlags(input: string, flags: SurfaceFlags): void {
  const { output, residues, color, method } = flags;
  if (!color && (residues ?? flags.colorRange ?? flags.potentialMethod) !== undefined)
    throw new InputError('--residues, --color-range and --potential-method need --color potential');
  if (flags.option && !color && !method) throw new InputError('--option needs --method or --color potential');
  if (method && (flags.edgeLength ?? flags.surface) !== undefined)
    throw new InputError(
      `${method} makes its own surface, so it takes --option spacing=… and not --edge-length or --surface`,
    );
  const paths = [
    ...(output === undefined ? [] : meshPaths(output)),
    ...(residues && residues !== '-' ? [residues] : []),
  ];
  if (color && output && !residues && !holdsColours(output))
    throw new InputError(`${output} has no place for colours; write .ply, .obj, .glb or .gltf`);
  if (new Set(paths.map((path) => resolve(path))).size < paths.length)
    throw new InputError('the mesh and the table need files of their own');
  for (const path of paths) checkOutput(path, input);
}

/** `--option` goes to the surface's method if one is named, and else to the potential's. */
const potentialRequest = ({ potentialMethod = 'fd', method, option }: SurfaceFlags) => ({
  method: potentialMethod,
  options: method ? {} : option,
});

/** The molecule to mesh. One that is to be painted is the one that the potential is of, with its hydrogens. */
async function openMolecule(registry: Registry, input: string, flags: SurfaceFlags): Promise<Problem<MoleculeSolute>> {
  let problem = await openProblem(input, flags);
  if (problem.solute.kind !== 'molecule' || problem.solute.objects)
    throw new NotApplicableError('only a molecule of atoms alone has a molecular surface');
  if (flags.color) problem = registry.plan(problem, potentialRequest(flags)).job.problem;
  const molecular = problem as Problem<MoleculeSolute>;
  if (flags.residues && !molecular.solute.labels)
    throw new InputError('--residues needs a file that names its residues');
  return molecular;
}

async function findSurface(
  registry: Registry,
  problem: Problem<MoleculeSolute>,
  flags: SurfaceFlags,
  context: Context,
) {
  const { solute } = problem;
  if (flags.method === undefined) {
    const steps = meshSurfaceSteps(solute, {
      probe: solute.probe,
      surface: solute.surface,
      edgeLength: flags.edgeLength,
    });
    const labelled: Context = {
      ...context,
      onProgress: (progress) => context.onProgress?.({ ...progress, method: 'surface' }),
    };
    return {
      mesh: (await drive(steps, labelled)) as MeshArtifact,
      warnings: problem.warnings ?? [],
      shortfall: undefined,
    };
  }
  const { artifacts, warnings, shortfall } = await registry.run(
    registry.plan(problem, { method: flags.method, options: flags.option }),
    context,
  );
  const mesh = Object.values(artifacts).find((artifact) => artifact.kind === 'mesh');
  if (!mesh)
    throw new NotApplicableError(
      `${flags.method} makes no mesh with these options; leave out --method for the exact surface`,
    );
  return { mesh: { ...mesh, atoms: mesh.atoms ?? nearestAtoms(solute, mesh.positions) }, warnings, shortfall };
}

function withoutVoids(mesh: MeshArtifact): MeshArtifact {
  const { components, componentOf } = meshComponents(mesh);
  const { sources, ...outer } = filterMesh(mesh, (vertex) => components[componentOf[vertex]].kind === 'outer');
  return { kind: 'mesh', ...outer, atoms: sources.map((vertex) => mesh.atoms?.[vertex] ?? -1) };
}

async function paint(
  registry: Registry,
  problem: Problem<MoleculeSolute>,
  mesh: MeshArtifact,
  flags: SurfaceFlags,
  context: Context,
) {
  const { divergingColours, residueMeans, surfacePotential } = await import('@solvkit/analysis');
  const potential = await surfacePotential(registry, problem, mesh, potentialRequest(flags), context);
  const { values, method } = potential;
  const range = flags.colorRange ?? DEFAULT_COLOR_RANGE;
  const [least, greatest] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return {
    ...potential,
    summary: { method, unit: UNIT, least, greatest, range },
    extras: { colours: divergingColours(values, range), values: { name: 'potential', unit: UNIT, data: values } },
    residues: flags.residues === undefined ? undefined : residueMeans(mesh, problem.solute.labels, potential, UNIT),
  };
}

export async function surfaceCommand(input: string, flags: SurfaceFlags): Promise<void> {
  checkFlags(input, flags);
  const registry = await openRegistry(flags);
  const problem = await openMolecule(registry, input, flags);
  const { mesh, found, painted } = await watch(threadsOf(flags), async (context) => {
    const found = await findSurface(registry, problem, flags, context);
    const mesh = flags.voids ? found.mesh : withoutVoids(found.mesh);
    return { mesh, found, painted: flags.color ? await paint(registry, problem, mesh, flags, context) : undefined };
  });
  const warnings = [...new Set([...found.warnings, ...(painted?.warnings ?? [])])];
  warn(warnings);

  const { components } = meshComponents(mesh);
  const total = (measure: 'area' | 'volume') => components.reduce((sum, piece) => sum + piece[measure], 0);
  const [vertices, triangles, area, volume] = [
    mesh.positions.length / 3,
    mesh.triangles.length / 3,
    total('area'),
    total('volume'),
  ];
  const { output } = flags;
  const about = { spheres: problem.solute.radii.length, density: vertices / area, probe: problem.solute.probe };
  if (output !== undefined) writeMeshFiles(output, mesh, painted?.extras ?? {}, about);
  const residues = painted?.residues;
  if (residues && flags.residues !== '-') writeOutput(String(flags.residues), writeCsv(residues));

  if (flags.json) {
    const potential = painted && { ...painted.summary, residues: residues && tableToJson(residues).rows };
    printJson({ formatVersion: 1, vertices, triangles, area, volume, components, potential, warnings });
  } else if (residues && flags.residues === '-') process.stdout.write(writeCsv(residues));
  else {
    const voids = components.filter(({ kind }) => kind === 'void').length;
    const summary = painted?.summary;
    const rows = [
      ['Mesh', `${vertices} vertices, ${triangles} triangles`],
      ['Pieces', `${components.length - voids} outer, ${voids} round voids`],
      ['Area of the triangles', `${area.toFixed(1)} Å²`],
      ['Volume within them', `${volume.toFixed(1)} Å³`],
    ];
    if (summary)
      rows.push([
        `Potential, by ${summary.method}`,
        `${summary.least.toFixed(2)} to ${summary.greatest.toFixed(2)} ${UNIT}; red at −${summary.range}, blue at +${summary.range}`,
      ]);
    const written = [...(output === undefined ? [] : meshPaths(output)), ...(residues ? [flags.residues] : [])];
    print(
      table('ll', rows),
      written.length > 0 ? `Wrote ${written.join(' and ')}.` : 'Give --output to write the mesh.',
    );
  }
  const shortfall = found.shortfall ?? painted?.shortfall;
  if (shortfall) throw new ComputationError(`fell short: ${shortfall}`);
}
