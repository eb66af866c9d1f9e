import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { COULOMB } from '@solvkit/core';
import { assertClose, CLI, folderWith, ROOT, solvkit } from '#testing';
import { expect, test } from 'vitest';

const ION = { 'ion.pqr': 'ATOM 1 NA NA 1 0 0 0 1.0 2.0\n' };

const plugin = (id, solver) => `export default {
  id: '${id}', quantities: ['area'], options: {}, solutes: ['molecule'], accuracy: 'exact',
  cost: () => ({ seconds: 0, bytes: 0 }), load: async () => ${solver} };`;

test('the main job prints a table, with a check for each quantity', () => {
  const { status, stdout } = solvkit(['compare', 'examples/1ubq.pdb', '--ionic-strength', '0.15']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Accessible area +[\d.]+ +Å² +power-diagram +[\d.]+ s +agree/m);
  expect(stdout).toMatch(/-5[45]\d\.\d+ ± \d\.\d+ +kcal\/mol +fd/);
  expect(stdout).toMatch(/kirkwood.*: needs a cavity/);
});

test("run --json gives one object: Born's energy, in the medium that the flags set", () => {
  const { json, stderr } = solvkit(['run', 'ion.pqr', '-m', 'fd', '--solute-dielectric', '1', '--json'], {
    cwd: folderWith(ION),
  });
  expect(json).toMatchObject({
    method: 'fd',
    atoms: 1,
    charge: 1,
    warnings: [],
    quantities: { polarEnergy: { unit: 'kcal/mol' } },
  });
  const { value, uncertainty } = json.quantities.polarEnergy;
  assertClose(value, (COULOMB / 4) * (1 / 78.54 - 1), { absolute: 3 * uncertainty });
  expect(stderr).toBe('');
});

test('methods --json names the package and quantities of each', () => {
  expect(solvkit(['methods', '--json']).json).toContainEqual(
    expect.objectContaining({
      id: 'fd',
      package: '@solvkit/fd-poisson',
      quantities: expect.arrayContaining(['polarEnergy']),
    }),
  );
});

test('compare catches a plugin that forgets the probe', () => {
  const wrong = plugin(
    'no-probe',
    'async ({ problem }) => ({ quantities: { area: { value: 4 * Math.PI * problem.solute.radii[0] ** 2 } } })',
  );
  const { status, stderr, json } = solvkit(['compare', 'ion.pqr', '-q', 'area', '--plugin', 'wrong.mjs', '--json'], {
    cwd: folderWith({ ...ION, 'wrong.mjs': wrong }),
  });
  expect([status, json.agree]).toEqual([4, false]);
  expect(stderr).toMatch('power-diagram and no-probe disagree on area by 95 Å²');
});

test('run lists each void with the atoms that line it', () => {
  const corners = [3, -3].flatMap((at) => [`${at} 0 0`, `0 ${at} 0`, `0 0 ${at}`]);
  const cwd = folderWith({ 'cage.xyzr': [...corners, '20 0 0'].map((place) => `${place} 1.3\n`).join('') });
  const args = ['run', 'cage.xyzr', '-q', 'voidVolume'];
  const { voids, quantities } = solvkit([...args, '--json'], { cwd }).json;
  expect(voids).toMatchObject([{ volume: quantities.voidVolume.value, atoms: [0, 1, 2, 3, 4, 5] }]);
  expect(solvkit(args, { cwd }).stdout).toMatch(/^ +0 +[\d.]+ +[\d.]+ +0, 1, 2, 3, 4, 5$/m);
});

test.each([
  ['run absent.pdb', 2, 'cannot read absent.pdb: there is no such file'],
  ['run .', 2, 'it is a folder'],
  ['run ion.pqr -m fdd', 2, 'did you mean fd?'],
  ['run ion.pqr -q aera', 2, 'did you mean area?'],
  ['run ion.pqr --probe -1', 2, '--probe must be a number from 0 to 100'],
  ['run ion.pqr -m fd --option spacing', 2, 'KEY=VALUE'],
  ['run ion.pqr --colour', 2, "unknown option '--colour'"],
  ['run ion.pqr -m kirkwood', 3, 'kirkwood needs a cavity, not a molecule'],
  ['run ion.pqr -m fd --option tolerance=1e-6 --option memory=0.03', 1, 'fd fell short'],
])('%s ends with status %d', (words, expected, message) => {
  const { status, stdout, stderr } = solvkit(words.split(' '), { cwd: folderWith(ION) });
  expect(status).toBe(expected);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(stdout.includes('kcal/mol')).toBe(expected === 1);
});

test.each(['--help', 'run --help', 'compare --help', 'methods --help'])('%s shows examples', (words) => {
  expect(solvkit(words.split(' '))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n.*\n {2}solvkit /),
  });
});

test('long work shows progress, and Ctrl-C ends it cleanly', async () => {
  const endless = plugin(
    'endless',
    `(_, { onProgress }) => new Promise(() => setInterval(onProgress, 10, { stage: 'thinking', fraction: 0.5 }))`,
  );
  const cwd = folderWith({ 'endless.mjs': endless });
  const child = spawn(
    process.execPath,
    [CLI, 'run', `${ROOT}examples/1ubq.pqr`, '-m', 'endless', '--plugin', 'endless.mjs'],
    { cwd },
  );
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text)).once('data', () => child.kill('SIGINT'));
  expect(await once(child, 'close')).toEqual([130, null]);
  expect(stderr).toMatch(/^endless: thinking, 50% .*\nsolvkit: interrupted\n$/);
});
