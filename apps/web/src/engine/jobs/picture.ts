// The painted surface, and its table of residues.
import { InputError } from '@solvkit/core';
import type { Context, EnergyUnit, PreparableProblem, Problem } from '@solvkit/core';
import type { Table } from '@solvkit/io';
import type { Scene } from '../../model/scene';
import type { Job, Source } from '../protocol';
import { bestWithin, plansFor, withCharges } from './choices';
import { colour } from './colours';
import type { Legend, Painting } from './colours';
import { POTENTIAL_UNIT, subtract } from './differences';
import type { Pair } from './differences';
import { openProblem } from './open';
import { areasOf, exposure, residueTable, vertexResidues } from './residues';
import { meshOf, potentialOf } from './surface';

export type Paint =
  | { readonly by: 'potential'; readonly method?: string }
  | { readonly by: 'exposure' }
  | { readonly by: 'difference'; readonly pair: Pair; readonly units?: EnergyUnit };

export interface Picture extends Scene {
  /** Unset while the surface is still grey. */
  readonly painted?: { readonly legend: Legend; readonly values: Float64Array };
  /** The table, and the row of each vertex, if the atoms have names. */
  readonly residues?: { readonly table: Table; readonly rows: Int32Array };
}

/** The potential is by the most accurate method that takes about this long, unless one is named. */
const USUAL_SECONDS = 15;
const GREY = 205;

async function pictureOf(given: Problem, shown: Problem, context: Context, painting?: Painting, range?: number) {
  const { solute } = shown;
  const mesh = await meshOf(shown, context);
  const { colours, legend } = painting ? colour(painting, range) : {};
  const picture: Picture = {
    ...mesh,
    colours: colours ?? new Uint8Array(mesh.positions.length).fill(GREY),
    painted: painting && legend && { legend, values: painting.values },
  };
  if (solute.kind !== 'molecule') {
    const { positions, charges } = solute;
    return { ...picture, charges: { positions, charges }, seeThrough: solute.kind === 'cavity' };
  }
  if (!solute.labels || given.solute.kind !== 'molecule') return picture;
  const table = residueTable(await areasOf(given, given.solute, context), solute.labels, mesh, painting);
  return { ...picture, residues: { table, rows: vertexResidues(mesh, solute.labels) } };
}

async function paintPotential(source: Source, problem: Problem, named: string | undefined, context: Context) {
  const { positions, normals } = await meshOf(problem, context);
  const points = positions.map((x, at) => x + normals[at]);
  const method = named ?? bestWithin(plansFor({ ...problem, points }, 'potential'), USUAL_SECONDS)?.method.id;
  if (!method) throw new InputError('no method gives a potential for this input');
  const { values } = await potentialOf(problem, method, source.settings, context);
  const place = problem.solute.kind === 'molecule' && problem.solute.probe > 0 ? ` ${problem.solute.probe} Å out` : '';
  return { palette: 'potential', title: `Potential${place}, by ${method}`, unit: POTENTIAL_UNIT, values } as const;
}

async function paint(
  source: Source,
  given: PreparableProblem,
  request: Paint,
  context: Context,
): Promise<[Problem, Painting]> {
  if (request.by === 'potential') {
    const problem = withCharges(given);
    return [problem, await paintPotential(source, problem, request.method, context)];
  }
  if (request.by === 'exposure') {
    if (given.solute.kind !== 'molecule') throw new InputError('only a molecule has exposed atoms');
    return [given, exposure(await areasOf(given, given.solute, context), await meshOf(given, context))];
  }
  const { problem, per, label, unit, methods, ...found } = await subtract({ source, ...request }, context);
  const { atoms } = await meshOf(problem, context);
  if (per === 'atom' && !atoms) throw new InputError('this surface has no atoms to colour; choose the potential');
  const values = per === 'atom' ? Float64Array.from(atoms ?? [], (atom) => found.values[atom]) : found.values;
  return [problem, { palette: 'difference', title: `${label}, ${methods.join(' − ')}`, unit, values }];
}

let last: { key: string; painted: [Problem, Painting] } | undefined;

export interface PictureRequest {
  readonly source: Source;
  readonly paint: Paint;
  readonly range?: number;
}

export const picture: Job<PictureRequest, Picture> = async ({ source, paint: request, range }, context, publish) => {
  const given = await openProblem(source);
  const key = JSON.stringify([source.input.id, source.settings, request]);
  if (last?.key !== key) {
    // A potential takes a solve, and meanwhile there is the bare surface to look at.
    if (request.by === 'potential') publish(await pictureOf(given, withCharges(given), context));
    last = { key, painted: await paint(source, given, request, context) };
  }
  const [shown, painting] = last.painted;
  return pictureOf(given, shown, context, painting, range);
};
