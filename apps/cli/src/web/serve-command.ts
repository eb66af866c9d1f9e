import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { ComputationError, InputError } from '@solvkit/core';
import { print } from '../terminal';
import { USUAL_PORT } from './commands';
import { siteIn } from './site';

const LOOPBACK = '127.0.0.1';
/** The build puts the page beside the command's own files. */
const PAGE = fileURLToPath(new URL('./page', import.meta.url));

const REASONS: Record<string, string> = { EADDRINUSE: 'it is in use', EACCES: 'permission is denied' };

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new InputError(`cannot serve on port ${port}: ${REASONS[code] ?? message}; choose another with --port`, {
      cause,
    });
  }
}

export async function serveCommand({ port }: { port?: number }): Promise<void> {
  if (!existsSync(PAGE)) throw new ComputationError(`the page is missing from ${PAGE}; install or build solvkit again`);
  const server = createServer(siteIn(PAGE));
  if (port === undefined) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
  else await listen(server, port);
  print(`The page is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\nPress Ctrl-C to stop.`);
}
