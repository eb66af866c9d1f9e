// npm run bench|validate -- [STUDY…] [FILE] [--repeats N]
// A study is a module in bench/ or validate/, found by its file's name. It prints Markdown, which --write keeps.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { format, parseArgs } from 'node:util';
import { writePlot } from '@solvkit/io';
import { writeSection } from './pages';
import type { Kind } from './pages';
import type { Setting, Study } from './study';
import { howToGet, inCheckout, isInstalled } from './system';

const MACHINE = `${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;

/** What `work` prints, which is shown as well. */
async function printedBy(work: () => Promise<void>): Promise<string> {
  const [{ log }, lines] = [console, [] as string[]];
  console.log = (...words) => {
    lines.push(format(...words));
    log(...words);
  };
  await work().finally(() => (console.log = log));
  // A list of outcomes stands apart from what follows it.
  return lines.join('\n').replace(/^(- .*\n)(?=[^-\n])/gm, '$1\n');
}

async function runStudy(study: Study, setting: Omit<Setting, 'folder' | 'plot'>, write: boolean): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'solvkit-'));
  const plot: Setting['plot'] = (name, content) => {
    if (!write) return;
    mkdirSync(inCheckout('docs/plots'), { recursive: true });
    writeFileSync(inCheckout(`docs/plots/${name}.svg`), writePlot(content));
    console.log(`\n![${content.title}](plots/${name}.svg)\n`);
  };
  await study.run({ ...setting, folder, plot }).finally(() => rmSync(folder, { recursive: true }));
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { repeats: { type: 'string', default: '3' }, write: { type: 'boolean', default: false } },
  });
  const [kind, ...words] = positionals as [Kind, ...string[]];
  const home = new URL(`./${kind}/`, import.meta.url);
  const known = readdirSync(home).map((name) => basename(name, '.js'));
  const named = words.filter((word) => known.includes(word));
  const files = words.filter((word) => !known.includes(word)).map((word) => resolve(process.env.INIT_CWD ?? '.', word));
  const stranger = files.find((path) => !existsSync(path));
  if (stranger) throw new Error(`${stranger} is neither a file nor one of ${known.join(', ')}`);
  const [repeats, write] = [Number(values.repeats), values.write && files.length === 0];
  if (!(Number.isInteger(repeats) && repeats >= 1)) throw new Error('--repeats must be a whole number of at least 1');

  console.log(MACHINE);
  for (const name of named.length > 0 ? named : known) {
    const { default: study }: { default: Study } = await import(new URL(`${name}.js`, home).href);
    const opening = [`## ${name}`, `${study.title}.`, study.about?.replace(/\n +/g, '\n')].filter(Boolean).join('\n\n');
    console.log(`\n${opening}\n`);
    const missing = Object.entries(study.needs ?? {}).filter(([program]) => !isInstalled(program));
    for (const [program, debianPackage] of missing) console.log(`Skipped: ${howToGet(program, debianPackage)}`);
    if (missing.length > 0) continue;
    const printed = await printedBy(async () => {
      for (const file of files.length > 0 ? files : [undefined]) await runStudy(study, { file, repeats }, write);
    });
    const command = `npm run ${kind} -- ${name}${repeats === 3 ? '' : ` --repeats ${repeats}`}`;
    if (write)
      await writeSection(kind, `${opening}\n\n${printed}\n\nBy \`${command}\`, on ${MACHINE}.\n`, known.sort());
  }
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
