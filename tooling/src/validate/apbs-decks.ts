import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { runApbsDeck } from '@solvkit/compat';
import { claim, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA } from '../system';

/** The last polar energy that APBS 3.4.1 prints for each deck, in kJ/mol. */
const DECKS = {
  'born/apbs-mol-auto': -229.774,
  'born/apbs-smol-auto': -229.012,
  'solv/apbs-mol': -354.164,
  'solv/apbs-smol': -353.663,
  'ionize/apbs-mol': -474.527,
  'FKBP/1d7h-dmso-mol': 15.008,
  'hca-bind/apbs-mol': -52.465,
  'pka-lig/apbs-mol-surf': 119.261,
  'pka-lig/apbs-mol-vdw': 8.084,
  'ion-protein/apbs-mol-pdiel2': 15.592,
  'point-pmf/complex-0_1': 18.308,
  'ion-pmf/ion-pmf': -1125.19,
};

export default {
  title: "APBS's example decks, in its discretisation and in fd's",
  about: `Each row has the last polar energy that a deck from Debian's \`apbs-data\` prints. The Born ion's exact energy is −228.61 kJ/mol.
    The last two decks differ by their physics as well: one has bare point charges, and the other a spline surface.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run() {
    const rows = [];
    let reproduced = true;
    for (const [name, published] of Object.entries(DECKS)) {
      const path = join(APBS_DATA, `${name}.in`);
      const options = { skipUnsupported: true, readFile: (file: string) => readFile(join(dirname(path), file)) };
      const energy = async (discretisation: 'apbs' | 'solvkit') =>
        (await runApbsDeck(await readFile(path, 'utf8'), { ...options, discretisation })).energies.at(-1) ?? NaN;
      const [theirs, ours] = [await energy('apbs'), await energy('solvkit')];
      reproduced &&= Math.abs(theirs - published) <= Math.max(0.5, 0.01 * Math.abs(published));
      rows.push([name, published, theirs.toFixed(3), ours.toFixed(1)]);
    }
    printTable(['deck, kJ/mol', 'APBS', '`apbs`', '`solvkit`'], rows);
    claim(reproduced, "in APBS's discretisation every deck is within 1% or 0.5 kJ/mol of APBS");
  },
} satisfies Study;
