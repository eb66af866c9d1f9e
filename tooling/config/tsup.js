// One build for every package. Entry points follow the manifest's `exports` and `bin`. tsup bundles
// devDependencies and leaves dependencies as imports, so the CLI, which has only the former, comes out whole.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const outputs = [
  ...Object.values(manifest.exports ?? {}).map((conditions) => conditions.default),
  ...Object.values(manifest.bin ?? {}),
];

// A worker is a program of its own, which the code finds beside itself as ./NAME-worker.js.
const workers = readdirSync('src').filter((name) => name.endsWith('-worker.ts'));

// commander is CommonJS, and asks for Node's modules through `require`.
const REQUIRE = "import { createRequire as $require } from 'node:module'; const require = $require(import.meta.url);";

export default {
  entry: [...outputs.map((output) => `${basename(output, '.js')}.ts`), ...workers].map((name) => `src/${name}`),
  format: 'esm',
  target: 'es2023',
  platform: manifest.exports ? 'browser' : 'node',
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  banner: manifest.bin ? { js: REQUIRE } : undefined,
};
