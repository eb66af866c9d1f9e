import { gzipSync } from 'node:zlib';
import { isSolvkitError } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { describe, expect, test } from 'vitest';
import { readModels, readPoints, readStructure, WHOLE_MODEL, writeCsv, writeMmcif, writePdb, writePqr } from '../src';
import { atom, pdbLine, toBinaryCif, toCif, toPdb } from './fixtures';
import { collect, inPieces, SAMPLES } from './samples';

const GLYCINE = [
  atom({ name: 'N', x: -100.125, y: -200.5, z: 1000.25 }),
  atom({ name: 'CA', x: 1 }),
  atom({ name: 'C', x: 2 }),
];
const PDB = toPdb(GLYCINE);
const CIF = toCif(GLYCINE);
const eachLine = (change) => PDB.replace(/^.+$/gm, change);

test.each([
  ['Windows line ends', PDB.replaceAll('\n', '\r\n')],
  ['old Mac line ends', PDB.replaceAll('\n', '\r')],
  ['a byte order mark', `\uFEFF${PDB}`],
  ['UTF-16', Buffer.from(`\uFEFF${PDB}`, 'utf16le')],
  ['lines that stop after z', eachLine((line) => line.slice(0, 54)).trimEnd()],
  ['names from column 13', eachLine((line) => `${line.slice(0, 12)}${line.slice(13, 16)} ${line.slice(16, 66)}`)],
  ['starred serials', eachLine((line) => `ATOM  *****${line.slice(11)}`)],
  ['serials that push the line along', eachLine((line) => `ATOM  100000${line.slice(11)}`)],
  ['deuterium', PDB + pdbLine(atom({ name: 'D' })) + pdbLine(atom({ name: 'O', residue: 'DOD', number: 2 }))],
  [
    'ions and water as ATOM',
    PDB +
      pdbLine(atom({ name: 'SOD', residue: 'SOD', number: 2, element: '' })) +
      pdbLine(atom({ name: 'OW', residue: 'SOL' })),
  ],
  [
    'a tie of locations',
    toPdb([...GLYCINE.map((one) => ({ ...one, location: 'A' })), atom({ name: 'C', location: 'B' })]),
  ],
  [
    'a rarer residue type',
    toPdb([
      atom({ name: 'OG', residue: 'SER', location: 'A', occupancy: 0.2 }),
      ...GLYCINE.map((one) => ({ ...one, location: 'B', occupancy: 0.8 })),
    ]),
  ],
  ['wrapped rows and quotes', CIF.replaceAll(' GLY ', "\n'GLY' ").replace(' CA ', ' "CA" ')],
  ['all rows on one line', CIF.replace(/\n(?=ATOM)/g, ' ')],
  ['a text field like a table', CIF.replace('loop_', '_a.b\n;x\nloop_\n_atom_site.id\n;\nloop_')],
  ['label columns only', CIF.replaceAll('auth_', 'label_')],
  ['mingled models', toCif(GLYCINE.flatMap((one) => [one, { ...one, x: 9, model: 2 }]))],
])('%s change nothing', async (_, content) => {
  const { positions, labels } = await readStructure(content);
  expect([...positions]).toEqual([-100.125, -200.5, 1000.25, 1, 0, 0, 2, 0, 0]);
  expect(labels).toMatchObject({ names: ['N', 'CA', 'C'], elements: ['N', 'C', 'C'] });
});

test.each([
  ['A000', 10_000],
  ['a000', 1_223_056],
  ['  -3', -3],
])('the residue number %s is %i', async (field, number) => {
  const { labels } = await readStructure(eachLine((line) => line.slice(0, 22) + field + line.slice(26)));
  expect(labels.residueNumbers[0]).toBe(number);
});

