import { join } from 'node:path';
import type { MoleculeSolute } from '@solvkit/core';
import { solvePolarEnergy } from '@solvkit/fd-poisson';
import type { MediumOptions } from '@solvkit/fd-poisson';
import { Random } from '@solvkit/numerics';
import { randomTurn } from '../balls';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA, inCheckout } from '../system';

const MOLECULES = [
  'solv/methanol.pqr',
  'ionize/acetate.pqr',
  'hca-bind/acet.pqr',
  'pka-lig/bx6_7_lig_apbs.pqr',
  'ion-protein/small491.pqr',
  'FKBP/1d7h-min.pqr',
];
const SALT = { ionicStrength: 0.15, ionRadius: 2 };
const TURNS = 6;
const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);

/** Turning a molecule also moves its box, and so shifts it against the grid. */
function turned(molecule: MoleculeSolute, random: Random): MoleculeSolute {
  const turn = randomTurn(random);
  const rows = Array.from(molecule.radii, (_, atom) => turn([...molecule.positions.subarray(3 * atom, 3 * atom + 3)]));
  return { ...molecule, positions: Float64Array.from(rows.flat()) };
}

async function survey(molecule: MoleculeSolute, random: Random, turns: number) {
  const results = [];
  for (let turn = 0; turn < turns; turn++)
    results.push(await solvePolarEnergy(turned(molecule, random), SALT, { spacing: 0.5 }));
  const fine = await solvePolarEnergy(molecule, SALT, { spacing: molecule.radii.length < 100 ? 0.1 : 0.18 });
  const energies = results.map(({ polarEnergy }) => polarEnergy);
  const mean = energies.reduce((a, b) => a + b) / turns;
  return {
    converged: fine.polarEnergy,
    error: rms(energies.map((energy) => energy - fine.polarEnergy)),
    uncertainty: rms(results.map(({ uncertainty }) => uncertainty)),
    spread: rms(energies.map((energy) => energy - mean)) * Math.sqrt(turns / (turns - 1)),
  };
}

async function effect(molecule: MoleculeSolute, from: MediumOptions, to: MediumOptions): Promise<number> {
  return (await solvePolarEnergy(molecule, to)).polarEnergy - (await solvePolarEnergy(molecule, from)).polarEnergy;
}

export default {
  title: 'The error, uncertainty and spread of `fd` over molecules at 0.5 Å, and the small effects of the medium',
  about: `Each molecule is turned at random, in 0.15 M salt, and compared with a grid of 0.18 Å or finer. All but ubiquitin are from
    Debian's \`apbs-data\`. The spread is the standard deviation.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run({ file }) {
    const random = new Random(1);
    const ubiquitin = await openMolecule(inCheckout('examples/1ubq.pqr'));
    const protein = await survey(ubiquitin, random, 2 * TURNS);
    const surveys = [{ name: 'ubiquitin', ...protein }];
    for (const name of MOLECULES)
      surveys.push({ name, ...(await survey(await openMolecule(join(APBS_DATA, name)), random, TURNS)) });
    printTable(
      ['molecule', 'kcal/mol', 'rms error', 'share', 'rms uncertainty', 'spread'],
      surveys.map(({ name, converged, error, uncertainty, spread }) => [
        name,
        converged.toFixed(2),
        error.toPrecision(2),
        percent(-error / converged),
        uncertainty.toPrecision(2),
        spread.toPrecision(2),
      ]),
    );
    const within = surveys.filter(({ error, uncertainty }) => error < 3 * uncertainty && uncertainty < 3 * error);
    claim(
      within.length >= 0.8 * surveys.length,
      `the uncertainty is within a factor of three of the error for ${within.length} of ${surveys.length}`,
    );
    claim(protein.spread < 0.5, "ubiquitin's spread under turns and shifts is below 0.5 kcal/mol");
    const salt = await effect(ubiquitin, {}, SALT);
    claim(
      Math.abs(salt / -0.98 - 1) < 0.15,
      `0.15 M salt changes ubiquitin's energy by ${salt.toFixed(2)} kcal/mol, within 15% of −0.98`,
    );
    if (!file) return;
    const nonlinear = await effect(await openMolecule(file), SALT, { ...SALT, equation: 'nonlinear' });
    console.log(`The nonlinear equation changes the energy of ${file} by ${nonlinear.toFixed(2)} kcal/mol.`);
  },
} satisfies Study;
