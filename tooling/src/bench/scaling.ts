import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { pdbToXyzr, toPdb } from '../peer-inputs';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

const METHODS = ['gauss-bonnet', 'power-diagram'];
const SIZES = [62_500, 250_000, 1_000_000];

export default {
  title: 'The exact geometry of a tiled structure, as the atoms quadruple, on one thread and on two',
  needs: { [FREESASA_DATA]: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`);
    for (const size of SIZES)
      writeFileSync(join(setting.folder, `${size}.xyzr`), pdbToXyzr(toPdb(tile(molecule, size))));
    const cases = METHODS.flatMap((id) => SIZES.map((size) => ({ id, size })));
    const runs = race(
      cases.flatMap(({ id, size }) =>
        ['1', '2'].map((threads) => solvkit('run', `${size}.xyzr`, '-m', id, '--threads', threads, '--json')),
      ),
      setting,
    );
    const solves: number[] = runs.map(({ output }) => JSON.parse(output).seconds);
    printTable(
      ['method', 'atoms', 'solve', 'per atom', 'peak memory', 'two threads', 'speed-up'],
      cases.map(({ id, size }, k) => {
        const [one, two] = solves.slice(2 * k);
        const perAtom = `${((1e6 * one) / size).toFixed(1)} µs`;
        return [id, size, seconds(one), perAtom, megabytes(runs[2 * k]), seconds(two), ratio(one, two)];
      }),
    );

    for (const [k, { id, size }] of cases.entries())
      if (size === 1e6)
        target(
          `the speed-up of two threads for \`${id}\` on a million atoms`,
          solves[2 * k] / solves[2 * k + 1],
          'at least',
          1.7,
        );
  },
} satisfies Study;
