// The command line, installed outside the checkout as a user installs it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { assertClose, linesIn, ROOT, solvkit, until } from '#testing';
import { afterAll, expect, test } from 'vitest';
import { copyOfCheckout, emptyProject, run, scratch } from './workspace';

const home = scratch();
afterAll(() => rmSync(home, { recursive: true }));

async function serves(program) {
  const server = spawn(program, ['serve', '--port', '0'], { cwd: home });
  let printed = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (printed += text));
  try {
    const [address] = await until(() => /http:\/\/127\.0\.0\.1:\d+/.exec(printed), 'the address');
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    const { status, headers } = await fetch(new URL(script, address));
    expect([status, headers.get('cross-origin-embedder-policy')]).toEqual([200, 'require-corp']);
  } finally {
    if (server.kill()) await once(server, 'exit');
  }
}

/** The main job, a plugin, a batch and the page. */
async function works(program, name) {
  const cwd = `${home}/${name}-work`;
  mkdirSync(cwd);
  for (const example of ['1ubq.pdb', 'plugin'])
    cpSync(`${ROOT}examples/${example}`, `${cwd}/${example}`, { recursive: true });
  const job = ['compare', '1ubq.pdb', '--ionic-strength', '0.15', '--plugin', 'plugin', '--json'];
  const { agree, results } = JSON.parse(run(cwd, [program, ...job]));
  expect([agree, results.map(({ method }) => method)]).toEqual([
    true,
    expect.arrayContaining(['gauss-bonnet', 'fd', 'darts']),
  ]);

  run(cwd, [program, 'batch', '1ubq.pdb', '-q', 'area', '-o', 'out.jsonl']);
  const { area } = solvkit(['run', '1ubq.pdb', '-q', 'area', '--json'], { cwd }).json.quantities;
  assertClose(linesIn(`${cwd}/out.jsonl`)[0].quantities.area.value, area.value, { absolute: 0 });
  await serves(program);
}

test('from its tarball, alone', async () => {
  const project = emptyProject(`${home}/tarball`);
  const [{ filename }] = JSON.parse(run(ROOT, ['npm', 'pack', '-w', 'solvkit', '--json', '--pack-destination', home]));
  run(project, ['npm', 'install', `${home}/${filename}`]);
  expect(readdirSync(`${project}/node_modules`).filter((name) => !name.startsWith('.'))).toEqual(['solvkit']);
  expect(readdirSync(`${project}/node_modules/solvkit`)).toEqual(expect.arrayContaining(['LICENSE', 'CREDITS.md']));
  await works(`${project}/node_modules/.bin/solvkit`, 'tarball');
});

test('from a git URL, globally', async () => {
  const repository = copyOfCheckout(`${home}/repository`);
  run(home, ['npm', 'install', '--global', '--install-links', '--prefix', `${home}/git`, `git+file://${repository}`]);
  rmSync(repository, { recursive: true });
  await works(`${home}/git/bin/solvkit`, 'git');
});
