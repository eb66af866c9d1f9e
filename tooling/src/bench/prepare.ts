import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable, target } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

/** Copies of a PDB file's polymer in a row, each ending its chains. */
function copiesOf(pdb: string, count: number): string {
  const lines = pdb.match(/^ATOM.*/gm) ?? [];
  const moved = (line: string, copy: number) =>
    `${line.slice(0, 30)}${(Number(line.slice(30, 38)) + 150 * copy).toFixed(3).padStart(8)}${line.slice(38)}\n`;
  return Array.from({ length: count }, (_, copy) => lines.map((line) => moved(line, copy)).join('')).join('');
}

const prepare = (name: string) => [...solvkit('prepare').slice(0, 3), name, '-o', 'ours.pqr'];

export default {
  title: 'Adding hydrogens and charges beside PDB2PQR, whole processes',
  about: `The structure is the polymer of 1A0Q, and copies of it.`,
  needs: { pdb2pqr: 'pdb2pqr', [FREESASA_DATA]: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const pdb = readFileSync(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`, 'utf8');
    const copies = [1, 4, 18];
    for (const count of copies) writeFileSync(join(setting.folder, `${count}.pdb`), copiesOf(pdb, count));
    const atoms = pdb.match(/^ATOM/gm)?.length ?? 0;
    const [peer, ...ours] = race(
      [['pdb2pqr', '--ff=AMBER', '1.pdb', 'theirs.pqr'], ...copies.map((count) => prepare(`${count}.pdb`))],
      setting,
    );
    printTable(
      ['', 'heavy atoms', 'time', 'ratio', 'peak memory'],
      [
        ['PDB2PQR', atoms, seconds(peer.seconds), '', megabytes(peer)],
        ...ours.map((run, k) => [
          'solvkit',
          copies[k] * atoms,
          seconds(run.seconds),
          k === 0 ? ratio(run.seconds, peer.seconds) : '',
          megabytes(run),
        ]),
      ],
    );
    target('the time over PDB2PQR', ours[0].seconds / peer.seconds, 'at most', 0.2);
  },
} satisfies Study;
