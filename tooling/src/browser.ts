// The built page in Chromium, for its tests and its benchmark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, dirname, extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import type { Browser, Page } from 'playwright-core';

export const CHROMIUM = 'chromium';

export interface Site {
  readonly url: string;
  close(): void;
}

export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath = folders.map((folder) => join(folder, CHROMIUM)).find(existsSync);
  return chromium.launch({ executablePath, args: ['--disable-quic'] });
}

/** `solvkit serve` on a free port. */
export async function serve(cli: string): Promise<Site> {
  const server = spawn(process.execPath, [cli, 'serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [first] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const url = /http\S+/.exec(String(first))?.[0];
  if (!url) throw new Error('solvkit serve did not start');
  return { url, close: () => void server.kill() };
}

const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** The same files as a plain static host has them: in a folder of its site, and with no headers that isolate them. */
export async function hostStatically(cli: string): Promise<Site> {
  const server = createServer(async ({ url = '' }, response) => {
    const path = /^\/tools\/((?:assets\/[\w.-]+)?)$/.exec(url)?.[1];
    const content =
      path !== undefined && (await readFile(join(dirname(cli), 'page', path || 'index.html')).catch(() => false));
    if (content) response.writeHead(200, { 'Content-Type': TYPES[extname(url)] ?? 'text/html' }).end(content);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/tools/`, close: () => void server.close() };
}

type Upload = Parameters<Page['setInputFiles']>[1];

/** Chooses files by the first button that takes them: the one that opens an input. */
export const upload = (page: Page, files: Upload): Promise<void> =>
  page.locator('input[type=file]').first().setInputFiles(files);

/** Presses a button once it can be pressed, and gives the file that it saves. */
export async function download(page: Page, button: string): Promise<{ name: string; content: Buffer }> {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), content: await readFile(await file.path()) };
}
