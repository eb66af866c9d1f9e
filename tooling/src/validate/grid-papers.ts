import { COULOMB, GAS_CONSTANT, parseProblem } from '@solvkit/core';
import type { MoleculeSolute } from '@solvkit/core';
import { solvePolarEnergy, solveQuantities } from '@solvkit/fd-poisson';
import type { GridOptions } from '@solvkit/fd-poisson';
import { solve } from '@solvkit/registry';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';

/** Zhou et al. (1996), table I: spacing, then the mean deviation of source-free, uniform and fractional charging. */
const TABLE = [
  [1, -5.9, -8.62, -6.91],
  [1 / 2, -2.81, -3.47, -2.89],
  [1 / 3, -1.56, -1.87, -1.59],
  [1 / 4, -1.06, -1.25, -1.09],
  [1 / 5, -0.87, -1.0, -0.9],
  [1 / 6, -0.62, -0.75, -0.67],
];
/** Where they put the ion, in spacings from a node. */
const PLACES = [
  [0, 0, 0],
  [1 / 3, 0, 0],
  [1 / 3, 1 / 3, 0],
  [1 / 3, 1 / 3, 1 / 3],
  [1 / 2, 1 / 2, 1 / 2],
  [1 / 3.14, 1 / 1.59, 1 / 6.26],
];
const SCHEMES: GridOptions[] = [
  { formulation: 'source-free', edges: 'midpoint' },
  { formulation: 'classical', charging: 'uniform', edges: 'midpoint' },
  { formulation: 'classical', edges: 'midpoint' },
  {},
];

/** A unit charge's energy less Born's, in kcal/mol, on a grid with a node at the origin. */
async function bornError(place: number[], radius: number, medium: object, spacing: number, options: GridOptions) {
  const problem = parseProblem({
    solute: { kind: 'molecule', atoms: [[...place.map((x) => x * spacing), radius, 1]] },
    medium,
  });
  const half = (Math.ceil(radius / spacing) + 1.999) * spacing;
  const cover = { min: [-half, -half, -half], max: [half, half, half] } as const;
  const solute = problem.solute as MoleculeSolute;
  const { quantities } = await solveQuantities({ ...problem, solute, cover }, ['polarEnergy'], { ...options, spacing });
  const { soluteDielectric, solventDielectric } = problem.medium;
  return (
    (quantities.polarEnergy.value as number) - (COULOMB * (1 / solventDielectric - 1 / soluteDielectric)) / (2 * radius)
  );
}

async function zhouBornIon(): Promise<void> {
  const rows = [];
  let near = true;
  for (const [spacing, ...published] of TABLE) {
    const means = [];
    for (const options of SCHEMES) {
      let sum = 0;
      for (const place of PLACES)
        sum += await bornError(place, 2, { soluteDielectric: 1, solventDielectric: 78 }, spacing, options);
      means.push(sum / PLACES.length);
    }
    near &&= spacing > 0.5 || means.slice(0, 3).every((mean, i) => Math.abs(mean / published[i] - 1) < 0.25);
    rows.push([
      spacing.toFixed(2),
      ...means.map((mean, i) => mean.toFixed(2) + (i < 3 ? ` (${published[i].toFixed(2)})` : '')),
    ]);
  }
  printTable(['spacing (Å)', 'source-free', 'uniform', 'fractional', 'default'], rows);
  claim(near, "from 0.5 Å down, the Born ion's errors with midpoint edges are within 25% of table I of Zhou et al.");
}

/** Their figures 1 and 2: a charge, and a radial and a tangential pair, under a sphere of 10 Å on a 0.625 Å grid. */
async function zhouSphere(): Promise<void> {
  const rows = [];
  for (const depth of [1, 2, 3, 5]) {
    const x = 10 - depth;
    const sources = [
      [[x, 0, 0, 1]],
      [
        [x, 0, 0, 1],
        [x - 1, 0, 0, -1],
      ],
      [
        [x, 0.5, 0, 1],
        [x, -0.5, 0, -1],
      ],
    ];
    const row = [`${depth} Å`];
    for (const charges of sources) {
      const problem = parseProblem({
        solute: { kind: 'cavity', semiAxes: [10, 10, 10], charges },
        medium: { solventDielectric: 80 },
      });
      const energy = async (method: string, options = {}) =>
        (await solve(problem, { method, options })).quantities.polarEnergy.value as number;
      const exact = await energy('kirkwood');
      const error = async (options: GridOptions) =>
        percent((await energy('fd', { ...options, spacing: 0.625 })) / exact - 1);
      row.push(`${exact.toFixed(2)}: ${await error(SCHEMES[0])}, ${await error(SCHEMES[2])}`);
    }
    rows.push(row);
  }
  printTable(['depth; exact: source-free, fractional', 'charge', 'radial pair', 'tangential pair'], rows);
}

/** Rocchia et al. (2002), figures 5 and 6, with ubiquitin for their protein. */
async function rocchia(): Promise<void> {
  const schemes: GridOptions[] = [{ formulation: 'induced-charge', edges: 'midpoint' }, SCHEMES[2], {}];
  const protein = await openMolecule(inCheckout('examples/1ubq.pqr'));
  const rows: number[][] = [];
  for (const perAngstrom of [1.5, 2, 3]) {
    const row = [perAngstrom];
    for (const options of schemes.slice(0, 2))
      row.push(
        (await bornError([0, 0, 0], 1, { solventDielectric: 80 }, 1 / (1.7 * perAngstrom), options)) /
          (GAS_CONSTANT * 298.15),
      );
    for (const options of schemes)
      row.push((await solvePolarEnergy(protein, {}, { ...options, spacing: 1 / perAngstrom })).polarEnergy);
    rows.push(row);
  }
  printTable(
    [
      'nodes per Å (the ion has 1.7 times as many)',
      'ion, induced (kT off)',
      'ion, classical',
      'protein, induced (kcal/mol)',
      'classical',
      'default',
    ],
    rows.map((row) => row.map((value, k) => value.toFixed([1, 4, 2, 1, 1, 1][k]))),
  );
  const drift = (column: number) => Math.abs(rows[0][column] - rows[2][column]);
  claim(
    rows.every((row) => Math.abs(row[1]) < 0.005),
    "induced charges give a 1 Å ion's Born energy within 0.005 kT on every grid",
  );
  claim(
    drift(3) < drift(4) / 2,
    "a protein's energy depends on the grid far less by induced charges than by two solves",
  );
}

export default {
  title: 'The Born ions and grid dependence in the two papers of `fd`',
  about: `The first table is table I of Zhou et al.: the mean error, in kcal/mol, of a 2 Å Born ion's energy of −81.94 at six places on
    the grid, with their figures in brackets. All but the default have midpoint edges. Their charge and dipoles under a sphere's
    surface follow, and the two comparisons of Rocchia et al.`,
  async run() {
    await zhouBornIon();
    await zhouSphere();
    await rocchia();
  },
} satisfies Study;
