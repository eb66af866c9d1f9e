import { TextWriter } from './text-writer';

export interface Column {
  /** Its key in JSON. */
  readonly name: string;
  /** For a reader, without the unit. */
  readonly title: string;
  /** Measured values have one; names and counts have none. */
  readonly unit?: string;
  /** NaN where there is no value. */
  readonly values: readonly string[] | ArrayLike<number>;
}

/** Columns of equal length. */
export type Table = readonly Column[];

export const headerOf = ({ title, unit }: Column): string => (unit ? `${title} (${unit})` : title);

/** Text as one cell. What a spreadsheet would take for a formula gets an apostrophe, which marks it as text. */
function cell(text: string): string {
  const safe = (/^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text).replace(/[^\P{Cc}\t\r\n]/gu, '?');
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** CSV as RFC 4180 has it, but for its line ends. Areas and shares have four decimals, and all else every digit. */
export function writeCsv(table: Table, { header = true } = {}): Uint8Array {
  const rows = table[0].values.length;
  const out = new TextWriter(8 * rows * table.length);
  if (header) out.text(`${table.map((column) => cell(headerOf(column))).join(',')}\n`);
  const cells = new Map<string, string>();
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < table.length; k++) {
      const { values, unit } = table[k];
      const value = values[row] ?? '';
      if (typeof value === 'string') out.text(cells.get(value) ?? (cells.set(value, cell(value)), cell(value)));
      else if (!Number.isNaN(value))
        void (unit === 'Å²' || unit === '%' ? out.fixed(value, 4) : out.text(String(value)));
      out.text(k + 1 < table.length ? ',' : '\n');
    }
  }
  return out.bytes();
}

/** A table as plain data: the unit of each measured column, and an object for each row, with null for no value. */
export function tableToJson(table: Table): {
  units: Record<string, string>;
  rows: Record<string, string | number | null>[];
} {
  const units = Object.fromEntries(table.flatMap(({ name, unit }) => (unit ? [[name, unit]] : [])));
  const rows = Array.from({ length: table[0].values.length }, (_, row) => {
    const entry: Record<string, string | number | null> = {};
    for (const { name, values } of table) entry[name] = Number.isNaN(values[row]) ? null : values[row];
    return entry;
  });
  return { units, rows };
}