describe.each(Object.entries(SAMPLES))('%s', (format, text) => {
  test('is told from its content, and gives the same two atoms', async () => {
    const structure = await readStructure(gzipSync(text), 'download');
    expect([structure.format, ...structure.positions]).toEqual([format, 1, 2, 3, 4, -5, 6.5]);
    if (structure.labels) expect(structure.labels.elements).toEqual(['N', 'C']);
  });

  test('damaged at random, gives finite atoms or an InputError', async () => {
    const random = new Random(7);
    const pick = (count) => Math.floor(random.uniform(0, count));
    for (let run = 0; run < 300; run++) {
      let bytes = Buffer.from(text);
      for (let edits = 1 + pick(4); edits > 0; edits--) {
        const [at, kind] = [pick(bytes.length), pick(8)];
        const insert = Buffer.from(
          kind < 3 ? [pick(256)] : ['\n', ' ', '"', '-', '9e999', '_', ';', '', '99999999999'][pick(9)],
        );
        bytes =
          kind === 7
            ? bytes.subarray(0, at)
            : Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + pick(3))]);
      }
      for (const read of [
        () => readStructure(bytes, `a.${format}`),
        async () => (await collect(readModels(bytes))).at(-1),
      ]) {
        const outcome = await read().catch((error) => error);
        if (outcome instanceof Error) expect(isSolvkitError(outcome) || `${outcome.stack}\n${bytes}`).toBe(true);
        else expect(outcome.positions.every(Number.isFinite)).toBe(true);
      }
    }
  });
});

test('MOL2 gives names, residues and charges', async () => {
  const { labels, charges } = await readStructure(SAMPLES.mol2);
  expect([labels.names, labels.residueNames, [...charges]]).toEqual([
    ['N1', 'CA'],
    ['LIG', 'LIG'],
    [-0.25, 0.25],
  ]);
});

test('CSV may be of points, in nm, in any order, with decimal commas', async () => {
  expect([...(await readPoints('sep=;\nMy points;;;\nname;Z (nm);x;y\n"a;\nb";0,5;1;2\n;;;\n'))]).toEqual([1, 2, 5]);
});

test.each([
  ['colour codes', `${PDB}\x1b[32m${pdbLine(atom({}))}`, 'line 4: this looks like an atom'],
  ['colour codes in PQR', `${SAMPLES.pqr}\x1b[1m${SAMPLES.pqr}`, 'line 3: this looks like an atom'],
  ['a cut mmCIF', CIF.slice(0, -12), 'is the file cut short?'],
  ['a cut GRO', SAMPLES.gro.split('\n').slice(0, 3).join('\n'), 'ends before its last atom'],
  ['a count past the limit', SAMPLES.xyz.replace('2', '99999999'), 'more atoms than the limit'],
  ['a count too small', SAMPLES.xyz.replace('2', '1'), 'expected the number of atoms'],
  ['a far coordinate', '1e8 0 0 1\n', 'x is 100000000'],
  ["a spreadsheet's error", 'x,y,z,r\n#DIV/0!,2,3,1\n', 'line 2: x is "#DIV/0!"'],
  ['the same with tabs', '1\t2\t3\t1\n#N/A\t2\t3\t1\n', 'line 2: x is "#N/A"'],
  [
    'BinaryCIF that claims an endless list',
    Uint8Array.of(0x81, 0xa1, 97, 0xdd, 255, 255, 255, 255),
    'damaged or cut short',
  ],
  ['points for balls', 'x,y,z\n1,2,3\n', 'there is no radius column'],
])('%s: refused', (_, content, message) => expect(readStructure(content)).rejects.toThrow(message));

const ENTRY = [
  ...GLYCINE,
  atom({ name: 'H' }),
  atom({ chain: 'B' }),
  atom({ record: 'HETATM', name: 'ZN', element: 'ZN', residue: 'ZN', number: 8 }),
  atom({ record: 'HETATM', name: 'O', residue: 'HOH', number: 9 }),
  atom({ name: 'CB', model: 2 }),
];

