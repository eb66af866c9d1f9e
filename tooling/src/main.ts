// npm run bench|validate -- [STUDY…] [FILE] [--repeats N]
// A study is a module in bench/ or validate/, and is found by its file's name.
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Study } from './study';
import { howToGet, isInstalled } from './system';

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { repeats: { type: 'string', default: '3' } },
  });
  const [kind, ...words] = positionals;
  const home = new URL(`./${kind}/`, import.meta.url);
  const known = readdirSync(home).map((name) => basename(name, '.js'));
  const named = words.filter((word) => known.includes(word));
  const files = words.filter((word) => !known.includes(word)).map((word) => resolve(process.env.INIT_CWD ?? '.', word));
  const stranger = files.find((path) => !existsSync(path));
  if (stranger) throw new Error(`${stranger} is neither a file nor one of ${known.join(', ')}`);
  const repeats = Number(values.repeats);
  if (!(Number.isInteger(repeats) && repeats >= 1)) throw new Error('--repeats must be a whole number of at least 1');

  console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.version}`);
  for (const name of named.length > 0 ? named : known) {
    const { default: study }: { default: Study } = await import(new URL(`${name}.js`, home).href);
    console.log(`\n## ${name}: ${study.title}\n`);
    const missing = Object.entries(study.needs ?? {}).filter(([program]) => !isInstalled(program));
    for (const [program, debianPackage] of missing) console.log(`Skipped: ${howToGet(program, debianPackage)}`);
    if (missing.length > 0) continue;
    for (const file of files.length > 0 ? files : [undefined]) {
      const folder = mkdtempSync(join(tmpdir(), 'solvkit-'));
      try {
        await study.run({ file, folder, repeats });
      } finally {
        rmSync(folder, { recursive: true });
      }
    }
  }
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
