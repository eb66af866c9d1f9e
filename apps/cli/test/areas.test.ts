import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { assertClose, folderWith, ROOT, solvkit } from '#testing';
import { expect, test } from 'vitest';

const UBIQUITIN = `${ROOT}examples/1ubq.pqr`;

test('gzip on standard input gives frames, each with its closed form', () => {
  const input = gzipSync('2\n\nC 0 0 0\nC 1e6 0 0\n2\n\nC 0 0 0\nC 3.1 0 0\n');
  const { frames } = solvkit(['area', '-', '--all-models', '--json'], { input }).json;
  assertClose(
    frames.map(({ area }) => area.value),
    [8, 6].map((share) => share * Math.PI * 3.1 ** 2),
    { relative: 1e-12 },
  );
});

test('the settings of a saved result are a problem that repeats it', () => {
  const cwd = folderWith();
  solvkit(
    [
      'area',
      UBIQUITIN,
      '--no-hydrogens',
      '--radii',
      'naccess',
      '--select',
      'resi 1-9',
      '--probe',
      '1.2',
      '-o',
      'a.json',
    ],
    { cwd },
  );
  const { settings, area, formatVersion, solvkit: version } = JSON.parse(readFileSync(`${cwd}/a.json`, 'utf8'));
  expect([formatVersion, version]).toEqual([1, solvkit(['--version']).stdout.trim()]);
  const again = solvkit(['run', '-', '-q', 'area', '--ligand', 'resi 2', '--json'], {
    input: JSON.stringify(settings),
  }).json;
  assertClose(again.quantities.area.value, area.value, { relative: 1e-10 });
  expect(again.settings.solute.ligand).toBe('resi 2');
});

test('a quantity per atom goes in the B-factor column', () => {
  const { stdout } = solvkit(['run', '-', '-q', 'atomVolumes', '--probe', '0', '-f', 'pdb'], { input: '0 0 0 2\n' });
  expect(/^ATOM.{50}(.{12})/m.exec(stdout)[1]).toBe(`  2.00 ${((32 * Math.PI) / 3).toFixed(2)}`);
});

test("--units gives Born's energy in kJ/mol and kT", () => {
  const input = JSON.stringify({ solute: { kind: 'cavity', semiAxes: [2, 2, 2], charges: [[0, 0, 0, 1]] } });
  const born = (332.063713 / 4) * (1 / 78.54 - 1 / 2);
  for (const [unit, factor] of [
    ['kJ/mol', 4.184],
    ['kT', 1 / 0.5924849],
  ]) {
    const [header, row] = solvkit(['run', '-', '--units', unit, '-f', 'csv'], { input }).stdout.split('\n');
    expect(header).toBe(`polarEnergy (${unit}),Settings`);
    assertClose(parseFloat(row), factor * born, { relative: 1e-6 });
  }
});

test('freesasa ends with status 1 on bad input, and interface with 2', () => {
  expect(solvkit(['freesasa'], { input: '' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('stdin: the file is empty'),
  });
  expect(solvkit(['interface', UBIQUITIN, '--between', 'resi 1', 'chain Z']).status).toBe(2);
});
