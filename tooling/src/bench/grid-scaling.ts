import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { DECK_MEDIUM, toPqr } from '../peer-inputs';
import { openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

const SIZES = [1231, 10_000, 55_000];

export default {
  title: 'The time, memory and iterations of `fd` on ever more copies of a protein',
  about: `The spacing widens, up to 0.7 Å, when memory is short.`,
  needs: { [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? inCheckout('examples/1ubq.pqr'));
    if (!molecule.charges) return console.log('Skipped: these atoms have no charges.');
    const rows = SIZES.map((atoms) => {
      writeFileSync(join(setting.folder, 'atoms.pqr'), toPqr(tile(molecule, atoms)));
      const job = ['atoms.pqr', '-m', 'fd', ...DECK_MEDIUM, '--json'];
      const [run, twice] = race([solvkit('run', ...job), solvkit('run', ...job, '--threads', '2')], setting);
      const { grid, spacing, iterations } = JSON.parse(run.output).details;
      const nodes = (grid as string).split(' × ').reduce((product, count) => product * Number(count), 1);
      return [
        atoms,
        `${spacing.toFixed(2)} Å`,
        `${(nodes / 1e6).toFixed(1)} M`,
        iterations,
        seconds(run.seconds),
        megabytes(run),
        seconds(twice.seconds),
        ratio(run.seconds, twice.seconds),
      ];
    });
    printTable(['atoms', 'spacing', 'nodes', 'iterations', 'time', 'peak memory', 'two threads', 'speed-up'], rows);
  },
} satisfies Study;
