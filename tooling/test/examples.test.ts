// Runs each `js` block of the READMEs and docs on the built packages. A comment after console.log is what it prints.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { ROOT } from '#testing';
import { expect, test } from 'vitest';

const inside = (folder) => readdirSync(ROOT + folder).map((name) => `${folder}/${name}`);
const packages = ['packages', 'apps'].flatMap(inside).filter((folder) => existsSync(`${ROOT}${folder}/package.json`));
const pages = [
  'README.md',
  ...packages.map((folder) => `${folder}/README.md`),
  ...inside('docs').filter((name) => name.endsWith('.md')),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(ROOT + page, 'utf8').matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => [page, code]),
);

test.each(examples)('the example in %s prints what it says', (_, code) => {
  const output = execFileSync(process.execPath, ['--input-type=module'], {
    cwd: ROOT,
    input: code,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
  expect(output.trimEnd().split('\n')).toEqual(
    [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line),
  );
});
