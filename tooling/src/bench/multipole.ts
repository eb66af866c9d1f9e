import { planSum } from '@solvkit/fmm';
import type { SumOptions } from '@solvkit/fmm';
import { Random } from '@solvkit/numerics';
import { printTable, target } from '../study';
import type { Study } from '../study';
import { ratio, seconds } from '../timing';

const random = new Random(1);
const SHAPES = {
  cube: () => [random.uniform(), random.uniform(), random.uniform()],
  surface: () => random.direction(),
  /** Plummer's density, which falls a millionfold from the centre to the edge. */
  cluster() {
    const radius = 1 / Math.sqrt(random.uniform(0, 0.99) ** (-2 / 3) - 1);
    return random.direction().map((x) => x * radius);
  },
};
/** The direct sum is timed on this many pairs at most, and scaled to all targets. */
const MOST_PAIRS = 5e7;
const COUNTS = [5000, 20_000, 200_000];
const TOLERANCES = [1e-3, 1e-6];

/** The times to plan and apply, and to apply alone. */
function time(options: SumOptions, charges: Float64Array) {
  const start = performance.now();
  const plan = planSum(options);
  const planned = performance.now();
  const { potentials } = plan.apply({ charges });
  return { whole: (performance.now() - start) / 1000, apply: (performance.now() - planned) / 1000, potentials };
}

function relativeError(actual: Float64Array, exact: Float64Array): string {
  return (Math.hypot(...exact.map((value, i) => value - actual[i])) / Math.hypot(...exact)).toExponential(0);
}

/** For each size, the best run of the direct sum and of each tolerance. They take turns, so a busy spell hits all. */
function race(place: () => number[], repeats: number) {
  const inputs = COUNTS.map((count) => ({
    sources: Float64Array.from(Array.from({ length: count }, place).flat()),
    charges: Float64Array.from({ length: count }, () => random.uniform(-1, 1)),
  }));
  const rounds = Array.from({ length: repeats }, () =>
    inputs.map(({ sources, charges }) => [
      time({ sources, targets: sources.slice(0, (3 * MOST_PAIRS) / charges.length), algorithm: 'direct' }, charges),
      ...TOLERANCES.map((tolerance) => time({ sources, tolerance, algorithm: 'multipole' }, charges)),
    ]),
  );
  return rounds.reduce((best, round) =>
    best.map((runs, i) => runs.map((run, k) => (round[i][k].whole < run.whole ? round[i][k] : run))),
  );
}

export default {
  title: 'The fast multipole method beside the direct sum, for the potentials of random charges on one thread',
  about: `Times include planning unless they say otherwise. The direct sum is the package's own SIMD kernel, timed on 5 × 10⁷ pairs and
    scaled. "Over a tenth" is the time over that for a tenth of the points.`,
  async run({ repeats }) {
    const rows = Object.entries(SHAPES).flatMap(([shape, place]) =>
      race(place, repeats).map(([direct, ...runs], i, sizes) => {
        const directTime = (direct.apply * COUNTS[i]) / direct.potentials.length;
        const cells = runs.flatMap(({ whole, apply, potentials }, k) => [
          seconds(whole),
          seconds(apply),
          ratio(directTime, whole),
          COUNTS[i] === 10 * COUNTS[i - 1] ? ratio(whole, sizes[i - 1][k + 1].whole) : '',
          relativeError(potentials, direct.potentials),
        ]);
        return [shape, COUNTS[i], seconds(directTime), ...cells];
      }),
    );
    const columns = (tolerance: string) => [`at ${tolerance}`, 'apply alone', 'speed-up', 'over a tenth', 'error'];
    printTable(['shape', 'points', 'direct', ...columns('1e-3'), ...columns('1e-6')], rows);

    const worst = (count: number, column: number, pick = Math.min) =>
      pick(...rows.filter((row) => row[1] === count).map((row) => parseFloat(String(row[column]))));
    target('the least speed-up at 1e-3 and 5,000 points', worst(5000, 5), 'at least', 1);
    target('at 1e-3 and 200,000', worst(200_000, 5), 'at least', 20);
    target('at 1e-6 and 200,000', worst(200_000, 10), 'at least', 6);
    target(
      'the largest cost of ten times the points',
      Math.max(...[6, 11].map((column) => worst(200_000, column, Math.max))),
      'at most',
      13,
    );
  },
} satisfies Study;
