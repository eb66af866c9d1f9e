import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createRegistry } from '@solvkit/registry';
import { assertClose, FREESASA_DATA, need } from '#testing';
import { expect, test } from 'vitest';
import { parseFreesasaArguments, runFreesasa } from '../src';

const ours = async (args) =>
  (await runFreesasa(createRegistry(), parseFreesasaArguments(args), { readFile, program: 'FreeSASA 2.1.2' })).output;
const theirs = (args) => execFileSync('freesasa', ['-w', ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
const NUMBER = /\d+\.\d+/g;

test.for([
  ['1ubq', '-L', '--format=log', '-fres', '-fseq', '-frsa', '-fpdb', '--select=s, resn ala+arg and not resi 40-'],
  ['1ubq', '-SHn200', '-p', '1.2', '-fxml', '--depth=chain'],
  ['1ubq', '-L', '-R', '-r'],
  ['1ubq', '-L', '-O', '-frsa'],
  ['1a0q', '-L', '--radii=naccess', '-frsa', '-fseq'],
  ['1a0q', '-S', '-g', 'H+L', '-c', `${FREESASA_DATA}/../oons.config`],
  ['1d3z', '-L', '-Y', '-fpdb', '-flog'],
  ['1d3z', '-S', '-Y', '--unknown=skip'],
  ['2jo4', '-S', '-M', '-C'],
  ['1d3z', '-S', '--join', '-n', '10'],
  ['2jo4', '-S', '--rsa', '-gA'],
])('%s %s %s %s prints what FreeSASA prints', async ([entry, ...flags], context) => {
  need(context, 'freesasa');
  const args = [...flags, `${FREESASA_DATA}/${entry}.pdb`];
  const [own, peer] = [await ours(args), theirs(args)].map((text) => text.replace(/^REMARK.*/gm, ''));
  expect(own.replace(/\d/g, '0')).toBe(peer.replace(/\d/g, '0'));
  expect(own.replace(NUMBER, '')).toBe(peer.replace(NUMBER, ''));
  // The same sums may round to either side of their last digit, which is at most the first decimal.
  assertClose(own.match(NUMBER).map(Number), peer.match(NUMBER).map(Number), { absolute: 0.1001 });
});

test("exact areas in JSON are those that FreeSASA's slices tend to", async (context) => {
  need(context, 'freesasa');
  const args = ['-fjson', '--depth=atom', `${FREESASA_DATA}/1ubq.pdb`];
  const [own, peer] = [await ours(args), theirs(['-n2000', ...args])].map((text) => {
    const numbers = [];
    const { results } = JSON.parse(text);
    const shape = JSON.stringify(results[0].structure, (_, value) =>
      typeof value === 'number' ? (numbers.push(value), 0) : value,
    );
    return { shape, numbers };
  });
  expect(own.shape).toBe(peer.shape);
  // 2000 slices leave a few hundredths of an Å² in the total.
  assertClose(own.numbers, peer.numbers, { absolute: 0.1 });
});

test('MSE is dropped, and the first location kept whatever its occupancy', async () => {
  const line = (record, location, x, occupancy) =>
    `${record}    1  CA ${location}ALA A   1      ${x}   0.000   0.000  ${occupancy}  0.00           C\n`;
  const pdb =
    line('ATOM  ', 'A', '11.000', '0.20') +
    line('ATOM  ', 'B', '22.000', '0.80') +
    line('HETATM', ' ', '33.000', '1.00').replace('ALA', 'MSE');
  const { output } = await runFreesasa(createRegistry(), parseFreesasaArguments(['-B']), {
    readFile: async () => Buffer.from(pdb),
  });
  expect(output.match(/^(ATOM|HETATM).*/gm)).toEqual([
    `${pdb.slice(0, 54)}  1.88${(4 * Math.PI * 3.28 ** 2).toFixed(2)}`,
  ]);
});

test.each([['-L', '-S'], ['-d', 'atom'], ['-O', '--radii=naccess'], ['-M', '--rsa'], ['-n', '0'], ['--sep']])(
  '%s %s is refused',
  (...args) => {
    expect(() => parseFreesasaArguments(args)).toThrow(expect.objectContaining({ code: 'input' }));
  },
);
