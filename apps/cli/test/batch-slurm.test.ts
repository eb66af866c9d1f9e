import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import {
  ball,
  balls,
  folderWith,
  linesIn,
  need,
  SCRIPTED,
  SLURMD,
  solvkit,
  startSlurm,
  startSolvkit,
  until,
  WITH_SCRIPTED,
} from '#testing';
import { afterAll, expect, test } from 'vitest';

let started;
afterAll(async () => (await started)?.stop(), 120_000);

function cluster(context) {
  need(context, SLURMD, 'slurm-wlm munge');
  return (started ??= startSlurm(['MaxArraySize=2']));
}

const resultsIn = (path) =>
  linesIn(path)
    .sort((a, b) => a.index - b.index)
    .map(({ seconds, ...rest }) => rest);

test('both engines give the same lines, over several arrays, whatever the names', async (context) => {
  const { env, run } = await cluster(context);
  const cwd = `${folderWith()}/it's $(touch made) %j\\ "a"\n#SBATCH --x`;
  mkdirSync(cwd);
  const files = { ...balls(4), '`touch made`; $HOME.xyzr': ball(7), 'bad.pdb': 'no' };
  for (const [name, text] of Object.entries(files)) writeFileSync(`${cwd}/${name}`, text);
  for (const name of ['a.tar', 'b.tgz']) execFileSync('tar', ['-caf', name, '1.xyzr', '2.xyzr', '3.xyzr'], { cwd });
  const job = ['batch', '.', '-q', 'area,volume'];
  const slurm = [...job, '-o', 'there.jsonl', '--engine', 'slurm', '--shards', '3', '--time', '5', '--memory', '900M'];

  const { stdout } = solvkit([...slurm, '--dry-run', '--partition', 'main', '--account', 'lab'], { cwd, env });
  expect(stdout.match(/(?<=^#SBATCH --array=).*/gm)).toEqual(['0-1', '0']);
  expect(stdout).toContain('#SBATCH --partition=main\n#SBATCH --account=lab\n#SBATCH --time=5\n#SBATCH --mem=900M\n');
  expect(run('squeue', '--noheader')).toBe('');

  // An inherited variable must not override a flag.
  const there = solvkit([...slurm, '--partition', 'main'], { cwd, env: { ...env, SBATCH_PARTITION: 'closed' } });
  const here = solvkit([...job, '-o', 'here.jsonl'], { cwd });
  expect([here.status, there.status, there.stderr]).toEqual([1, 1, expect.stringContaining('1 of 12 failed')]);
  expect(resultsIn(`${cwd}/there.jsonl`)).toEqual(resultsIn(`${cwd}/here.jsonl`));
  expect(readdirSync(cwd).filter((name) => /made|there/.test(name) && !(name in files))).toEqual(['there.jsonl']);
});

test('a cancelled shard is submitted again, and goes on from its last line', async (context) => {
  const { env, run } = await cluster(context);
  const cwd = folderWith({ ...balls(6), 'scripted.mjs': SCRIPTED, 'hang-5': '' });
  const args = ['batch', '*.xyzr', ...WITH_SCRIPTED, '-o', 'out.jsonl', '--engine', 'slurm', '--shards', '2'];
  const calls = () => (existsSync(`${cwd}/calls`) ? readFileSync(`${cwd}/calls`, 'utf8') : '').split('\n').slice(0, -1);
  const { ended } = startSolvkit(args, { cwd, env });
  await until(() => calls().includes('5') && linesIn(`${cwd}/out.jsonl`).length === 3, 'the first shard');
  const { shards } = solvkit([...args, '--status', '--json'], { cwd, env }).json;
  expect(shards.map(({ stage }) => stage)).toEqual(['done', 'running']);

  run('scancel', `${shards[1].job}_1`);
  await until(() => calls().filter((radius) => radius === '5').length === 2, 'the second try');
  rmSync(`${cwd}/hang-5`);
  expect(await ended).toEqual({ status: 0, stderr: expect.stringContaining('submitted 1 shard as job') });
  expect(calls().sort().join('')).toBe('1234556');
  expect(resultsIn(`${cwd}/out.jsonl`).map(({ input }) => input)).toEqual(Object.keys(balls(6)));
});

test('a detached run is not submitted twice, and once cancelled the other engine finishes it', async (context) => {
  const { env, run } = await cluster(context);
  const cwd = folderWith(balls(2));
  const local = ['batch', '*.xyzr', '-o', 'out.jsonl'];
  const slurm = (...flags) => solvkit([...local, '--engine', 'slurm', ...flags], { cwd, env });
  expect(slurm('--partition', 'none')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/invalid partition/i),
  });
  for (const time of [1, 2]) expect(slurm('--partition', 'closed', '--detach').status, `time ${time}`).toBe(0);
  expect(run('squeue', '--noheader', '--array', '--partition=closed', '--format=%K')).toBe('0\n1\n');
  expect(solvkit(local, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('is unfinished') });
  expect(slurm('--probe', '1')).toMatchObject({ status: 2, stderr: expect.stringContaining('other settings') });
  expect(slurm('--cancel').status).toBe(0);
  expect(run('squeue', '--noheader', '--partition=closed')).toBe('');
  expect(solvkit([...local, '--json'], { cwd })).toMatchObject({ status: 0, json: { lines: 2 } });
});

test('a shard that never gets further is given up, with its reason', async (context) => {
  const { env } = await cluster(context);
  const failing = `if (process.env.SLURM_JOB_ID) throw new Error('no licence here');${SCRIPTED}`;
  const cwd = folderWith({ ...balls(1), 'scripted.mjs': failing });
  const args = ['batch', '1.xyzr', ...WITH_SCRIPTED, '-o', 'out.jsonl', '--engine', 'slurm', '--retries', '1'];
  const { status, stderr } = solvkit(args, { cwd, env });
  expect([status, stderr.match(/submitted/g).length]).toEqual([1, 2]);
  expect(stderr).toMatch(/1 of 1 shards did not finish, first shard 0 \(FAILED: .*no licence here/);
});
