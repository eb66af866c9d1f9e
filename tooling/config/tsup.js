// One build for every package. Entry points follow the manifest's `exports` and `bin`. tsup bundles
// devDependencies and leaves dependencies as imports, so the CLI, which has only the former, comes out whole.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const outputs = [
  ...Object.values(manifest.exports ?? {}).map((conditions) => conditions.default),
  ...Object.values(manifest.bin ?? {}),
];

// commander is CommonJS, and asks for Node's modules through `require`.
const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

export default {
  entry: outputs.map((output) => `src/${basename(output, '.js')}.ts`),
  format: 'esm',
  target: 'es2023',
  platform: manifest.exports ? 'browser' : 'node',
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  banner: manifest.bin ? { js: REQUIRE } : undefined,
};
