// The syntax of mmCIF and BinaryCIF is read by Mol* (MIT licence), which is bundled with this module.
import { InputError } from '@solvkit/core';
import { parseCifBinary } from 'molstar/lib/mol-io/reader/cif/binary/parser.js';
import type { CifCategory, CifField } from 'molstar/lib/mol-io/reader/cif/data-model.js';
import { parseCifText } from 'molstar/lib/mol-io/reader/cif/text/parser.js';
import { guessElement, tidySymbol } from './elements';
import type { AtomSite, Sites } from './sites';
import { readField } from './text';

/** Mol*'s mark for a value that is neither "." nor "?". */
const PRESENT = 0;

function readSites(table: CifCategory): Sites {
  /** The first of the columns that the table has, as text. */
  const text = (...names: string[]) => {
    const field = names.map((name) => table.getField(name)).find((found) => found?.isDefined);
    return (row: number) => (field?.valueKind(row) === PRESENT ? field.str(row) : '');
  };
  const coordinate = (axis: 'x' | 'y' | 'z') => {
    const field: CifField | undefined = table.getField(`Cartn_${axis}`);
    if (!field) throw new InputError(`the atom_site table has no Cartn_${axis} column`);
    const asText = text(`Cartn_${axis}`);
    // BinaryCIF's numbers may have passed through single precision, and are decimals of at most seven digits.
    const binary = (row: number) =>
      field.__array instanceof Float32Array ? Number(field.float(row).toPrecision(7)) : field.float(row);
    return (row: number) =>
      readField(axis, field.__array && field.valueKind(row) === PRESENT ? binary(row) : asText(row));
  };
  const [x, y, z] = [coordinate('x'), coordinate('y'), coordinate('z')];
  const [name, residueName] = [text('auth_atom_id', 'label_atom_id'), text('auth_comp_id', 'label_comp_id')];
  const [chain, residueNumber] = [text('auth_asym_id', 'label_asym_id'), text('auth_seq_id', 'label_seq_id')];
  const [group, symbol, model, sequence] = [
    text('group_PDB'),
    text('type_symbol'),
    text('pdbx_PDB_model_num'),
    text('label_seq_id'),
  ];
  const [insertionCode, location, occupancy] = [text('pdbx_PDB_ins_code'), text('label_alt_id'), text('occupancy')];
  // Without entities, writers number ligands too, and a place in the sequence says nothing.
  const numbersPolymersOnly =
    table.getField('label_entity_id') !== undefined && table.getField('auth_seq_id') !== undefined;

  const sites: AtomSite[] = [];
  const firstModel = model(0);
  let [moreModels, guessedElements, row] = [false, false, 0];
  try {
    for (; row < table.rowCount; row++) {
      if (model(row) !== firstModel) {
        moreModels = true;
        continue;
      }
      const hetero = group(row) ? group(row) === 'HETATM' : numbersPolymersOnly && !sequence(row);
      guessedElements ||= !symbol(row);
      sites.push({
        name: name(row),
        element: tidySymbol(symbol(row)) || guessElement(name(row), residueName(row)),
        residueName: residueName(row),
        chain: chain(row),
        residueNumber: parseInt(residueNumber(row), 10) || 0,
        insertionCode: insertionCode(row),
        x: x(row),
        y: y(row),
        z: z(row),
        hetero,
        inPolymer: !hetero || (numbersPolymersOnly && sequence(row) !== ''),
        location: location(row),
        occupancy: location(row) ? readField('occupancy', occupancy(row) || 1) : 1,
      });
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`row ${row + 1} of atom_site: ${error.message}`) : error;
  }
  return { sites, moreModels, guessedElements };
}

/** Reads the first data block that has atoms: text is mmCIF, and bytes are BinaryCIF. */
export async function parseCif(content: string | Uint8Array): Promise<Sites> {
  try {
    // Mol* reads bytes from the start of their buffer, and Node keeps small Buffers in the middle of a shared one.
    const own = (bytes: Uint8Array) => (bytes.byteOffset === 0 ? bytes : new Uint8Array(bytes));
    const parsed = await (typeof content === 'string' ? parseCifText(content) : parseCifBinary(own(content))).run();
    if (parsed.isError)
      throw new InputError(
        parsed.line > 0 ? `line ${parsed.line}: ${parsed.message}` : `broken BinaryCIF: ${parsed.message}`,
      );
    const table = parsed.result.blocks.map(({ categories }) => categories.atom_site).find(Boolean);
    if (!table) throw new InputError('there is no atom_site table');
    return readSites(table);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Binary columns are decoded when they are first read, and that is where damage shows.
    throw new InputError(`the CIF data are damaged (${error instanceof Error ? error.message : String(error)})`, {
      cause: error,
    });
  }
}
