// The encodings of BinaryCIF are read by Mol* (MIT licence), which is bundled with this module.
import { InputError, LIMITS } from '@solvkit/core';
import { parseCifBinary } from 'molstar/lib/mol-io/reader/cif/binary/parser.js';
import type { CifCategory, CifField } from 'molstar/lib/mol-io/reader/cif/data-model.js';
import { readAtomSite } from './atom-site';
import type { ModelChoice, Rows } from './atom-site';
import { checkMessagePack } from './message-pack';
import { tooManyAtoms } from './sites';
import type { ModelReader } from './sites';
import { checkField, parseField, placed } from './text';

/** Mol*'s mark for a value that is neither "." nor "?". */
const PRESENT = 0;

/** Columns are decoded when they are first read, and that is where damage shows. */
const damaged = (error: unknown) =>
  error instanceof InputError
    ? error
    : new InputError(`the BinaryCIF data are damaged (${error instanceof Error ? error.message : String(error)})`, {
        cause: error,
      });

function rowsOf(table: CifCategory): Rows & { readonly row: number } {
  if (table.rowCount > LIMITS.atoms) throw tooManyAtoms();
  const fields: (CifField | undefined)[] = [];
  let row = -1;
  const present = (column: number) => {
    const field = column < 0 ? undefined : (fields[column] ??= table.getField(table.fieldNames[column]));
    return field?.valueKind(row) === PRESENT ? field : undefined;
  };
  const number = (column: number) => {
    const field = present(column);
    // Numbers may have passed through single precision, and are then decimals of at most seven digits.
    return field?.__array instanceof Float32Array
      ? Number(field.float(row).toPrecision(7))
      : (field?.float(row) ?? NaN);
  };
  return {
    columns: table.fieldNames.map((name) => name.toLowerCase()),
    get row() {
      return row;
    },
    advance: () => ++row < table.rowCount,
    back: () => void row--,
    text: (column) => String(present(column)?.str(row) ?? ''),
    number,
    field: (field, column) => (present(column) ? checkField(field, number(column)) : parseField(field, '')),
  };
}

/** The first data block that has atoms: its models, and its other tables by name. */
export async function openBinaryCif(bytes: Uint8Array, choice: ModelChoice, withSubchains: boolean) {
  try {
    checkMessagePack(bytes);
    // Mol* reads bytes from the start of their buffer, and Node keeps small Buffers in the middle of a shared one.
    const parsed = await parseCifBinary(bytes.byteOffset === 0 ? bytes : new Uint8Array(bytes)).run();
    if (parsed.isError) throw new InputError(`broken BinaryCIF: ${parsed.message}`);
    const categories = parsed.result.blocks.find((block) => block.categories.atom_site)?.categories;
    if (!categories) throw new InputError('there is no atom_site table');
    const atoms = rowsOf(categories.atom_site);
    const next: ModelReader = () => {
      try {
        return readAtomSite(atoms, choice, withSubchains);
      } catch (error) {
        throw placed(`row ${Math.max(0, atoms.row) + 1} of atom_site`, damaged(error));
      }
    };
    const table = (category: string) => {
      const entries: Record<string, string>[] = [];
      try {
        for (const rows = categories[category] && rowsOf(categories[category]); rows?.advance();)
          entries.push(Object.fromEntries(rows.columns.map((name, column) => [name, rows.text(column)])));
      } catch (error) {
        throw damaged(error);
      }
      return entries;
    };
    return { next, table };
  } catch (error) {
    throw damaged(error);
  }
}
