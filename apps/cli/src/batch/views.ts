// Outputs that are made from a batch's lines once they are all there: tables, and walks merged from their parts.
import { mergeWalkParts } from '@solvkit/analysis';
import type { WalkPart } from '@solvkit/analysis';
import { readInOrder } from '@solvkit/batch';
import type { BatchLine } from '@solvkit/batch';
import type { ResultJson } from '@solvkit/core';
import { writeCsv } from '@solvkit/io';
import type { Column } from '@solvkit/io';
import { version } from '../../package.json';
import { asRemark } from '../report';
import type { BatchRequest } from './request';

type Cell = string | number | null | undefined;
type Cells = Omit<Column, 'values'> & { readonly values: readonly Cell[] };
type Line = BatchLine & Partial<ResultJson> & { readonly table?: readonly Cells[] };

async function merged(group: readonly BatchLine[]): Promise<BatchLine> {
  const { part, ...line } = group.find(({ error }) => error !== undefined) ?? group[0];
  if (line.error !== undefined) return line;
  const { input, frame, index, request } = line;
  return { input, frame, index, ...(await mergeWalkParts(group as unknown as WalkPart[])), part: undefined, request };
}

/** One line for each input, in their order. */
export async function* wholeLines(journal: string, { parts }: BatchRequest): AsyncGenerator<BatchLine> {
  const groups = new Map<string, BatchLine[]>();
  for (const line of readInOrder(journal)) {
    const key = `${line.frame} ${line.input}`;
    const group = [...(groups.get(key) ?? []), line];
    if (line.part === undefined) yield line;
    else if (group.length !== parts) groups.set(key, group);
    else {
      groups.delete(key);
      yield await merged(group.sort((a, b) => Number(a.part) - Number(b.part)));
    }
  }
}

function measured({ table, quantities = {}, atoms, charge }: Line): readonly Cells[] {
  if (table) return table;
  const column = (name: string, value: unknown, unit?: string): Cells[] =>
    typeof value === 'number'
      ? [{ name, title: name, unit, values: [value] }]
      : Array.isArray(value)
        ? [...'xyz'].flatMap((axis, k) => column(`${name} ${axis}`, value.flat()[k], unit))
        : [];
  return [
    ...column('Atoms', atoms),
    ...column('Charge', charge, 'e'),
    ...Object.entries(quantities).flatMap(([name, { value, uncertainty, unit }]) => [
      ...column(name, value, unit),
      ...column(`${name} uncertainty`, uncertainty, unit),
    ]),
  ];
}

/** The columns are those that any input has, so the lines are read twice. */
export async function* csvOf(journal: string, request: BatchRequest): AsyncGenerator<Uint8Array> {
  const heads = new Map<string, Cells>();
  for await (const line of wholeLines(journal, request))
    for (const column of measured(line)) if (!heads.has(column.name)) heads.set(column.name, column);
  let settings: string | undefined = asRemark({ formatVersion: 1, solvkit: version, command: 'batch', ...request });
  for await (const line of wholeLines(journal, request) as AsyncGenerator<Line>) {
    const own = new Map(measured(line).map(({ name, values }) => [name, values]));
    const rows = line.table?.[0].values.length ?? 1;
    const each = (title: string, cell: Cell) => ({ name: title, title, values: new Array<Cell>(rows).fill(cell) });
    const once = (title: string, cell: Cell) => ({ name: title, title, values: [cell] });
    const columns: Cells[] = [
      each('Input', line.input),
      ...(request.allModels || request.trajectory !== undefined ? [each('Frame', line.frame)] : []),
      ...[...heads.values()].map((head) => ({ ...head, values: own.get(head.name) ?? [] })),
      each('Method', line.method),
      once('Warnings', line.warnings?.join('; ')),
      once('Error', line.error ?? line.shortfall),
      once('Settings', settings),
    ];
    yield writeCsv(columns as Column[], { header: settings !== undefined });
    settings = undefined;
  }
}
