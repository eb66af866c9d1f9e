import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apbsDeck, DECK_MEDIUM, energyOf, toPqr } from '../peer-inputs';
import { openMolecule, percent, printTable, target } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, megabytes, race, seconds, solvkit } from '../timing';

/** In Å. */
const SPACINGS = [0.5, 0.42, 0.375];
const GOAL = 0.01;

const run = (method: string, ...flags: string[]) =>
  solvkit('run', 'atoms.pqr', '-m', method, ...DECK_MEDIUM, '--json', ...flags);

export default {
  title: 'The time that `bem` and APBS need for 1% of the polar energy, whole processes',
  about: `Ubiquitin in 0.15 M salt with an ion radius of 2 Å, on one thread. The time of \`bem\` includes the coarser mesh that
    gives its uncertainty. Errors are from \`fd\` on a 0.25 Å grid.`,
  needs: { apbs: 'apbs', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? inCheckout('examples/1ubq.pqr'));
    if (!molecule.charges) return console.log('Skipped: these atoms have no charges.');
    writeFileSync(join(setting.folder, 'atoms.pqr'), toPqr(molecule));
    const peers = SPACINGS.map((spacing, i) => {
      writeFileSync(join(setting.folder, `${i}.in`), apbsDeck('atoms.pqr', molecule, spacing));
      return [`APBS, ${spacing} Å`, ['apbs', `${i}.in`]] as const;
    });
    const jobs = [
      ['bem, default', run('bem')] as const,
      ['bem, 0.9 Å', run('bem', '--option', 'edgeLength=0.9')] as const,
      ...peers,
    ];
    const converged = energyOf(race([run('fd', '--option', 'spacing=0.25')], { ...setting, repeats: 1 })[0]).value;
    const runs = race(
      jobs.map(([, words]) => words),
      setting,
    );
    const errors = runs.map((one) => Math.abs(energyOf(one).value / converged - 1));
    printTable(
      [`${molecule.radii.length} atoms`, 'kcal/mol', 'error', 'time', 'peak memory'],
      runs.map((one, i) => [
        jobs[i][0],
        energyOf(one).value.toFixed(1),
        percent(errors[i]),
        seconds(one.seconds),
        megabytes(one),
      ]),
    );
    // If no grid is fine enough, the finest one's time is the least that APBS could need.
    const peer = runs.find((_, i) => i >= jobs.length - peers.length && errors[i] <= GOAL) ?? runs[runs.length - 1];
    target("bem's error by default, over 1%", errors[0] / GOAL, 'at most', 1);
    target("its time, over APBS's for 1%", runs[0].seconds / peer.seconds, 'at most', 1);
  },
} satisfies Study;
