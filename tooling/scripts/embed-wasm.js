// Compiles a package's assembly/kernels.ts, and writes it as base64 to src/generated/wasm.ts. There are two
// binaries, since a module must declare whether its memory is shared, and not every page may share memory.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const COMMON =
  '-O3 --noAssert --runtime stub --use abort= --enable simd --importMemory --initialMemory 1 --maximumMemory 65536';

/** TypeScript's grammar, which the linter holds to, allows no decorator on a function. There it is a comment. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline') : null;
}

async function compile(flags) {
  let binary;
  const args = ['assembly/kernels.ts', '--outFile', 'kernels.wasm', ...flags.split(' ')];
  const { error, stderr } = await asc.main(args, { readFile, writeFile: (_, contents) => void (binary = contents) });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

const binaries = {
  shared: await compile(`${COMMON} --enable threads --sharedMemory`),
  unshared: await compile(COMMON),
};
mkdirSync('src/generated', { recursive: true });
writeFileSync(
  'src/generated/wasm.ts',
  `// Compiled from assembly/kernels.ts.\nexport const binaries = ${JSON.stringify(binaries, null, 2)};\n`,
);
