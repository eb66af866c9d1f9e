import { parseProblem } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { solve } from '@solvkit/registry';
import { claim, percent, printTable } from '../study';
import type { Study } from '../study';

const SHAPES = [
  [10, 10, 11],
  [8, 8, 12],
  [6, 6, 12],
  [12, 12, 8],
  [12, 12, 6],
];
const TRIALS = 40;
const QUANTITIES = ['polarEnergy', 'reactionPotential'];

const entries = (value: number | Float64Array) => (typeof value === 'number' ? [value] : [...value]);
const summary = (errors: number[]) =>
  `${percent(errors.sort((a, b) => a - b)[errors.length >> 1])}, ${percent(Math.max(...errors))}`;

export default {
  title: "The single image's error against the spheroid's series, for five random charges and five points",
  about: `Deng et al. report errors of 20 to 30% in the potential.`,
  async run() {
    const random = new Random(1);
    const rows = [];
    let [covered, total] = [0, 0];
    for (const semiAxes of SHAPES) {
      const place = (level = 0.85 * Math.cbrt(random.uniform())) =>
        random.direction().map((x, k) => x * level * semiAxes[k]);
      const errors: number[][] = [[], []];
      for (let trial = 0; trial < TRIALS; trial++) {
        const charges = Array.from({ length: 5 }, () => [...place(), random.uniform(-1, 1)]);
        const problem = parseProblem({
          solute: { kind: 'cavity', semiAxes, charges },
          points: charges.map(() => place()),
        });
        const exact = await solve(problem, { method: 'spheroid-series', quantities: QUANTITIES });
        const image = await solve(problem, { method: 'ellipsoid-image', quantities: QUANTITIES });
        QUANTITIES.forEach((name, k) => {
          const [truth, { value, modelError = 0 }] = [entries(exact.quantities[name].value), image.quantities[name]];
          const error = Math.max(...entries(value).map((x, i) => Math.abs(x - truth[i])));
          errors[k].push(error / Math.max(...truth.map(Math.abs)));
          covered += +(error <= modelError);
        });
        total += QUANTITIES.length;
      }
      rows.push([semiAxes.join(', '), ...errors.map(summary)]);
    }
    printTable(['semi-axes', 'energy: median, largest', 'potential: median, largest'], rows);
    claim(covered >= 0.95 * total, `the declared error covers at least 95% of the cases: ${covered} of ${total}`);
  },
} satisfies Study;
