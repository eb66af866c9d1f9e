import { parseProblem } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { solve } from '@solvkit/registry';
import { claim, percent, printTable } from '../study';
import type { Study } from '../study';

const SPACING = 0.5;
const TRIALS = 40;
const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);

export default {
  title: "The error of `fd` and its uncertainty, against Kirkwood's series, for a charge under a sphere's surface",
  about: `Each depth is tried at 40 places.`,
  async run() {
    const random = new Random(1);
    const rows = [];
    let honest = true;
    for (const depth of [2, 1, 0.7, 0.5, 0.3, 0.1]) {
      const [errors, estimates]: number[][] = [[], []];
      for (let trial = 0; trial < TRIALS; trial++) {
        const radius = random.uniform(3.5, 4.5);
        const charges = [[...random.direction().map((x) => x * (radius - depth)), 1]];
        const problem = parseProblem({ solute: { kind: 'cavity', semiAxes: [radius, radius, radius], charges } });
        const exact = (await solve(problem, { method: 'kirkwood' })).quantities.polarEnergy.value as number;
        const { value, uncertainty } = (await solve(problem, { method: 'fd', options: { spacing: SPACING } }))
          .quantities.polarEnergy;
        errors.push((value as number) / exact - 1);
        estimates.push((uncertainty as number) / exact);
      }
      honest &&= rms(errors) < 3 * rms(estimates);
      rows.push([`${depth} Å`, percent(rms(errors)), percent(rms(estimates))]);
    }
    printTable([`depth, on a ${SPACING} Å grid`, 'rms error', 'rms uncertainty'], rows);
    claim(honest, 'at every depth the error is under three times the uncertainty');
  },
} satisfies Study;
