import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { CLI, folderWith, solvkit } from '#testing';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../../tooling/src/browser';

async function started(cli = CLI) {
  const site = await serve(cli);
  onTestFinished(site.close);
  return new URL(site.url);
}

/** Unlike `fetch`, this sends the path as it is written. */
async function statusOf({ port }, path, options = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port, path, ...options }).end(), 'response');
  response.resume();
  return response.statusCode;
}

test('the files of the published package serve the page, isolated for shared memory', async () => {
  const folder = folderWith({ 'package.json': '{ "type": "module" }' });
  cpSync(dirname(CLI), join(folder, 'dist'), { recursive: true });
  const url = await started(join(folder, 'dist/main.js'));
  expect(url.hostname).toBe('127.0.0.1');
  const page = await fetch(url);
  const script = await fetch(new URL(/src="([^"]+\.js)"/.exec(await page.text())[1], url));
  expect(script.headers.get('content-type')).toContain('text/javascript');
  for (const { headers } of [page, script]) {
    expect(headers.get('cross-origin-opener-policy')).toBe('same-origin');
    expect(headers.get('cross-origin-embedder-policy')).toBe('require-corp');
  }
});

test("nothing outside the page's folder is served, and nothing is taken in", async () => {
  const url = await started();
  for (const path of [
    '/main.js',
    '/../main.js',
    '/assets/../../main.js',
    '/%2e%2e/main.js',
    '/..%5cmain.js',
    '/assets/',
    '/%',
  ])
    expect([path, await statusOf(url, path)]).toEqual([path, 404]);
  expect(await statusOf(url, '/', { method: 'POST' })).toBe(405);
  expect(await statusOf(url, '/', { headers: { host: 'elsewhere.example' } })).toBe(403);
  expect(await statusOf(url, '/index.html?x=1', { method: 'HEAD' })).toBe(200);
});

test('a port that is taken, or is no port, is bad usage', async () => {
  const { port } = await started();
  expect(solvkit(['serve', '--port', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is in use'),
  });
  expect(solvkit(['serve', '--port', '70000'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--port must be'),
  });
});
