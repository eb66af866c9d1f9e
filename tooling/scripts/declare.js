// Type-checks a library and writes its declarations. Their relative imports get the endings that Node's rules need.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

rmSync('types', { recursive: true, force: true });
try {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
for (const name of readdirSync('types', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
  const path = join('types', name);
  const ending = (target) => (existsSync(join(dirname(path), `${target}.d.ts`)) ? '.js' : '/index.js');
  const text = readFileSync(path, 'utf8').replace(
    /(?<=(?:from |import\()['"])\.[^'"]*/g,
    (target) => target + ending(target),
  );
  writeFileSync(path, text);
}
