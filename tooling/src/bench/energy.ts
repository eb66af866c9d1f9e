import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apbsDeck, DECK_MEDIUM, energyOf, toPqr } from '../peer-inputs';
import { openMolecule, percent, printTable, target } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';
import type { Run } from '../timing';

/** In Å. The usual one comes first, and the one that gives APBS about 0.3% last. */
const SPACINGS = { apbs: [0.5, 1, 1 / 3], fd: [0.5, 0.35, 0.25] };

const fd = (...flags: string[]) => solvkit('run', 'atoms.pqr', '-m', 'fd', ...DECK_MEDIUM, '--json', ...flags);
const fdAt = (spacing: number, ...flags: string[]) => fd('--option', `spacing=${spacing}`, ...flags);

export default {
  title: 'The polar energy in 0.15 M salt beside APBS, whole processes',
  about: `Ubiquitin, with an ion radius of 2 Å, on one thread unless it says two. APBS makes its usual two focused solves (\`mg-auto\`,
    \`smol\`, \`spl2\`). No error is shown as smaller than the reference's uncertainty: which grid comes nearest then is chance.`,
  needs: { apbs: 'apbs', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? inCheckout('examples/1ubq.pqr'));
    if (!molecule.charges) return console.log('Skipped: these atoms have no charges.');
    writeFileSync(join(setting.folder, 'atoms.pqr'), toPqr(molecule));
    const apbsAt = (spacing: number, i: number) => {
      writeFileSync(join(setting.folder, `${i}.in`), apbsDeck('atoms.pqr', molecule, spacing));
      return [`APBS, ${spacing.toFixed(2)} Å`, ['apbs', `${i}.in`]] as const;
    };
    const jobs = [
      ...SPACINGS.apbs.map(apbsAt),
      ['fd, default', fd()] as const,
      ...SPACINGS.fd.map((spacing) => [`fd, ${spacing.toFixed(2)} Å`, fdAt(spacing)] as const),
      ['fd to 0.3%', fd('--option', 'tolerance=0.003')] as const,
      ['fd, default, two threads', fd('--threads', '2')] as const,
      ['fd, 0.25 Å, two threads', fdAt(0.25, '--threads', '2')] as const,
    ];
    const converged = energyOf(race([fdAt(0.15, '--threads', '2')], { ...setting, repeats: 1 })[0]);
    const runs = race(
      jobs.map(([, words]) => words),
      setting,
    );
    // A run that comes nearer to the reference than that is known does so by chance.
    const known = (converged.uncertainty ?? 0) / Math.abs(converged.value);
    const errorOf = (run: Run) => Math.max(known, Math.abs(energyOf(run).value / converged.value - 1));
    const row = (run: Run, i: number) => {
      const { value, uncertainty } = energyOf(run);
      const energy = value.toFixed(1) + (uncertainty ? ` ± ${uncertainty.toFixed(1)}` : '');
      const costs = [
        seconds(run.seconds),
        ratio(run.seconds, runs[0].seconds),
        megabytes(run),
        ratio(run.megabytes, runs[0].megabytes),
      ];
      return [jobs[i][0], energy, (errorOf(run) === known ? '≤ ' : '') + percent(errorOf(run)), ...costs];
    };
    printTable(
      [`${molecule.radii.length} atoms`, 'kcal/mol', 'error', 'time', 'ratio', 'peak memory', 'ratio'],
      runs.map(row),
    );
    console.log(
      `Errors are from fd on a 0.15 Å grid: ${converged.value.toFixed(1)} ± ${converged.uncertainty?.toFixed(1)}.`,
    );
    const [usual, , finest, ours, , , fine, refined, , twice] = runs;
    console.log();
    target("the default's time over that of APBS at 0.5 Å", ours.seconds / usual.seconds, 'at most', 0.25);
    target('its memory', ours.megabytes / usual.megabytes, 'at most', 0.5);
    target('the time to 0.3% over that of APBS at 0.33 Å', refined.seconds / finest.seconds, 'at most', 0.15);
    target('the speed-up of two threads at 0.25 Å', fine.seconds / twice.seconds, 'at least', 1.6);

    const curve = (label: string, some: Run[]) => {
      const sorted = some.toSorted((a, b) => a.seconds - b.seconds);
      return { label, x: sorted.map((run) => run.seconds), y: sorted.map((run) => 100 * errorOf(run)) };
    };
    const peers = SPACINGS.apbs.length;
    const series = [
      curve('solvkit fd, 0.6 to 0.25 Å', runs.slice(peers, peers + 1 + SPACINGS.fd.length)),
      curve('APBS, 1 to 0.33 Å', runs.slice(0, peers)),
    ];
    const axes = {
      x: { label: 'time of the whole process on one thread (s)', log: true },
      y: { label: 'error (%)', log: true },
    };
    setting.plot('error-against-time', { title: "Ubiquitin's polar energy in 0.15 M salt", ...axes, series });
  },
} satisfies Study;
