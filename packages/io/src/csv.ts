// Balls or points as a spreadsheet saves them, in any locale.
import { InputError } from '@solvkit/core';
import type { Lines } from './lines';
import { Sites } from './sites';
import type { ModelReader } from './sites';
import { AXES, CHARGE, isNumber, parseField, quote, RADIUS } from './text';

// prettier-ignore
const TITLES = new Map(Object.entries({
  x: 0, y: 1, z: 2, r: 3, radius: 3, radii: 3, rad: 3, q: 4, charge: 4,
}));
const ANGSTROMS = /^(|å|a|ang|angstroms?|ångströms?|\ufffd)$/;

/** Whether a line has x, y and z among its titles. */
export const namesAxes = (line: string): boolean =>
  [...'xyz'].every((axis) => new RegExp(`(^|[,;\\s"])${axis}([,;\\s"(/[]|$)`, 'i').test(line));

/** The cells of a row. A quoted cell may hold the separator, a doubled quote or the end of a line. */
function readRow(lines: Lines, separator: string): string[] {
  let text = lines.text();
  if (separator === ' ') return text.trim().split(/\s+/);
  if (!text.includes('"')) return text.split(separator);
  const cells = [''];
  for (let at = 0, quoted = false; at < text.length || quoted; at++) {
    if (at === text.length) {
      if (!lines.advance()) throw new InputError('a quote is never closed; is the file cut short?');
      [text, at] = [`\n${lines.text()}`, 0];
    }
    if (text[at] === '"') quoted = !quoted;
    else if (text[at] === separator && !quoted) cells.push('');
    else if (cells[cells.length - 1].length < 400) cells[cells.length - 1] += text[at];
  }
  return cells;
}

/** For x, y, z, radius and charge: its column, or -1, and what turns its unit into Å. */
function readHeader(cells: readonly string[]): { columns: number[]; scales: number[] } {
  const [columns, scales] = [Array<number>(5).fill(-1), Array<number>(5).fill(1)];
  cells.forEach((cell, column) => {
    const [title, unit = ''] = cell
      .trim()
      .toLowerCase()
      .split(/[\s([\])/]+/);
    const k = TITLES.get(title);
    if (k === undefined) return;
    if (columns[k] >= 0) throw new InputError(`two columns are named ${title}`);
    if (k < 4 && unit !== 'nm' && !ANGSTROMS.test(unit)) throw new InputError(`${quote(cell)} must be in Å or nm`);
    [columns[k], scales[k]] = [column, unit === 'nm' ? 10 : 1];
  });
  if (Math.min(...columns.slice(0, 3)) < 0) throw new InputError('the header must name the columns x, y and z');
  return { columns, scales };
}

/** Columns x, y, z and perhaps radius and charge: in that order, or in any under a header, which may follow a title. */
export function csvModels(lines: Lines): ModelReader {
  const fields = [...AXES, RADIUS, CHARGE];
  return () => {
    const sites = new Sites(['radii', 'charges']);
    let separator: string | undefined;
    let layout: ReturnType<typeof readHeader> | undefined;
    let [width, hasTitle] = [0, false];
    while (lines.advance()) {
      const line = lines.text();
      // A spreadsheet's #DIV/0! or #N/A is a bad value, and no comment.
      if (/^[\s,;]*$|^\s*#(?![A-Z/0]+[!?,;\t])/.test(line)) continue;
      if (!layout && !/^sep=.$|^[\s"]*[-+−.,\d]+(e[-+]?\d+)?([\s",;]|$)/i.test(line) && !namesAxes(line)) {
        hasTitle = true;
        continue;
      }
      if (separator === undefined && /^sep=.$/.test(line)) {
        separator = line[4];
        continue;
      }
      separator ??= [';', '\t', ','].find((mark) => line.replace(/"[^"]*"/g, '').includes(mark)) ?? ' ';
      const row = readRow(lines, separator);
      // Where the decimal mark is a comma, spreadsheets part cells by something else, or quote them.
      const cells = row.map((cell) => cell.replace(',', '.').replace('−', '-'));
      if (!layout) {
        const titled = hasTitle || !isNumber(cells[0]);
        const given = (k: number) => (cells[k]?.trim() || k < 3 ? k : -1);
        layout = titled ? readHeader(row) : { columns: fields.map((_, k) => given(k)), scales: fields.map(() => 1) };
        width = cells.length;
        if (titled) continue;
      }
      if (cells.slice(width).some((cell) => cell.trim()))
        throw new InputError(`this row has ${cells.length} cells, and the first has ${width}`);
      const atom = sites.add();
      const { columns, scales } = layout;
      const value = (k: number) => (columns[k] < 0 ? 0 : scales[k] * parseField(fields[k], cells[columns[k]]));
      for (let axis = 0; axis < 3; axis++) sites.positions[3 * atom + axis] = value(axis);
      [sites.radii[atom], sites.charges[atom]] = [value(3), value(4)];
    }
    const records = sites.finish(1);
    if (!records || !layout) return undefined;
    const { radii, charges, ...points } = records;
    return { ...points, ...(layout.columns[3] >= 0 && { radii }), ...(layout.columns[4] >= 0 && { charges }) };
  };
}
