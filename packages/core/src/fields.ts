// Readers for the parts of untrusted JSON. Each takes the path of its value, to name it in a message.
import { InputError } from './errors';
import { LIMITS } from './molecule';
import { parseOption, resolveOptions } from './options';
import type { NumberOption, OptionSpecs, OptionValues } from './options';
import { show, unknownName } from './wording';

export type Fields = Readonly<Record<string, unknown>>;
export type Range = Omit<NumberOption, 'help'>;

export const COORDINATE = { type: 'number', unit: 'Å', min: -LIMITS.coordinate, max: LIMITS.coordinate } as const;
export const RADIUS = { type: 'number', unit: 'Å', min: 0, max: LIMITS.radius } as const;
export const POSITIVE_RADIUS = { ...RADIUS, min: 1e-6 } as const;
export const CHARGE = { type: 'number', unit: 'e', min: -LIMITS.charge, max: LIMITS.charge } as const;

/** An object, whose keys must be among `known` if that is given. */
export function readObject(value: unknown, path: string, known?: readonly string[]): Fields {
  if (value === undefined) throw new InputError(`${path} is missing`);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError(`${path} must be an object, not ${show(value)}`);
  }
  const stranger = known && Object.keys(value).find((key) => !known.includes(key));
  if (stranger !== undefined) throw new InputError(`${path}: ${unknownName('field', stranger, known ?? [])}`);
  return value as Fields;
}

/** The declared scalar fields of an object, whatever else it holds. */
export function readScalars<Specs extends OptionSpecs>(
  fields: Fields,
  path: string,
  specs: Specs,
): OptionValues<Specs> {
  return resolveOptions(specs, Object.fromEntries(Object.keys(specs).map((name) => [name, fields[name]])), path);
}

export function readNumber(value: unknown, path: string, range: Range): number {
  if (value === undefined) throw new InputError(`${path} is missing`);
  return parseOption({ ...range, help: '' }, value, path) as number;
}

export function readList(value: unknown, path: string, what: string): readonly unknown[] {
  if (value === undefined) throw new InputError(`${path} is missing: give ${what}`);
  if (!Array.isArray(value)) throw new InputError(`${path} must be ${what}, not ${show(value)}`);
  if (value.length === 0) throw new InputError(`${path} is empty: give ${what}`);
  return value;
}

export function readNumbers(value: unknown, path: string, range: Range): Float64Array {
  return Float64Array.from(readList(value, path, 'a list of numbers'), (entry, i) =>
    readNumber(entry, `${path}[${i}]`, range),
  );
}

/** Rows that hold x, y, z and then the further `columns`, as flat arrays. */
export function readRows<Name extends string>(
  value: unknown,
  path: string,
  coordinate: Range,
  columns: Readonly<Record<Name, Range>>,
): Record<Name | 'positions', Float64Array> {
  const names = ['x', 'y', 'z', ...Object.keys(columns)];
  const ranges = [coordinate, coordinate, coordinate, ...Object.values<Range>(columns)];
  const shape = `[${names.join(', ')}]`;
  const rows = readList(value, path, `rows ${shape}`);
  const positions = new Float64Array(3 * rows.length);
  const further = Object.keys(columns).map(() => new Float64Array(rows.length));
  for (const [i, row] of rows.entries()) {
    if (!Array.isArray(row) || row.length !== names.length) {
      throw new InputError(`${path}[${i}] must be ${shape}, not ${show(row)}`);
    }
    for (let k = 0; k < names.length; k++) {
      const { min = -Infinity, max = Infinity } = ranges[k];
      const sound = typeof row[k] === 'number' && row[k] >= min && row[k] <= max;
      const entry = sound ? (row[k] as number) : readNumber(row[k], `the ${names[k]} of ${path}[${i}]`, ranges[k]);
      if (k < 3) positions[3 * i + k] = entry;
      else further[k - 3][i] = entry;
    }
  }
  const named = Object.fromEntries(further.map((column, k) => [names[k + 3], column]));
  return { ...named, positions } as Record<Name | 'positions', Float64Array>;
}
