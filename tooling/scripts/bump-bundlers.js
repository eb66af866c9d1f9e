// The CLI bundles its packages as devDependencies, whose changes changesets does not pass on. This adds the changeset.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const pending = readdirSync('.changeset')
  .filter((name) => name.endsWith('.md'))
  .map((name) => readFileSync(`.changeset/${name}`, 'utf8').split('---'))
  .map(([, head = '', ...text]) => ({ head, text: text.join('---').trim() }));

// Every library is in the bundle. A change to one is a patch of the CLI, unless its changeset says otherwise.
const unseen = pending.filter(({ head }) => head.includes('@solvkit/') && !/^['"]?solvkit['"]?:/m.test(head));
unseen.forEach(({ text }, k) => writeFileSync(`.changeset/bundled-${k}.md`, `---\n'solvkit': patch\n---\n\n${text}\n`));
