import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { assertClose, ball, balls, folderWith, linesIn, ROOT, solvkit } from '#testing';
import { expect, test } from 'vitest';

const AREA = ['-q', 'area', '--probe', '0', '--threads', '2'];
const UBIQUITIN = `${ROOT}examples/1ubq.pdb`;

/** Each line's ball's radius, from its area, or else its error. */
const radiiIn = (path) =>
  Object.fromEntries(
    linesIn(path).map(({ input, error, quantities }) => [
      input,
      error ?? Number(Math.sqrt(quantities.area.value / (4 * Math.PI)).toFixed(9)),
    ]),
  );

test('files, folders, globs and lists each give one line, and a bad file costs only its own', () => {
  const cwd = folderWith({ ...balls(3), 'bad.pdb': 'ATOM nonsense\n', 'it is [1].xyzr': ball(9) });
  mkdirSync(`${cwd}/in/deep`, { recursive: true });
  writeFileSync(`${cwd}/in/deep/4.xyzr.gz`, gzipSync(ball(4)));
  writeFileSync(`${cwd}/in/notes.md`, 'no structure');
  symlinkSync('..', `${cwd}/in/deep/loop`);
  writeFileSync(`${cwd}/list.txt`, Buffer.from('\ufeff# mine\r\n"3.xyzr"\r\n\r\n./1.xyzr\r\ngone.pdb\r\n', 'utf16le'));
  const inputs = ['[12].xyzr', 'in', 'list.txt', 'bad.pdb', 'it is [1].xyzr'];
  const { status, json, stderr } = solvkit(['batch', ...inputs, ...AREA, '-o', 'out.jsonl', '--json'], { cwd });

  expect(radiiIn(`${cwd}/out.jsonl`)).toEqual({
    '1.xyzr': 1,
    '2.xyzr': 2,
    '3.xyzr': 3,
    'in/deep/4.xyzr.gz': 4,
    'it is [1].xyzr': 9,
    'gone.pdb': 'cannot read gone.pdb: there is no such file',
    'bad.pdb': expect.stringContaining('bad.pdb: line 1'),
  });
  expect(json).toMatchObject({ lines: 7, failed: 2, passedOver: 1, repeated: 1 });
  expect([status, stderr]).toEqual([1, expect.stringContaining('2 of 7 failed')]);
});

test.each(['gnu', 'pax', 'ustar'])('%s archives give their members, up to where they are cut', (format) => {
  const [cwd, long] = [folderWith({ ...balls(2), 'scores.json': '{}' }), `${'é'.repeat(45)}/${'n'.repeat(60)}.xyzr.gz`];
  mkdirSync(`${cwd}/${long.split('/')[0]}`);
  writeFileSync(`${cwd}/${long}`, gzipSync(ball(3)));
  for (const name of ['a.tar', 'b.tar.gz', 'cut.tar'])
    execFileSync('tar', ['-caf', name, `--format=${format}`, './1.xyzr', 'scores.json', long, '2.xyzr'], { cwd });
  truncateSync(`${cwd}/cut.tar`, readFileSync(`${cwd}/cut.tar`).indexOf(ball(2)) + 3);
  solvkit(['batch', 'a.tar', 'b.tar.gz', 'cut.tar', ...AREA, '-o', 'out.jsonl'], { cwd });

  const whole = (archive) => ({ [`${archive}/1.xyzr`]: 1, [`${archive}/${long}`]: 3 });
  expect(radiiIn(`${cwd}/out.jsonl`)).toEqual({
    ...{ ...whole('a.tar'), ...whole('b.tar.gz'), ...whole('cut.tar') },
    ...{ 'a.tar/2.xyzr': 2, 'b.tar.gz/2.xyzr': 2, 'cut.tar': 'cut.tar: the archive ends within 2.xyzr' },
  });
});

