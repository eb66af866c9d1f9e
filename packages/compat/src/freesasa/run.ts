import { parseProblem } from '@solvkit/core';
import type { Context, Registry } from '@solvkit/core';
import { parseRadiiConfig, RADIUS_SETS } from '@solvkit/forcefield';
import type { FreesasaSettings } from './arguments';
import { json, xml } from './nested-formats';
import { readSubjects } from './structures';
import { log, pdb, res, rsa, seq } from './text-formats';
import { buildTree } from './tree';
import type { Run, Tree } from './tree';

export interface FreesasaFiles {
  /** Fetches a file that the arguments name. Standard input is "-". */
  readFile(path: string): Promise<Uint8Array>;
  /** What the output says it was written by. */
  readonly program?: string;
}

const METHODS = {
  'lee-richards': { title: 'Lee & Richards', option: 'slices' },
  'shrake-rupley': { title: 'Shrake & Rupley', option: 'points' },
};

const each = (write: (tree: Tree) => string) => (trees: readonly Tree[]) => trees.map(write).join('');
const WRITERS = { log, res: each(res), seq: each(seq), pdb, rsa, json, xml };

/** What FreeSASA would print for these settings, with exact areas unless they name one of its two methods. */
export async function runFreesasa(
  registry: Registry,
  settings: FreesasaSettings,
  { readFile, program = 'solvkit' }: FreesasaFiles,
  context: Context = {},
): Promise<{ output: string; warnings: string[] }> {
  const { method, configFile, radii, probe, resolution } = settings;
  const set =
    configFile === undefined
      ? RADIUS_SETS[radii === 'naccess' ? radii : 'protor']
      : parseRadiiConfig(new TextDecoder().decode(await readFile(configFile)), configFile);
  const request = { method, quantities: ['atomAreas'], options: method && { [METHODS[method].option]: resolution } };
  const [trees, notes]: [Tree[], string[]] = [[], []];
  for (const file of settings.files) {
    const { subjects, warnings } = await readSubjects(
      await readFile(file),
      file === '-' ? 'stdin' : file,
      set,
      settings,
    );
    notes.push(...warnings);
    for (const subject of subjects) {
      const problem = parseProblem({ solute: { kind: 'molecule', probe } }, subject.molecule);
      const { quantities } = await registry.solve(problem, request, context);
      trees.push(buildTree(subject, quantities.atomAreas.value as Float64Array, settings));
    }
  }
  if (settings.formats.includes('rsa') && trees.length > 1)
    notes.push(`the rsa format holds only the first of the ${trees.length} results`);
  const run: Run = {
    ...settings,
    program,
    algorithm: method ? METHODS[method].title : 'Exact',
    resolution: method ? resolution : 0,
    classifier: set.name,
  };
  return { output: settings.formats.map((format) => WRITERS[format](trees, run)).join(''), warnings: notes };
}
