import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { AtomLabels } from '@solvkit/core';
import { writeMmcif, writePdb, writePqr } from '@solvkit/io';
import { tile } from '../balls';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA, inCheckout } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

/** Prints the seconds from a file's name to a problem, with nothing warmed up. */
const READ = `
import { readFileSync } from 'node:fs';
import { loadProblem } from '${pathToFileURL(inCheckout('apps/registry/dist/index.js'))}';
const start = performance.now();
await loadProblem(readFileSync(process.argv[1]));
console.log((performance.now() - start) / 1000);`;

function repeatLabels(labels: AtomLabels, atoms: number): AtomLabels {
  const repeat = <Value>(column: ArrayLike<Value>) =>
    Array.from({ length: atoms }, (_, atom) => column[atom % column.length]);
  return {
    names: repeat(labels.names),
    elements: repeat(labels.elements),
    residueNames: repeat(labels.residueNames),
    residueNumbers: Int32Array.from(repeat(labels.residueNumbers)),
    insertionCodes: repeat(labels.insertionCodes),
    chains: repeat(labels.chains),
  };
}

export default {
  title: 'Reading each format in a new process, beside the exact area on one thread',
  needs: { [FREESASA_DATA]: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`);
    const { positions, radii } = setting.file ? molecule : tile(molecule, 55_000);
    const atoms = { positions, radii, labels: molecule.labels && repeatLabels(molecule.labels, radii.length) };
    const row = (radius: number, atom: number) =>
      [...positions.subarray(3 * atom, 3 * atom + 3), radius].map((x) => x.toFixed(3)).join(' ');
    const files = {
      'a.cif.gz': gzipSync(writeMmcif(atoms)),
      'a.pdb': writePdb(atoms),
      'a.pqr': writePqr(atoms),
      'a.xyzr': Array.from(radii, row).join('\n'),
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(setting.folder, name), content);
    const names = [...Object.keys(files), ...(setting.file ? [setting.file] : [])];
    const reading = names.map((name) => [process.execPath, '--input-type=module', '-e', READ, name]);
    const [area, ...runs] = race([solvkit('run', 'a.xyzr', '-q', 'area', '--json'), ...reading], setting);
    const solve: number = JSON.parse(area.output).seconds;
    printTable(
      [`${radii.length} atoms`, 'time', 'of the area', 'peak memory'],
      [
        ['area', seconds(solve)],
        ...runs.map((run, k) => [
          names[k],
          seconds(Number(run.output)),
          ratio(Number(run.output), solve),
          megabytes(run),
        ]),
      ],
    );
    target('reading gzipped mmCIF over the area', Number(runs[0].output) / solve, 'at most', 1);
  },
} satisfies Study;
