import type { Table } from '@solvkit/io';

/** "LYS A 48": a row of the residue table by the columns that have no unit. */
export function residueName(table: Table, row: number): string {
  const cell = (name: string) => table.find((column) => column.name === name)?.values[row] ?? '';
  return [cell('residue'), cell('chain'), `${cell('number')}${cell('insertionCode')}`].filter(Boolean).join(' ');
}

/** The rows in the order of one column. Those that have no value come last either way. */
export function sortedRows(table: Table, name: string | undefined, descending: boolean): number[] {
  const rows = Array.from({ length: table[0].values.length }, (_, row) => row);
  const values = table.find((column) => column.name === name)?.values;
  if (!values) return descending ? rows.reverse() : rows;
  const missing = (row: number) => Number(Number.isNaN(values[row]));
  const order = (a: number, b: number) => Number(values[a] > values[b]) - Number(values[a] < values[b]);
  return rows.sort((a, b) => missing(a) - missing(b) || (descending ? order(b, a) : order(a, b)));
}
