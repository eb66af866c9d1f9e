import { explicitHessian, reverseSchur } from '@solvkit/charge-optim';
import { parseProblem } from '@solvkit/core';
import type { MoleculeSolute } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { claim, printTable } from '../study';
import type { Study } from '../study';

const SIZES = [5, 15, 40, 75];
/** Each as x, y, z and radius, in Å. */
const [LIGAND, RECEPTOR] = [
  [20, 0, 0, 8],
  [0, 0, 0, 24],
];
const CLEAR = 1.5;
const OPTIONS = { edgeLength: 1.6 };

const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** Rows for atoms of no radius, at least 1.5 Å from each other, from the ball's surface and from the ball `avoided`. */
function sitesIn(random: Random, count: number, ball: readonly number[], avoided?: readonly number[]): number[][] {
  const sites: number[][] = [];
  while (sites.length < count) {
    const site = [0, 1, 2].map((k) => ball[k] + random.uniform(-ball[3], ball[3]));
    const fits = apart(site, ball) < ball[3] - CLEAR && (!avoided || apart(site, avoided) > avoided[3] + CLEAR);
    if (fits && sites.every((other) => apart(site, other) > CLEAR)) sites.push([...site, 0, random.uniform(-1, 1)]);
  }
  return sites;
}

export default {
  title: "The optimisers' work as the ligand grows",
  about: `The model of Bardhan et al.: a ligand of radius 8 Å, 20 Å from the centre of a receptor of 24 Å that has 200 random
    charges, with permittivities of 4 and 80. The table counts applications of the complex's surface operator, on a mesh with
    edges of ${OPTIONS.edgeLength} Å. For a ligand of 75 atoms in HIV protease, they report 15 against 576.`,
  async run() {
    const random = new Random(1);
    const [fixed, sites] = [sitesIn(random, 200, RECEPTOR, LIGAND), sitesIn(random, Math.max(...SIZES), LIGAND)];
    const rows = [];
    for (const size of SIZES) {
      const atoms = [
        [...LIGAND, 0],
        ...sites.slice(0, size - 1).map((site) => site.with(4, 0)),
        [...RECEPTOR, 0],
        ...fixed,
      ];
      const ligand = Array.from({ length: size }, (_, atom) => atom);
      const { solute, medium } = parseProblem({
        solute: { kind: 'molecule', atoms, ligand },
        medium: { soluteDielectric: 4, solventDielectric: 80 },
      });
      const problem = { solute: solute as MoleculeSolute, medium };
      const found = [await explicitHessian(problem, OPTIONS)];
      for (const scheme of ['reverse-schur', 'all-at-once', 'nested-krylov'] as const)
        found.push(await reverseSchur(problem, { ...OPTIONS, scheme }));
      const both = (cell: (one: (typeof found)[number]) => unknown) => found.slice(0, 2).map(cell).join(', ');
      rows.push([
        size,
        ...found.map(({ details }) => Number(details.applications)),
        both(({ details }) => details.penalised),
        both(({ present, optimal }) => (optimal.binding.value - present.binding.value).toFixed(2)),
      ]);
    }
    const titles = ['explicit-hessian', 'reverse-schur', 'all-at-once', 'nested-krylov'];
    printTable(['charges', ...titles, 'penalised, in the first two', 'their gain (kcal/mol)'], rows);
    const [, explicit, schur] = rows[rows.length - 1] as number[];
    claim(
      explicit >= 10 * schur,
      `for the largest ligand, reverse-schur needs at most a tenth of the applications: ${schur} against ${explicit}`,
    );
  },
} satisfies Study;
