import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { pdbToXyzr, toPdb } from '../peer-inputs';
import { openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

const METHODS = ['gauss-bonnet', 'power-diagram'];

export default {
  title: "per-atom areas beside FreeSASA's default, one thread each",
  needs: { freesasa: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`);
    const atoms = setting.file ? molecule : tile(molecule, 10_000);
    const pdb = toPdb(atoms);
    writeFileSync(join(setting.folder, 'atoms.pdb'), pdb);
    writeFileSync(join(setting.folder, 'atoms.xyzr'), pdbToXyzr(pdb));
    const freesasa = (...flags: string[]) => ['freesasa', '-O', '--n-threads=1', '--format=pdb', ...flags, 'atoms.pdb'];
    // With one test point per atom FreeSASA does little but read and write. What its default adds is its solve.
    const [peer, reading, ...ours] = race(
      [
        freesasa(),
        freesasa('-S', '-n', '1'),
        ...METHODS.map((id) => solvkit('run', 'atoms.xyzr', '-m', id, '-q', 'atomAreas', '--json')),
      ],
      setting,
    );
    const results = ours.map(({ output }) => JSON.parse(output));
    const exact: number[][] = results.map(({ quantities }) => quantities.atomAreas.value);
    const error = (areas: number[], truth: number[]) =>
      `${areas.reduce((most, area, i) => Math.max(most, Math.abs(area - truth[i])), 0).toPrecision(2)} Å²`;
    const sampled = (peer.output.match(/^ATOM.*/gm) ?? []).map((line) => Number(line.slice(60, 66)));
    const solve = peer.seconds - reading.seconds;
    printTable(
      [`${atoms.radii.length} atoms`, 'solve', 'ratio', 'process', 'ratio', 'worst atom', 'peak memory'],
      [
        ['FreeSASA', seconds(solve), '', seconds(peer.seconds), '', error(sampled, exact[0]), megabytes(peer)],
        ...ours.map((run, k) => [
          METHODS[k],
          seconds(results[k].seconds),
          ratio(results[k].seconds, solve),
          seconds(run.seconds),
          ratio(run.seconds, peer.seconds),
          error(exact[k], exact[1 - k]),
          megabytes(run),
        ]),
      ],
    );
  },
} satisfies Study;
