import { execFileSync } from 'node:child_process';
import { copyFileSync, linkSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { extname, join } from 'node:path';
import { printTable, target } from '../study';
import type { Setting, Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

const CORES = availableParallelism();
const MOST_LINKS = 10_000;

/** A folder of `count` files, which take these structures in turn. */
function fill({ folder }: Setting, name: string, structures: readonly string[], count: number): string {
  const pathOf = (k: number) => {
    const group = join(folder, name, String(Math.floor(k / 1000)));
    mkdirSync(group, { recursive: true });
    return join(group, k + extname(structures[k % structures.length]));
  };
  for (let k = 0; k < count; k++) {
    const first = k - (k % (MOST_LINKS * structures.length)) + (k % structures.length);
    if (k === first) copyFileSync(structures[k % structures.length], pathOf(k));
    else linkSync(pathOf(first), pathOf(k));
  }
  return name;
}

/** A batch that starts anew each time. */
const batch = (input: string, ...flags: string[]) => [
  ...['sh', '-c', 'rm -f out.jsonl; exec "$@"', 'sh'],
  ...solvkit('batch', input, '--threads', String(CORES), '-o', 'out.jsonl', ...flags),
];

function rates(setting: Setting, protein: string): void {
  const jobs = [
    ['area', 400, '-q', 'area'],
    ['areas by residue', 400, '--by', 'residue'],
    ['excluded area and volume', 60, '-q', 'excludedArea,excludedVolume'],
    ['preparation and `alpb`', 20, '-m', 'alpb', '-q', 'polarEnergy'],
    ['preparation and `fd`', 8, '-m', 'fd', '-q', 'polarEnergy'],
  ] as const;
  const rows = jobs.map(([name, count, ...flags], k) => {
    const [run] = race([batch(fill(setting, `rate${k}`, [protein], count), ...flags)], { ...setting, repeats: 1 });
    const [each, bytes] = [(run.seconds * CORES) / count, statSync(join(setting.folder, 'out.jsonl')).size / count];
    return [name, count, seconds(each), Number(((1e6 * each) / 3600).toPrecision(2)), `${(bytes / 1e3).toFixed(1)} GB`];
  });
  const { atoms } = JSON.parse(readFileSync(join(setting.folder, 'out.jsonl'), 'utf8').split('\n')[0]);
  printTable([`${atoms} atoms, once prepared`, 'measured on', 'a core, each', 'core-hours a million', 'output'], rows);
}

export default {
  title: 'Many files on every core, beside FreeSASA under xargs',
  about: `The 1,000 files are 1UBQ and 1A0Q in turn, and FreeSASA runs its default, which is not exact. The rates are of whole runs on
    copies of 1A0Q, start-up included.`,
  needs: { freesasa: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const [small, large] = ['1ubq', '1a0q'].map((name) => `${FREESASA_DATA}/${name}.pdb`);
    fill(setting, 'proteins', setting.file ? [setting.file] : [small, large], 1000);
    const peer = `find proteins -type f -print0 | xargs -0 -n 1 -P ${CORES} freesasa --n-threads=1 >/dev/null 2>&1`;
    const [theirs, ours] = race([['sh', '-c', peer], batch('proteins', '-q', 'area')], setting);
    printTable(
      [`areas of 1,000 files, ${CORES} cores`, 'time', 'ratio'],
      [
        ['FreeSASA under xargs', seconds(theirs.seconds), ''],
        ['solvkit batch, exact', seconds(ours.seconds), ratio(ours.seconds, theirs.seconds)],
      ],
    );

    target('the time over FreeSASA', ours.seconds / theirs.seconds, 'at most', 0.4);

    const tiny = join(setting.folder, 'tiny.xyzr');
    writeFileSync(tiny, '0 0 0 1.5\n2 0 0 1.5\n');
    const growth = [10_000, 100_000].map((count) => {
      const [run] = race([batch(fill(setting, `n${count}`, [tiny], count), '-q', 'area')], { ...setting, repeats: 1 });
      return [count, seconds(run.seconds), megabytes(run)];
    });
    printTable(['inputs of two atoms', 'time', 'peak memory of the largest process'], growth);

    // Without its ligand, which has no charges.
    const protein = join(setting.folder, 'protein.pdb');
    if (!setting.file) writeFileSync(protein, execFileSync('grep', ['-v', '^HETATM', large]));
    rates(setting, setting.file ?? protein);
  },
} satisfies Study;
