import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apbsDeck, toPqr } from '../peer-inputs';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';

export default {
  title: 'The polar energy to 0.5% by walks, beside APBS, whole processes on one thread',
  about: `The molecule is ubiquitin. Walks take its van der Waals surface, and APBS its usual deck.`,
  needs: { apbs: 'apbs', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? inCheckout('examples/1ubq.pqr'));
    if (!molecule.charges) return console.log('Skipped: these atoms have no charges.');
    writeFileSync(join(setting.folder, 'atoms.pqr'), toPqr(molecule));
    writeFileSync(join(setting.folder, 'deck.in'), apbsDeck('atoms.pqr', molecule));
    const flags = ['atoms.pqr', '-m', 'wos', '--surface', 'vdw', '--option', 'tolerance=0.005', '--json'];
    const [peer, salty, fresh, curve] = race(
      [
        ['apbs', 'deck.in'],
        solvkit('run', ...flags, '--ionic-strength', '0.15'),
        solvkit('run', ...flags),
        solvkit('salt', ...flags),
      ],
      setting,
    );
    printTable(
      [`${molecule.radii.length} atoms`, 'time', 'ratio', 'peak memory'],
      [
        ['APBS, 0.15 M', seconds(peer.seconds), '', megabytes(peer)],
        ['wos, 0.15 M', seconds(salty.seconds), `${ratio(salty.seconds, peer.seconds)} APBS`, megabytes(salty)],
        ['wos, no salt', seconds(fresh.seconds), `${ratio(fresh.seconds, peer.seconds)} APBS`, megabytes(fresh)],
        [
          'wos, 14 concentrations from 0 to 1 M',
          seconds(curve.seconds),
          `${ratio(curve.seconds, fresh.seconds)} no salt`,
          megabytes(curve),
        ],
      ],
    );

    target('the time in salt over APBS', salty.seconds / peer.seconds, 'at most', 1);
    target('the time without salt over APBS', fresh.seconds / peer.seconds, 'at most', 1);
    target('14 concentrations over zero salt alone', curve.seconds / fresh.seconds, 'at most', 1.5);
  },
} satisfies Study;