describe.each([toPdb, toCif, toBinaryCif])('%o', (write) => {
  test.each([
    [{ model: 2 }, 'CB'],
    [{ chains: 'B' }, 'CA'],
    [{ hydrogens: true, select: 'chain A' }, 'N CA C H'],
    [{ hetero: true }, 'N CA C CA ZN'],
    [WHOLE_MODEL, 'N CA C H CA ZN O'],
  ])('with %o gives %s', async (options, names) => {
    expect((await readStructure(await write(ENTRY), 'a', options)).labels.names.join(' ')).toBe(names);
  });

  test('with only a ligand uses it, and says so', async () => {
    const { labels, warnings } = await readStructure(await write(ENTRY.slice(5, 7)));
    expect([labels.names, [...labels.hetero], warnings[1]]).toEqual([
      ['ZN'],
      [1],
      'there is no polymer, so used the ligand (ZN)',
    ]);
  });
});

const BIOMT = [
  '1.0 0.0 0.0 0.0',
  '0.0 1.0 0.0 0.0',
  '0.0 0.0 1.0 0.0',
  '0.0 -1.0 0.0 10.0',
  '1.0 0.0 0.0 0.0',
  '0.0 0.0 1.0 0.0',
];
const MATRIX = [1, 2, 3].flatMap((i) => [1, 2, 3].map((j) => `matrix[${i}][${j}]`).concat(`vector[${i}]`));
const PAIR = [atom({ x: 1, y: 2, z: 3 }), atom({ chain: 'B' })];
test.each([
  [
    'BIOMOLECULE: 1',
    'APPLY THE FOLLOWING TO CHAINS: A',
    ...BIOMT.map((row, k) => `  BIOMT${(k % 3) + 1} ${k < 3 ? 1 : 2} ${row}`),
  ]
    .map((line) => `REMARK 350 ${line}\n`)
    .join('') + toPdb(PAIR),
  `${toCif(PAIR)}${['assembly_id 1', "oper_expression '(1)(1-2)'", 'asym_id_list A'].map((item) => `_pdbx_struct_assembly_gen.${item}\n`).join('')}loop_
${['id', ...MATRIX].map((name) => `_pdbx_struct_oper_list.${name}\n`).join('')}1 ${BIOMT.slice(0, 3).join(' ')}\n2 ${BIOMT.slice(3).join('\n')}\n`,
])('an assembly has a turned and shifted copy of its chain (%#)', async (text) => {
  const { positions, labels } = await readStructure(text, 'a', { assembly: '1' });
  expect([...positions, ...labels.chains]).toEqual([1, 2, 3, 8, 1, 3, 'A', 'A-2']);
  await expect(readStructure(text, 'a', { assembly: '2' })).rejects.toThrow('the file has 1');
});

test.each([toPdb, toCif])('%o gives its models one by one, however the stream is cut', async (write) => {
  const text = write(Array.from({ length: 9000 }, (_, k) => atom({ x: k, model: 1 + Math.floor(k / 3000) })));
  for (const bytes of [Buffer.from(text), gzipSync(text)]) {
    const models = await collect(readModels(inPieces(bytes, 5000)));
    expect(models.map(({ model, positions }) => [model, positions[0], positions.length])).toEqual([
      [1, 0, 9000],
      [2, 3000, 9000],
      [3, 6000, 9000],
    ]);
  }
});

test.each([writePdb, writeMmcif, writePqr])('what %o writes reads back', async (write) => {
  const { positions, labels } = await readStructure(
    toCif(ENTRY.map((one) => ({ ...one, number: one.number + 9995, code: 'A' }))),
    'a',
    WHOLE_MODEL,
  );
  const back = await readStructure(
    write({ positions, labels, radii: new Float64Array(7).fill(1.5) }),
    'a',
    WHOLE_MODEL,
  );
  expect([back.positions, back.labels]).toEqual([positions, labels]);
});

test('names never become formulas in CSV, and numbers stay numbers', () => {
  const table = [
    { title: 'Name', values: ['=A1', '@x,"y"'] },
    { title: 'Area', unit: 'Å²', values: [-1.5, NaN] },
  ];
  expect(Buffer.from(writeCsv(table)).toString()).toBe('Name,Area (Å²)\n\'=A1,-1.5000\n"\'@x,""y""",\n');
});
