// Where a command's answer goes, and in what form.
import { appendFileSync, closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@solvkit/core';
import type { Atoms, Result } from '@solvkit/core';
import { headerOf, writeCsv, writeMmcif, writePdb } from '@solvkit/io';
import type { Table } from '@solvkit/io';
import { version } from '../package.json';
import type { Format, SolveFlags } from './flags';
import { checkOutput, writeOutput } from './output';
import { table } from './table';
import { harmless } from './terminal';

export type Piece = string | Uint8Array;

/** The format that flags or the output's name ask for. Checks the output too, so call it before the work. */
export function formatOf(
  { format, json, output }: SolveFlags,
  known: readonly Format[],
  ...inputs: (string | undefined)[]
): Format {
  if (json && format && format !== 'json') throw new InputError(`--json and --format ${format} cannot be combined`);
  if (output !== undefined) checkOutput(output, ...inputs.filter((input) => input !== undefined));
  const ending = output?.toLowerCase().replace(/^.*\.(mm(?=cif))?/, '');
  return format ?? (json ? 'json' : (known.find((name) => name === ending) ?? 'table'));
}

/** What a saved result needs to be repeated. */
export function provenance(command: string, input: string, { method, options, settings }: Result, more: object = {}) {
  return { formatVersion: 1, solvkit: version, command, input, ...more, method, options, settings };
}

/** As JSON in ASCII, which every format can hold. */
export const asRemark = (data: object): string =>
  JSON.stringify(data).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The settings go in the first row of a last column, so that the file stays a plain table. */
export function csv(columns: Table, settings: object, first = true): Piece {
  return writeCsv([...columns, { name: 'settings', title: 'Settings', values: first ? [asRemark(settings)] : [] }], {
    header: first,
  });
}

export function coloured(
  format: Format,
  atoms: Atoms,
  label: string,
  values: Float64Array,
  settings: object,
): Uint8Array {
  const ascii = label.replace('Å', 'A').replace('²', '^2').replace('³', '^3').replace('·', ' ');
  const remarks = [`B-factor: ${ascii}; occupancy: radius (A)`, asRemark(settings)];
  return (format === 'pdb' ? writePdb : writeMmcif)(atoms, { values, remarks });
}

/** Aligned, and without the columns that are empty. */
export function textTable(all: Table, header = true): string {
  const count = all[0].values.length;
  const show = (value: string | number, unit?: string) =>
    typeof value === 'string' || !unit
      ? String(value)
      : Number.isNaN(value)
        ? ''
        : value.toFixed(unit === '%' ? 1 : 2).replace(/^-(?=[0.]*$)/, '');
  const columns = all
    .map((column) => ({
      ...column,
      cells: Array.from(column.values as ArrayLike<string | number>, (value) => show(value, column.unit)),
    }))
    .filter(({ cells }) => count === 0 || cells.some(Boolean));
  const rows = Array.from({ length: count }, (_, row) => columns.map(({ cells }) => cells[row]));
  const text = table(columns.map(({ values }) => (typeof values[0] === 'string' ? 'l' : 'r')).join(''), [
    columns.map(headerOf),
    ...rows,
  ]);
  return harmless(header ? text : text.slice(text.indexOf('\n') + 1));
}

function* piecesOf(path: string): Generator<Uint8Array> {
  const [file, buffer] = [openSync(path, 'r'), new Uint8Array(1 << 20)];
  try {
    for (let length; (length = readSync(file, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** To standard output as it comes, or to a file once it is whole. Only one piece is ever in memory. */
export async function deliver(
  output: string | undefined,
  pieces: readonly Piece[] | AsyncIterable<Piece>,
): Promise<void> {
  if (output === undefined) {
    for await (const piece of pieces)
      if (!process.stdout.write(piece)) await new Promise((resume) => process.stdout.once('drain', resume));
  } else if (Symbol.asyncIterator in pieces) {
    const folder = mkdtempSync(join(tmpdir(), 'solvkit-'));
    const remove = () => rmSync(folder, { recursive: true, force: true });
    process.once('exit', remove);
    for await (const piece of pieces) appendFileSync(join(folder, 'output'), piece);
    writeOutput(output, piecesOf(join(folder, 'output')));
  } else writeOutput(output, pieces);
}
