import { leeRichardsAreas, shrakeRupleyAreas, triforceAreas } from '@solvkit/gauss-bonnet';
import { measureUnion } from '@solvkit/power-diagram';
import { claim, openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';

/** The mean errors per atom, of area and of gradient, that Drechsel et al. (2014) report for each grid. */
const PAPER = [
  [16, 0.033, 0.112],
  [64, 0.002, 0.016],
];

const errorsOf = (values: Float64Array, truth: Float64Array) => values.map((x, i) => Math.abs(x - truth[i]));
const sum = (values: Float64Array) => values.reduce((total, x) => total + x, 0);

export default {
  title: 'The approximate areas and their uncertainties against the exact ones',
  about: `The structure is 1A0Q. The paper of TRIFORCE reports mean errors of 0.033 and 0.002 Å² at grids 16 and 64.`,
  needs: { [FREESASA_DATA]: 'freesasa' },
  async run({ file }) {
    const molecule = await openMolecule(file ?? `${FREESASA_DATA}/1a0q.pdb`);
    const count = molecule.radii.length;
    const exact = measureUnion(molecule);
    const tables = PAPER.map(([grid]) => triforceAreas(molecule, { grid }));
    const results = {
      'lee-richards, 20 slices': leeRichardsAreas(molecule),
      'shrake-rupley, 100 points': shrakeRupleyAreas(molecule),
      'triforce, grid 16': tables[0],
      'triforce, grid 64': tables[1],
    };
    printTable(
      [`${count} atoms`, 'mean error', 'worst', 'atoms within 2σ', 'beyond 4σ', 'error of the total'],
      Object.entries(results).map(([name, { area, atomAreas, uncertainty }]) => {
        const errors = errorsOf(atomAreas, exact.atomAreas);
        const beyond = (sigmas: number) =>
          errors.filter((error, i) => error > sigmas * uncertainty.atomAreas[i] + 1e-10).length;
        return [
          name,
          `${(sum(errors) / count).toPrecision(2)} Å²`,
          `${errors.reduce((a, b) => Math.max(a, b)).toPrecision(2)} Å²`,
          `${(100 - (100 * beyond(2)) / count).toFixed(1)}%`,
          beyond(4),
          `${((area - exact.area) / uncertainty.area).toFixed(1)}σ`,
        ];
      }),
    );
    for (const [k, [grid, area, gradient]] of PAPER.entries()) {
      const ours = (['atomAreas', 'areaGradient'] as const).map(
        (name) => sum(errorsOf(tables[k][name], exact[name])) / count,
      );
      const figures = `${ours[0].toExponential(1)} Å² and ${ours[1].toExponential(1)} Å`;
      claim(
        ours[0] <= area && ours[1] <= gradient,
        `triforce's mean errors at grid ${grid}, ${figures}, are within the paper's`,
      );
    }
  },
} satisfies Study;
