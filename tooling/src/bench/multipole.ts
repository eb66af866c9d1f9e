import { planSum } from '@solvkit/fmm';
import type { SumOptions } from '@solvkit/fmm';
import { Random } from '@solvkit/numerics';
import { printTable } from '../study';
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
const MOST_PAIRS = 1e8;

/** The best times to plan and apply, and to apply alone. */
function time(options: SumOptions, charges: Float64Array, repeats: number) {
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now();
    const plan = planSum(options);
    const planned = performance.now();
    const { potentials } = plan.apply({ charges });
    return { whole: (performance.now() - start) / 1000, apply: (performance.now() - planned) / 1000, potentials };
  });
  return runs.reduce((best, run) => (run.whole < best.whole ? run : best));
}

function relativeError(actual: Float64Array, exact: Float64Array): string {
  return (Math.hypot(...exact.map((value, i) => value - actual[i])) / Math.hypot(...exact)).toExponential(0);
}

export default {
  title: 'the fast multipole method beside the direct sum, for the potentials of random charges on one thread',
  async run({ repeats }) {
    const rows = [];
    for (const [shape, place] of Object.entries(SHAPES)) {
      const before = new Map<number, number>();
      for (const count of [5000, 20_000, 200_000]) {
        const sources = Float64Array.from(Array.from({ length: count }, place).flat());
        const charges = Float64Array.from({ length: count }, () => random.uniform(-1, 1));
        const targets = sources.slice(0, 3 * Math.min(count, MOST_PAIRS / count));
        const direct = time({ sources, targets, algorithm: 'direct' }, charges, repeats);
        const directTime = (direct.apply * sources.length) / targets.length;
        const row = [shape, count, seconds(directTime)];
        for (const tolerance of [1e-3, 1e-6]) {
          const { whole, apply, potentials } = time({ sources, tolerance, algorithm: 'multipole' }, charges, repeats);
          const growth = count === 200_000 ? ratio(whole, before.get(tolerance) ?? NaN) : '';
          before.set(tolerance, whole);
          row.push(
            seconds(whole),
            seconds(apply),
            ratio(directTime, whole),
            growth,
            relativeError(potentials, direct.potentials),
          );
        }
        rows.push(row);
      }
    }
    const columns = (tolerance: string) => [`at ${tolerance}`, 'apply alone', 'speed-up', 'over a tenth', 'error'];
    printTable(['shape', 'points', 'direct', ...columns('1e-3'), ...columns('1e-6')], rows);
  },
} satisfies Study;
