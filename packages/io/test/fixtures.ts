// One list of atoms, written in each format.

const DEFAULTS = {
  record: 'ATOM',
  name: 'CA',
  location: '',
  residue: 'GLY',
  chain: 'A',
  number: 1,
  code: '',
  x: 0,
  y: 0,
  z: 0,
  occupancy: 1,
  model: 1,
};

export const atom = (fields) => ({ ...DEFAULTS, element: (fields.name ?? 'C')[0], ...fields });

export function pdbLine(
  { record, name, location, residue, chain, number, code, x, y, z, occupancy, element },
  index = 0,
) {
  const who = `${record.padEnd(6)}${String(index + 1).padStart(5)} ${(name.length < 4 ? ` ${name}` : name).padEnd(4)}${location.padEnd(1)}`;
  const where = [x, y, z].map((value) => value.toFixed(3).padStart(8)).join('');
  return `${who}${residue.padStart(3)} ${chain.padEnd(1)}${String(number).padStart(4)}${code.padEnd(4)}${where}${occupancy.toFixed(2).padStart(6)}  0.00${element.padStart(12)}\n`;
}

export const toPdb = (atoms) =>
  atoms.map((one, i) => (one.model > (atoms[i - 1]?.model ?? 1) ? 'ENDMDL\nMODEL\n' : '') + pdbLine(one, i)).join('');

// prettier-ignore
const COLUMNS = Object.entries({
  group_PDB: 'record', type_symbol: 'element', label_atom_id: 'name', label_alt_id: 'location', label_comp_id: 'residue',
  auth_asym_id: 'chain', auth_seq_id: 'number', pdbx_PDB_ins_code: 'code', Cartn_x: 'x', Cartn_y: 'y', Cartn_z: 'z',
  occupancy: 'occupancy', pdbx_PDB_model_num: 'model',
});

export function toCif(atoms) {
  const rows = atoms.map((one) => COLUMNS.map(([, key]) => (one[key] === '' ? '.' : one[key])).join(' '));
  return ['data_test', 'loop_', ...COLUMNS.map(([column]) => `_atom_site.${column}`), ...rows, ''].join('\n');
}

/** By Mol*'s writer. */
export async function toBinaryCif(atoms) {
  const { CifWriter } = await import('molstar/lib/mol-io/writer/cif.js');
  const field = ([column, key]) =>
    typeof DEFAULTS[key] === 'number'
      ? CifWriter.Field.float(column, (row) => atoms[row][key], { encoder: CifWriter.Encodings.fixedPoint3 })
      : CifWriter.Field.str(column, (row) => atoms[row][key], { valueKind: (row) => (atoms[row][key] === '' ? 1 : 0) });
  const encoder = CifWriter.createEncoder({ binary: true });
  encoder.startDataBlock('test');
  encoder.writeCategory({
    name: 'atom_site',
    instance: () => ({ fields: COLUMNS.map(field), source: [{ rowCount: atoms.length }] }),
  });
  return encoder.getData();
}
