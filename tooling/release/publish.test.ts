// A whole release, to a Verdaccio of its own on loopback, and one solver installed from there.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { build } from 'vite';
import { freePorts, need, ROOT, until } from '#testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CHROMIUM, launchChromium } from '../src/browser';
import { copyOfCheckout, emptyProject, GIT_USER, LIBRARIES, manifestIn, PUBLISHED, run, scratch } from './workspace';

/** Installed only here, since it is larger than all the other tools together. */
const VERDACCIO = 'verdaccio@6.2.4';

const home = scratch();
let [server, address, checkout, published] = [];

const versions = () =>
  Object.fromEntries(PUBLISHED.map(({ name, folder }) => [name, manifestIn(`${checkout}/${folder}`).version]));

function changeFmm(name) {
  writeFileSync(`${checkout}/.changeset/${name}.md`, "---\n'@solvkit/fmm': patch\n---\n\nA quicker sum.\n");
  run(checkout, ['npm', 'run', 'release:version'], { env: GIT_USER });
}

beforeAll(async () => {
  const tools = emptyProject(`${home}/verdaccio`);
  run(tools, ['npm', 'install', '--ignore-scripts', VERDACCIO]);
  const [port] = await freePorts(1);
  address = `http://127.0.0.1:${port}/`;
  // With no uplinks, it asks no other registry.
  const open = { access: '$all', publish: '$all' };
  const config = { storage: './storage', max_body_size: '100mb', web: { enable: false }, packages: { '**': open } };
  writeFileSync(`${tools}/config.yaml`, JSON.stringify(config));
  const flags = ['--config', `${tools}/config.yaml`, '--listen', `127.0.0.1:${port}`];
  server = spawn(`${tools}/node_modules/.bin/verdaccio`, flags, { stdio: 'ignore' });
  await until(() => fetch(`${address}-/ping`).catch(() => false), 'Verdaccio');

  checkout = copyOfCheckout(`${home}/checkout`);
  run(checkout, ['npm', 'run', 'build']);
  changeFmm('first');
  published = versions();
  run(checkout, ['npm', 'run', 'build']);
  writeFileSync(`${home}/npmrc`, `registry=${address}\n${address.slice(5)}:_authToken=test\n`);
  const env = { npm_config_userconfig: `${home}/npmrc`, npm_config_registry: address, NPM_CONFIG_REGISTRY: address };
  expect(run(checkout, ['npm', 'config', 'get', 'registry', '--no-workspaces'], { env }).trim()).toBe(address);
  run(checkout, ['npm', 'run', 'release:publish'], { env: { ...env, ...GIT_USER } });
});

afterAll(async () => {
  if (server?.kill('SIGKILL')) await once(server, 'exit');
  rmSync(home, { recursive: true });
});

function projectWith(name) {
  const project = emptyProject(`${home}/uses-${name.split('/')[1]}`);
  run(project, ['npm', 'install', '--prefer-offline', `--@solvkit:registry=${address}`, name]);
  return project;
}

const exampleOf = (project, name) =>
  /^```js\n([^]*?)^```/m.exec(readFileSync(`${project}/node_modules/${name}/README.md`, 'utf8'))[1];
const promisedBy = (code) => [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);

test('every package is published, and a patch to one library bumps only it and the CLI', async () => {
  for (const { name } of PUBLISHED)
    expect((await (await fetch(address + name)).json())['dist-tags'], name).toEqual({ latest: published[name] });
  changeFmm('second');
  const bumped = Object.entries(versions()).filter(([name, version]) => version !== published[name]);
  expect(bumped.map(([name]) => name)).toEqual(['@solvkit/fmm', 'solvkit']);
});

test.each(LIBRARIES)('$name installs alone, and loads', ({ name, exports }) => {
  const imports = Object.keys(exports).map((path) => `await import('${name}${path.slice(1)}')`);
  const input = `console.log([${imports}].every((module) => Object.keys(module).length > 0));`;
  expect(run(projectWith(name), [process.execPath, '--input-type=module'], { input })).toBe('true\n');
});

test("one solver brings only what it needs, with types, and runs its README's example in Node and in a page", async (context) => {
  const name = '@solvkit/gauss-bonnet';
  const project = projectWith(name);
  expect(readdirSync(`${project}/node_modules/@solvkit`)).toEqual(['core', 'gauss-bonnet', 'geometry', 'parallel']);
  const code = exampleOf(project, name);
  for (const file of ['main.js', 'typed.ts']) writeFileSync(`${project}/${file}`, code);
  expect(run(project, [process.execPath, 'main.js']).trimEnd().split('\n')).toEqual(promisedBy(code));
  run(project, [`${ROOT}node_modules/.bin/tsc`, '--strict', '--noEmit', '--module', 'nodenext', 'typed.ts']);

  need(context, CHROMIUM);
  writeFileSync(
    `${project}/index.html`,
    '<link rel="icon" href="data:," /><script type="module" src="/main.js"></script>',
  );
  await build({ root: project, configFile: false, logLevel: 'error' });
  const site = createServer(({ url }, response) =>
    response
      .setHeader('content-type', url === '/' ? 'text/html' : 'text/javascript')
      .end(readFileSync(`${project}/dist${url === '/' ? '/index.html' : url}`)),
  ).listen(0, '127.0.0.1');
  const browser = await launchChromium();
  try {
    const [page, printed] = [await browser.newPage(), []];
    page
      .on('console', (message) => printed.push(message.text()))
      .on('pageerror', ({ message }) => printed.push(message));
    await page.goto(`http://127.0.0.1:${site.address().port}/`);
    await until(() => printed.length >= promisedBy(code).length, 'the page');
    expect(printed).toEqual(promisedBy(code));
  } finally {
    await browser.close();
    site.close();
  }
});
