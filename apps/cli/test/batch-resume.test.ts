import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { balls, CLI, folderWith, linesIn, SCRIPTED, solvkit, startSolvkit, until, WITH_SCRIPTED } from '#testing';
import { expect, test } from 'vitest';

function setUp(count, files = {}, ...flags) {
  const cwd = folderWith({ ...balls(count), 'scripted.mjs': SCRIPTED, ...files });
  const args = ['batch', '*.xyzr', ...WITH_SCRIPTED, '--threads', '2', '-o', 'out.jsonl', ...flags];
  const text = (name = 'out.jsonl') => readFileSync(`${cwd}/${name}`, 'utf8');
  const lines = () => linesIn(`${cwd}/out.jsonl`);
  const expectEachOnce = () =>
    expect(
      lines()
        .map(({ input, error }) => error ?? input)
        .sort(),
    ).toEqual(Object.keys(balls(count)).sort());
  return { cwd, args, text, lines, expectEachOnce, run: (...more) => solvkit([...args, ...more], { cwd }) };
}

test('after kill -9 and Ctrl-C, finished lines stay and are not computed again', async () => {
  const { cwd, args, text, lines, expectEachOnce, run } = setUp(40, {}, '--option', 'wait=60');
  for (const [signal, least] of [
    ['SIGKILL', 3],
    ['SIGINT', 9],
    ['SIGKILL', 15],
  ]) {
    const { pid, ended } = startSolvkit(args, { cwd });
    await until(() => lines().length >= least, 'lines');
    process.kill(-pid, signal);
    expect((await ended).status).toBe(signal === 'SIGINT' ? 130 : null);
  }
  const [before, count] = [text(), lines().length];
  rmSync(`${cwd}/calls`);
  expect(run().status).toBe(0);
  expect(text().startsWith(before)).toBe(true);
  expect(text('calls').split('\n')).toHaveLength(40 - count + 1);
  expectEachOnce();
  expect(existsSync(`${cwd}/out.jsonl.lock`)).toBe(false);
});

test('a disk that fills costs no finished line', () => {
  const { cwd, args, text, expectEachOnce, run } = setUp(20);
  const limited = ['-c', 'trap "" XFSZ; ulimit -f 8; exec "$@"', 'sh', process.execPath, CLI, ...args];
  const { status, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write out.jsonl: .*Finished results are kept/)]);
  const before = text();
  expect(before).toMatch(/}\n$/);
  expect(run().status).toBe(0);
  expect(text().startsWith(before)).toBe(true);
  expectEachOnce();
});

test('a crash and a time-out cost their own lines, until they are tried again', () => {
  const { cwd, lines, expectEachOnce, run } = setUp(5, { 'crash-2': '', 'hang-4': '' }, '--timeout', '3');
  expect(run().status).toBe(1);
  expect(Object.fromEntries(lines().map(({ input, error }) => [input, error ?? 'sound']))).toEqual({
    ...{ '1.xyzr': 'sound', '3.xyzr': 'sound', '5.xyzr': 'sound' },
    '2.xyzr': expect.stringContaining('SIGSEGV'),
    '4.xyzr': expect.stringContaining('time-out of 3 s'),
  });
  for (const name of ['crash-2', 'hang-4']) rmSync(`${cwd}/${name}`);
  expect(run('--json')).toMatchObject({ status: 1, json: { earlier: 5, failed: 2 } });
  expect(run('--json', '--retry-failed')).toMatchObject({ status: 0, json: { earlier: 3, failed: 0 } });
  expectEachOnce();
});

test('a second run at once, other settings, and a foreign file are refused, and nothing changes', async () => {
  const { cwd, args, text, lines, expectEachOnce, run } = setUp(3, { 'hang-3': '', 'notes.jsonl': 'my notes' });
  const refused = (message) => ({ status: 2, stderr: expect.stringContaining(message) });
  const { pid, ended } = startSolvkit(args, { cwd });
  await until(() => lines().length === 2, 'lines');
  const second = run();
  rmSync(`${cwd}/hang-3`);
  expect(second).toMatchObject(refused(`another run is writing out.jsonl: process ${pid}`));
  expect((await ended).status).toBe(0);
  expectEachOnce();

  const before = text();
  expect(run('--probe', '2', '--retry-failed')).toMatchObject(refused('probe was unset and is now 2'));
  expect(run('-o', 'notes.jsonl')).toMatchObject(refused('not the output of a batch'));
  writeFileSync(`${cwd}/scripted.mjs`, `${SCRIPTED} // changed`);
  expect(run()).toMatchObject(refused('digestOf.scripted.mjs was'));
  expect([text(), text('notes.jsonl')]).toEqual([before, 'my notes']);
});

test('jobs that would not fit in memory together run one after another', () => {
  const { lines, run } = setUp(4, {}, '--option', 'wait=300', '--option', 'bytes=6e8', '--memory', '1');
  expect(run().status).toBe(0);
  const spans = lines()
    .map(({ details }) => details)
    .sort((a, b) => a.start - b.start);
  expect(spans.map(({ start }, k) => k === 0 || start >= spans[k - 1].end)).toEqual([true, true, true, true]);
});
