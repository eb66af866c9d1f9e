import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readInput, readStructure } from '../src';
import { atom, pdbLine, toBinaryCif, toCif, toPdb } from './fixtures';

const ENTRY = [
  atom({ name: 'N', x: -101.25, y: -200.5, z: 1000.125 }),
  atom({ name: 'H', x: 1 }),
  atom({ name: 'CA', location: 'A', occupancy: 0.3, x: 2 }),
  atom({ name: 'CA', location: 'B', occupancy: 0.7, x: 3 }),
  atom({ name: 'C', x: 4 }),
  atom({ record: 'HETATM', name: 'N', residue: 'MSE', code: 'A', x: 5.3 }),
  atom({ record: 'HETATM', name: 'SE', element: 'SE', residue: 'MSE', code: 'A', x: 8 }),
  atom({ record: 'HETATM', name: 'ZN', element: 'ZN', residue: 'ZN', number: 90, x: 20 }),
  atom({ record: 'HETATM', name: 'O', residue: 'HOH', number: 91, x: 30 }),
  atom({ name: 'N', model: 2 }),
];

describe.each([
  ['pdb', toPdb],
  ['mmcif', toCif],
  ['bcif', toBinaryCif],
])('%s', (format, write) => {
  test.each(['plain', 'gzipped'])(
    "%s, under any name, gives the first model's heavy polymer atoms",
    async (packing) => {
      const bytes = Buffer.from(await write(ENTRY));
      const structure = await readStructure(packing === 'plain' ? bytes : gzipSync(bytes), 'download');
      expect(structure.format).toBe(format);
      expect([...structure.positions]).toEqual([-101.25, -200.5, 1000.125, 3, 0, 0, 4, 0, 0, 5.3, 0, 0, 8, 0, 0]);
      expect(structure.labels).toMatchObject({
        elements: ['N', 'C', 'C', 'N', 'Se'],
        insertionCodes: ['', '', '', 'A', 'A'],
      });
      expect(structure.warnings).toEqual([
        'kept 5 atoms; left out all models but the first, 1 water atom, 1 atom of ligands and ions (ZN), 1 hydrogen, 1 alternate location',
      ]);
    },
  );
});

test('PQR gives every atom its own charge and radius, with or without chains, even when numbers touch', async () => {
  const { positions, charges, radii, labels } = await readStructure(
    'REMARK x\nATOM 1 H GLY 1 1.0 2.0 3.0 0.25 0.6\nHETATM10000  O   HOH B  12    -100.000-200.0001000.000 -0.8340 1.6612\n',
  );
  expect([[...positions], [...charges], [...radii], labels.chains]).toEqual([
    [1, 2, 3, -100, -200, 1000],
    [0.25, -0.834],
    [0.6, 1.6612],
    ['', 'B'],
  ]);
});

test('XYZR may have comments, a byte order mark and Windows line ends', async () => {
  const { positions, radii } = await readStructure(Buffer.from('\uFEFF# balls\r\n1 2 3 1.5\r\n\r\n4e0\t5\t6\t2\r\n'));
  expect([...positions, ...radii]).toEqual([1, 2, 3, 4, 5, 6, 1.5, 2]);
});

test('JSON is a problem', async () => {
  expect(await readInput('{"solute": 1}')).toEqual({ problem: { solute: 1 } });
});

const LINE = pdbLine(atom({}));
test.each([
  ['a.pdb', '', 'the file is empty'],
  ['a.pdb', LINE + LINE.slice(0, 50), 'line 2: the record ends before its coordinates do'],
  ['a.pdb', LINE.replace('0.000', '0.0x0'), 'line 1: x is "0.0x0", not a number'],
  ['a.pqr', 'ATOM 1 H GLY 1 1 2 3 0.25 -1\n', 'line 1: radius is -1'],
  ['a.xyzr', '1 2 3 1\n1 2 nan 1\n', 'line 2: z is "nan"'],
  ['a.cif', 'data_x\n_cell.length_a 1\n', 'there is no atom_site table'],
  ['a.json', '{\n"a": 1,\n}', 'line 3: not valid JSON'],
  ['a.gz', gzipSync(LINE).subarray(0, 30), 'the gzip data are damaged or cut short'],
  ['a.html', '<html>404</html>', 'this is not'],
])('%s is refused: $2', async (name, content, message) => {
  await expect(readInput(content, name)).rejects.toMatchObject({
    code: 'input',
    message: expect.stringContaining(`${name}: ${message}`),
  });
});

test('a PDB record that tabs have pulled out of its columns is called so', async () => {
  const text = 'ATOM      1  C  UNK A   1\t0.0000\t 0.0000\t 0.0000  1.00 0.00 \tC\n';
  await expect(readStructure(text, 'a.pdb')).rejects.toThrow('a.pdb: line 1: this record has tabs');
});
