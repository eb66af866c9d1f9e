import { basename } from 'node:path';
import { parseProblem } from '@solvkit/core';
import type { Result } from '@solvkit/core';
import { solve } from '@solvkit/registry';
import { claim, openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA } from '../system';

const MOLECULES = ['solv/methanol.pqr', 'hca-bind/acet.pqr', 'pka-lig/bx6_7_lig_apbs.pqr', 'ion-protein/small491.pqr'];
const SEEDS = 200;

const energyOf = ({ quantities: { polarEnergy } }: Result) =>
  [polarEnergy.value, polarEnergy.uncertainty ?? 0] as number[];

export default {
  title: "Walks against Kirkwood's series and against refined grids",
  needs: { [APBS_DATA]: 'apbs-data' },
  async run({ file }) {
    const sphere = parseProblem({ solute: { kind: 'cavity', semiAxes: [10, 10, 10], charges: [[4.8, 0, 6.4, 1]] } });
    const [exact] = energyOf(await solve(sphere, { method: 'kirkwood' }));
    let covered = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const [value, error] = energyOf(await solve(sphere, { method: 'wos', options: { seed, tolerance: 0.002 } }));
      covered += Number(Math.abs(value - exact) < 2 * error);
    }
    claim(
      Math.abs(covered - 190) <= 8,
      `for a charge at 0.8 of a sphere's radius, ${covered} of ${SEEDS} seeds are within two standard errors`,
    );

    const rows = [];
    for (const path of file ? [file] : MOLECULES.map((name) => `${APBS_DATA}/${name}`)) {
      const { positions, radii, charges } = await openMolecule(path);
      const problem = parseProblem(
        { solute: { kind: 'molecule', surface: 'vdw' }, medium: { ionicStrength: 0.15 } },
        { positions, radii, charges },
      );
      const [walks, grid] = [
        energyOf(await solve(problem, { method: 'wos', options: { tolerance: 0.002 } })),
        energyOf(await solve(problem, { method: 'fd', options: { tolerance: 0.005 } })),
      ];
      const apart = Math.abs(walks[0] - grid[0]) / Math.hypot(walks[1], grid[1]);
      rows.push({
        apart,
        cells: [
          basename(path),
          radii.length,
          ...[walks, grid].map(([value, error]) => `${value.toFixed(3)} ± ${error.toFixed(3)}`),
          apart.toFixed(1),
        ],
      });
    }
    console.log();
    printTable(
      ['van der Waals surface, 0.15 M', 'atoms', 'wos (kcal/mol)', 'fd', 'errors apart'],
      rows.map(({ cells }) => cells),
    );
    claim(
      rows.every(({ apart }) => apart < 3),
      'walks and grids agree within three errors',
    );
  },
} satisfies Study;
