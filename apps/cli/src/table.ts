/**
 * Rows as aligned text.
 *
 * @param alignment a letter for each column: l for left, r for right
 */
export function table(alignment: string, rows: readonly (readonly string[])[]): string {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number) =>
    alignment[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
