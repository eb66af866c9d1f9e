// The floors of docs/architecture.md, and the lint rule that holds them.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Package folders by floor, from the ground up. */
const FLOORS = [
  ['core'],
  ['numerics', 'parallel'],
  ['geometry', 'fmm'],
  ['power-diagram', 'gauss-bonnet', 'wos-monte-carlo', 'nonlocal-series', 'image-charges', 'io', 'forcefield'],
  ['surface'],
  ['fd-poisson', 'boundary-element', 'alpb', 'level-set'],
  ['analysis', 'batch', 'compat', 'charge-optim', 'simulate'],
  ['registry'],
  ['web'],
  ['cli'],
];

const floorOf = (name) => FLOORS.findIndex((names) => names.includes(name));

/** What is wrong with importing `source` from `file`, if anything. */
function fault(file, source) {
  const [group, own] = relative(ROOT, file).split(sep);
  if (floorOf(own) < 0) return `Give ${own} a floor in tooling/config/floors.js.`;
  if (source.startsWith('.')) {
    const leaves = relative(resolve(ROOT, group, own), resolve(dirname(file), source)).startsWith('..');
    return leaves ? 'Import another package by its name, not by a path.' : undefined;
  }
  if (source.startsWith('node:') && own !== 'cli' && own !== 'batch')
    return 'Libraries run in browsers too: no Node modules.';
  const [scope, name, ...subpath] = source === 'solvkit' ? ['@solvkit', 'cli'] : source.split('/');
  if (scope !== '@solvkit') return undefined;
  if (!['', 'method'].includes(subpath.join('/'))) return `Import ${name} through its index or its /method entry.`;
  const below = floorOf(name) >= 0 && floorOf(name) < floorOf(own);
  return below ? undefined : `${own} may import only from floors below its own, and ${name} is not on one.`;
}

export const floors = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' ? fault(context.filename, source.value) : undefined;
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      TSImportType: check,
    };
  },
};
