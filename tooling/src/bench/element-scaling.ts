import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { toPqr } from '../peer-inputs';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, megabytes, race, seconds, solvkit } from '../timing';

const SIZES = [1231, 3693, 10_000];
/** How much the cost of a node may grow over that range, for the growth to be called near linear. */
const NEAR_LINEAR = 1.5;

export default {
  title: 'The time and memory of `bem` on ever more copies of a protein',
  about: `Default settings in 0.15 M salt, on one thread. Separate copies have more surface than one protein of their size.`,
  needs: { [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? inCheckout('examples/1ubq.pqr'));
    if (!molecule.charges) return console.log('Skipped: these atoms have no charges.');
    const commands = SIZES.map((atoms) => {
      writeFileSync(join(setting.folder, `${atoms}.pqr`), toPqr(tile(molecule, atoms)));
      return solvkit('run', `${atoms}.pqr`, '-m', 'bem', '--ionic-strength', '0.15', '--json');
    });
    const runs = race(commands, setting).map((run) => ({
      ...run,
      ...(JSON.parse(run.output).details as { nodes: number; iterations: number }),
    }));
    printTable(
      ['atoms', 'nodes', 'iterations', 'time', 'peak memory'],
      runs.map((run, i) => [SIZES[i], run.nodes, run.iterations, seconds(run.seconds), megabytes(run)]),
    );
    const [first, last] = [runs[0], runs[runs.length - 1]];
    for (const [what, key] of [
      ['time', 'seconds'],
      ['memory', 'megabytes'],
    ] as const)
      target(
        `${what} for each node, the largest over the smallest`,
        last[key] / last.nodes / (first[key] / first.nodes),
        'at most',
        NEAR_LINEAR,
      );
  },
} satisfies Study;
