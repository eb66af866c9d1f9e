import { appendFileSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { readStructure, readTrajectory, WHOLE_MODEL } from '@solvkit/io';
import { assertClose, folderWith, solvkit } from '#testing';
import { expect, test } from 'vitest';
import { interrupt } from './interrupt';

const RUN = 'dynamics --ion Na --width 18 --buffer 2 --equilibration 0 --interval 0.02 --threads 1'.split(' ');

const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name[0] !== '.')
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

test('a run that is killed, left with torn files, and then extended writes the same bytes as an unbroken one', async () => {
  const cwd = folderWith();
  const { status, json } = solvkit([...RUN, '--time', '0.6', '-o', 'whole', '--json'], { cwd });
  expect([status, json.frames, json.soluteAtoms, json.settings.reactionField]).toEqual([0, 30, 1, 'images']);
  const whole = contents(join(cwd, 'whole'));
  expect(Object.keys(whole)).toEqual(
    expect.arrayContaining(['density.svg', 'rdf.csv', 'rdf.svg', 'msd.svg', 'summary.json']),
  );
  expect(whole['energy.csv']).toMatch(/^Time \(ps\),Temperature \(K\),.*\n0.02,(.*\n){29}0.6,.*\n$/);

  // Sodium's first shell is at 2.35 Å.
  const shell = whole['rdf-ion.csv']
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  assertClose(shell.sort((a, b) => b[1] - a[1])[0][0], 2.35, { absolute: 0.15 });

  const structure = await readStructure(whole['topology.pdb'], 'topology.pdb', WHOLE_MODEL);
  let last;
  for await (const frame of readTrajectory(structure, [Buffer.from(whole['trajectory.dcd'], 'latin1')])) last = frame;
  assertClose(last.positions, JSON.parse(whole['checkpoint.json']).positions, { absolute: 1e-6 });

  const broken = [...RUN, '--time', '0.5', '-o', 'broken', '--save-every', '0.02'];
  const checkpoint = join(cwd, 'broken/checkpoint.json');
  expect(await interrupt(broken, cwd, checkpoint, () => true, 'SIGTERM')).toBe(143);
  await interrupt([...broken, '--resume'], cwd, checkpoint, ({ step }) => step > 20, 'SIGKILL');
  for (const name of ['trajectory.dcd', 'energy.csv']) appendFileSync(join(cwd, 'broken', name), 'torn');
  expect(solvkit(['dynamics', '--resume', '--time', '0.6', '-o', 'broken', '--threads', '2'], { cwd }).stdout).toMatch(
    /First peak of g\(r\)/,
  );
  expect(contents(join(cwd, 'broken'))).toEqual(whole);

  const refusal = (...args) => solvkit(['dynamics', '-o', 'whole', ...args], { cwd }).stderr;
  expect(refusal()).toMatch(/whole holds a run; go on with it by --resume/);
  expect(refusal('--resume', '--temperature', '280')).toMatch(/has temperature 300, which cannot change to 280/);
  expect(refusal('--resume', '--time', '0.2')).toMatch(/already past/);
  expect(contents(join(cwd, 'whole'))).toEqual(whole);
  truncateSync(join(cwd, 'whole/trajectory.dcd'), 1000);
  expect(refusal('--resume')).toMatch(/trajectory.dcd is shorter than the checkpoint says/);
});

test.each([
  [['--interval', '0.003'], /must be a whole number of steps of 2 fs/],
  [['--sequence', 'AAAA', '--width', '30'], /does not fit the inner region/],
  [['--resume'], /cannot read out\/checkpoint.json/],
])('dynamics %j is bad input, and leaves nothing behind', (args, message) => {
  const cwd = folderWith();
  const { status, stderr } = solvkit(['dynamics', '-o', 'out', ...args], { cwd });
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(message), []]);
});
