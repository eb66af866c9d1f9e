import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { pdbToXyzr, toPdb } from '../peer-inputs';
import { openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

const METHODS = ['gauss-bonnet', 'power-diagram'];
const SIZES = [62_500, 125_000, 250_000, 500_000];

export default {
  title: 'the exact geometry of a tiled structure, as the atoms double',
  needs: { [FREESASA_DATA]: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`);
    for (const size of SIZES)
      writeFileSync(join(setting.folder, `${size}.xyzr`), pdbToXyzr(toPdb(tile(molecule, size))));
    for (const id of METHODS) {
      const runs = race(
        SIZES.map((size) => solvkit('run', `${size}.xyzr`, '-m', id, '--json')),
        setting,
      );
      const solves: number[] = runs.map(({ output }) => JSON.parse(output).seconds);
      printTable(
        [`${id}: atoms`, 'solve', 'growth', 'peak memory', 'growth'],
        runs.map((run, k) => [
          SIZES[k],
          seconds(solves[k]),
          k > 0 ? ratio(solves[k], solves[k - 1]) : '',
          megabytes(run),
          k > 0 ? ratio(run.megabytes, runs[k - 1].megabytes) : '',
        ]),
      );
    }
  },
} satisfies Study;