test.each([['--all-models'], ['--trajectory', 'two.xyz']])('%s gives each frame, in order in a table', (...flags) => {
  const gaps = [3, 0.5, 2, 1, 1.5];
  const cwd = folderWith({ 'two.xyz': gaps.map((gap) => `2\n\nC 0 0 0\nC ${gap} 0 0\n`).join('') });
  expect(solvkit(['batch', 'two.xyz', ...flags, ...AREA, '-o', 'out.csv'], { cwd }).status).toBe(0);
  const [header, ...rows] = readFileSync(`${cwd}/out.csv`, 'utf8').trimEnd().split('\n');
  expect(header).toBe('Input,Frame,Atoms,area (Å²),Method,Warnings,Error,Settings');
  // Two equal balls of Bondi's 1.7 Å, to the table's four decimals.
  const areas = gaps.flatMap((gap, k) => [k + 1, 4 * Math.PI * 1.7 * (1.7 + gap / 2)]);
  assertClose(
    rows.flatMap((row) => [1, 3].map((column) => Number(row.split(',')[column]))),
    areas,
    { absolute: 5e-5 },
  );
});

test("residues add up to run's totals, and a name stays text in a table", () => {
  const cwd = folderWith({ '=cmd,1.pdb': readFileSync(UBIQUITIN), 'empty.pdb': '' });
  const { quantities } = solvkit(['run', UBIQUITIN, '-q', 'area,volume', '--json']).json;
  const byResidue = ['batch', '.', '-q', 'area,volume', '--by', 'residue', '-o'];
  solvkit([...byResidue, 'out.jsonl'], { cwd });
  const line = linesIn(`${cwd}/out.jsonl`).find(({ error }) => !error);
  const total = (name) => line.residues.rows.reduce((sum, row) => sum + row[name], 0);
  expect(line.residues.rows).toHaveLength(76);
  assertClose(['area', 'atomVolumes'].map(total), [quantities.area.value, quantities.volume.value], {
    relative: 1e-12,
  });

  solvkit([...byResidue, 'out.csv'], { cwd });
  const rows = readFileSync(`${cwd}/out.csv`, 'utf8').trimEnd().split('\n');
  expect(rows).toHaveLength(1 + 76 + 1);
  expect(rows[76]).toMatch(/^"'=cmd,1.pdb",A,GLY,76,/);
  expect(rows[77]).toMatch(/^empty.pdb,,,.*empty.pdb: /);
});

test('walks in parts are merged into one line that meets the tolerance', () => {
  const [cwd, sphere] = [folderWith(), `${ROOT}examples/sphere.json`];
  const exact = solvkit(['run', sphere, '--ion-radius', '0', '-m', 'kirkwood', '--json']).json.quantities.polarEnergy;
  const walks = ['--ion-radius', '0', '-m', 'wos', '--option', 'tolerance=0.002', '--parts', '3'];
  expect(solvkit(['batch', sphere, ...walks, '-o', 'out.jsonl'], { cwd }).status).toBe(0);
  const [[line, other], parts] = [linesIn(`${cwd}/out.jsonl`), linesIn(`${cwd}/out.jsonl.lines`)];
  const { value, uncertainty } = line.quantities.polarEnergy;
  expect([other, parts.length]).toEqual([undefined, 3]);
  assertClose(value, exact.value, { absolute: 4 * uncertainty });
  expect(uncertainty).toBeLessThan(0.002 * Math.abs(value));
  // Three independent means of equal weight. The parts' lines are in the order in which they finished.
  const errors = parts.map(({ quantities }) => quantities.polarEnergy.uncertainty);
  assertClose(uncertainty, Math.hypot(...errors) / 3, { relative: 0.1 });
});

test.each([
  [['1.xyzr', '-q', 'aera'], 2, 'did you mean area'],
  [['1.xyzr', '-m', 'fd', '-q', 'area'], 3, 'fd does not compute area'],
  [['1.xyzr', '-q', 'polarEnergy', '--by', 'residue'], 2, 'no share for each atom'],
  [['*.cif'], 2, '*.cif gives no files'],
  [['1.xyzr', '--partition', 'a'], 2, '--partition needs --engine slurm'],
  [['1.xyzr', '--engine', 'slurm', '--dry-run', '--account', 'a\nrm x'], 2, 'account must be a name'],
  [['1.xyzr', '--engine', 'slurm', '--dry-run', '--sbatch=--arr=1'], 2, 'cannot be changed'],
])('%j is refused before any work', (args, status, message) => {
  const cwd = folderWith(balls(1));
  expect(solvkit(['batch', ...args, '-o', 'out.jsonl'], { cwd })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
  expect(execFileSync('ls', { cwd, encoding: 'utf8' })).toBe('1.xyzr\n');
});
