import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KILOJOULES_PER_KILOCALORIE } from '@solvkit/core';
import { apbsDeck, DECK_MEDIUM, toPqr } from '../peer-inputs';
import { openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';
import type { Run } from '../timing';

const energyOf = ({ output }: Run): { value: number; uncertainty: number } => JSON.parse(output).quantities.polarEnergy;

export default {
  title: 'the polar energy in 0.15 M salt beside APBS, whole processes',
  needs: { apbs: 'apbs', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? inCheckout('examples/1ubq.pqr'));
    if (!molecule.charges) return console.log('Skipped: these atoms have no charges.');
    writeFileSync(join(setting.folder, 'atoms.pqr'), toPqr(molecule));
    writeFileSync(join(setting.folder, 'deck.in'), apbsDeck('atoms.pqr', molecule));
    const fd = (...flags: string[]) => solvkit('run', 'atoms.pqr', '-m', 'fd', ...DECK_MEDIUM, '--json', ...flags);
    const converged = energyOf(race([fd('--option', 'spacing=0.18')], { ...setting, repeats: 1 })[0]);
    const [peer, one, two] = race([['apbs', 'deck.in'], fd(), fd('--threads', '2')], setting);
    const theirs = Number(/Global net ELEC energy = (\S+)/.exec(peer.output)?.[1]) / KILOJOULES_PER_KILOCALORIE;
    const row = (name: string, run: Run, value: number, uncertainty?: number) => [
      name,
      value.toFixed(1) + (uncertainty ? ` ± ${uncertainty.toFixed(1)}` : ''),
      percent(Math.abs(value / converged.value - 1)),
      seconds(run.seconds),
      ratio(run.seconds, peer.seconds),
      megabytes(run),
      ratio(run.megabytes, peer.megabytes),
    ];
    const ours = (name: string, run: Run) => row(name, run, energyOf(run).value, energyOf(run).uncertainty);
    printTable(
      [`${molecule.radii.length} atoms`, 'kcal/mol', 'error', 'time', 'ratio', 'peak memory', 'ratio'],
      [row('APBS, one thread', peer, theirs), ours('fd, one thread', one), ours('fd, two threads', two)],
    );
    console.log(
      `Errors are from fd on a 0.18 Å grid: ${converged.value.toFixed(1)} ± ${converged.uncertainty.toFixed(1)}.`,
    );
  },
} satisfies Study;
