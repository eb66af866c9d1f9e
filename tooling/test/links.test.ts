import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '#testing';
import { expect, test } from 'vitest';

const inside = (folder) => readdirSync(ROOT + folder).map((name) => `${ROOT}${folder}/${name}`);
const PAGES = [
  ...inside('docs'),
  ...[ROOT, `${ROOT}examples`, ...inside('packages'), ...inside('apps')].map((folder) => join(folder, 'README.md')),
].filter((path) => path.endsWith('.md') && existsSync(path));

const anchorsIn = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link in the docs leads to a file, and to a heading in it', () => {
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(
      ([link, file, anchor]) => {
        const path = file ? join(dirname(page), file) : page;
        return existsSync(path) && (!anchor || anchorsIn(path).includes(anchor)) ? [] : [`${page} ${link}`];
      },
    ),
  );
  expect(broken).toEqual([]);
});
