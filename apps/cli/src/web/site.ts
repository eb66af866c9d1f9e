// Answers requests for the page's files, and for nothing else.
import { readdirSync, readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { extname, join } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};
const PLAIN_TEXT = 'text/plain; charset=utf-8';

const HEADERS = {
  // These two isolate the page, which browsers require before they let threads share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // The page has a stricter policy of its own. This one reaches its workers, where ndarray compiles its accessors.
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'unsafe-eval'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; worker-src 'self' blob:",
  'X-Content-Type-Options': 'nosniff',
};

/** A site elsewhere can point a name of its own at 127.0.0.1, but its requests then carry that name. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/** Each file under a folder, by its path in a URL. Links are not followed. */
function filesUnder(folder: string, path = ''): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Buffer][] => {
    const [file, own] = [join(folder, entry.name), `${path}/${entry.name}`];
    return entry.isDirectory() ? filesUnder(file, own) : entry.isFile() ? [[own, readFileSync(file)]] : [];
  });
}

/** The folder is read once, here. A request's path is only ever a key, and never reaches the file system. */
export function siteIn(folder: string): RequestListener {
  const files = new Map(filesUnder(folder));
  return ({ method, url = '/', headers }, response) => {
    const reply = (status: number, body: string | Buffer, more: Record<string, string> = {}) => {
      const length = Buffer.byteLength(body);
      response
        .writeHead(status, { ...HEADERS, 'Content-Type': PLAIN_TEXT, 'Content-Length': length, ...more })
        .end(body);
    };
    if (!LOCAL_HOST.test(headers.host ?? ''))
      return reply(403, 'This page is served to 127.0.0.1 and localhost only.\n');
    if (method !== 'GET' && method !== 'HEAD') return reply(405, 'Nothing can be sent here.\n', { Allow: 'GET, HEAD' });
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const content = files.get(path);
    if (!content) return reply(404, 'There is no such file.\n');
    return reply(200, content, {
      'Content-Type': TYPES[extname(path)] ?? PLAIN_TEXT,
      // An asset's name changes with its content.
      'Cache-Control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
    });
  };
}
