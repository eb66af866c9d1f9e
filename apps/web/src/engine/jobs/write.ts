// Files to download, made off the page's own thread.
import { comparisonTable, saltTable } from '@solvkit/analysis';
import type { SaltCurve } from '@solvkit/analysis';
import { comparisonToJson, InputError } from '@solvkit/core';
import type { Context } from '@solvkit/core';
import type { GridProblem } from '@solvkit/fd-poisson';
import { writeCcp4, writeCsv, writeGlb, writeObj, writeOpenDx, writePly, writePqr, writeStl } from '@solvkit/io';
import type { Table } from '@solvkit/io';
import type { Outcome } from '../../model/outcome';
import type { Job, Source } from '../protocol';
import { openProblem, optionsOf, planFor } from './open';
import type { Picture } from './picture';

const MESH_WRITERS = { ply: writePly, obj: writeObj, glb: writeGlb, stl: writeStl };

export type Order =
  | { readonly what: 'json' | 'csv'; readonly outcome: Outcome; readonly points?: string }
  | { readonly what: 'table'; readonly table: Table }
  | { readonly what: 'salt'; readonly curves: readonly SaltCurve[] }
  | { readonly what: 'pqr' | 'dx' | 'ccp4'; readonly source: Source }
  | { readonly what: keyof typeof MESH_WRITERS; readonly picture: Picture };

type Piece = string | Uint8Array;

function json({ name, comparison, refinement }: Outcome, points?: string): Piece {
  const made = { solvkit: import.meta.env.VERSION, input: name, points, refinement };
  return `${JSON.stringify({ ...comparisonToJson(comparison), ...made })}\n`;
}

async function pqr(source: Source): Promise<Piece> {
  const problem = await openProblem(source);
  const { solute, warnings } = problem.prepare?.() ?? problem;
  if (solute.kind !== 'molecule' || !solute.labels || !solute.charges)
    throw new InputError('a PQR file needs named atoms that have charges, or can be given them');
  return writePqr(solute, warnings);
}

async function map(source: Source, format: 'dx' | 'ccp4', context: Context): Promise<Iterable<Piece>> {
  // A map comes from one grid, which takes a spacing and not a tolerance.
  const { tolerance, ...options } = optionsOf(source.settings, 'fd');
  const { job } = planFor(await openProblem(source), 'fd', 'polarEnergy', options);
  const { solveMaps } = await import('@solvkit/fd-poisson');
  const [potential] = await solveMaps(job.problem as GridProblem, { kinds: ['potential'] }, job.options, context);
  return format === 'dx' ? writeOpenDx(potential, 'solvkit potential') : [writeCcp4(potential, 'solvkit potential')];
}

function saltRows(curve: SaltCurve, index: number): Piece {
  const method = { name: 'method', title: 'Method', values: curve.ionicStrengths.map(() => curve.method) };
  return writeCsv([method, ...saltTable(curve)], { header: index === 0 });
}

async function piecesOf(order: Order, context: Context): Promise<Iterable<Piece>> {
  if ('outcome' in order)
    return [
      order.what === 'json' ? json(order.outcome, order.points) : writeCsv(comparisonTable(order.outcome.comparison)),
    ];
  if ('table' in order) return [writeCsv(order.table)];
  if ('curves' in order) return order.curves.map(saltRows);
  if ('source' in order)
    return order.what === 'pqr' ? [await pqr(order.source)] : map(order.source, order.what, context);
  const { colours, painted } = order.picture;
  const values = painted && { name: 'value', unit: painted.legend.unit, data: painted.values };
  return [MESH_WRITERS[order.what](order.picture, { colours, values })];
}

export const write: Job<Order, Blob> = async (order, context) =>
  new Blob([...(await piecesOf(order, context))] as BlobPart[]);
