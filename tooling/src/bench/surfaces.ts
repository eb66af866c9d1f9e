import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { MSMS_SOURCE } from '../msms';
import { pdbToXyzr, toPdb } from '../peer-inputs';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

const measure = (file: string) => solvkit('run', file, '-q', 'excludedArea,excludedVolume', '--json');
const mesh = (file: string) => solvkit('surface', file, '--edge-length', '0.96', '-o', 'ours.vert', '--json');

export default {
  title: 'The excluded surface beside MSMS with all components, and as the atoms quadruple',
  about: `Whole processes on one thread, on 1A0Q tiled. MSMS comes from \`micromamba install -c conda-forge msms\`.`,
  needs: { [FREESASA_DATA]: 'freesasa', [GNU_TIME]: 'time', msms: MSMS_SOURCE },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`);
    for (const size of [10_000, 40_000])
      writeFileSync(join(setting.folder, `${size}.xyzr`), pdbToXyzr(toPdb(tile(molecule, size))));
    const msms = ['msms', '-if', '10000.xyzr', '-probe_radius', '1.4', '-all_components'];
    const [peer, ...runs] = race(
      [msms, ...['10000.xyzr', '40000.xyzr'].flatMap((file) => [measure(file), mesh(file)])],
      setting,
    );
    const [exact, meshed] = runs.map(({ output }) => JSON.parse(output));
    const density = (meshed.vertices / exact.quantities.excludedArea.value).toFixed(2);
    printTable(
      ['task', '10,000 atoms', "over MSMS's area and volume", 'peak memory', '40,000 atoms', 'growth'],
      [
        ['MSMS: area and volume', seconds(peer.seconds), '', megabytes(peer)],
        ...['area and volume', `mesh of ${density} vertices per Å², written`].map((task, k) => {
          const [small, large] = [runs[k].seconds, runs[k + 2].seconds];
          return [
            task,
            seconds(small),
            ratio(small, peer.seconds),
            megabytes(runs[k]),
            seconds(large),
            ratio(large, small),
          ];
        }),
      ],
    );

    target('area and volume over MSMS', runs[0].seconds / peer.seconds, 'at most', 1);
    target('the mesh over MSMS', runs[1].seconds / peer.seconds, 'at most', 2);
  },
} satisfies Study;
