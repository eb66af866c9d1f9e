import { fitCharges, nonlocalPotentials } from '@solvkit/nonlocal-series';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { seconds } from '../timing';

const SPHERE = {
  radius: 1,
  soluteDielectric: 2,
  solventDielectric: 80,
  highFrequencyDielectric: 1.8,
  length: 10,
  model: 1,
} as const;
const SIDE = 41;

export default {
  title: 'The job of Xie, Volkmer & Ying: model 1 at 41³ points, to 20 terms',
  async run({ file, repeats }) {
    const { positions, charges } = await openMolecule(file ?? inCheckout('examples/1ubq.pqr'));
    if (!charges) return console.log('Skipped: these atoms have no charges.');
    const count = file ? charges.length : 488;
    const sources = fitCharges(
      { positions: positions.subarray(0, 3 * count), charges: charges.subarray(0, count) },
      0.8,
    );
    const points = Float64Array.from(
      { length: 3 * SIDE ** 3 },
      (_, i) => -2 + 0.1 * (Math.floor(i / 3 / SIDE ** (i % 3)) % SIDE),
    );
    const [pairs, moments] = (['pairs', 'moments'] as const).map((summation) => {
      const runs = Array.from({ length: repeats }, () => {
        const start = performance.now();
        const { reactionPotential } = nonlocalPotentials(sources, SPHERE, points, { terms: 20, summation });
        return { values: reactionPotential, time: (performance.now() - start) / 1000 };
      });
      return runs.sort((a, b) => a.time - b.time)[0];
    });
    const gap = pairs.values.reduce((most, value, p) => Math.max(most, Math.abs(value - moments.values[p])), 0);
    printTable(
      [`${count} charges`, 'time', 'speed-up', 'largest difference'],
      [
        ['plain sum over charges, points and terms', seconds(pairs.time)],
        [
          'by moments',
          seconds(moments.time),
          `${(pairs.time / moments.time).toFixed(0)}×`,
          `${gap.toExponential(1)} kcal/(mol·e)`,
        ],
      ],
    );
    target('the speed-up', pairs.time / moments.time, 'at least', 20);
  },
} satisfies Study;
