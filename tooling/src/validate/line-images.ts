import { sphereReaction } from '@solvkit/image-charges';
import { spherePotentials } from '@solvkit/nonlocal-series';
import { claim, printTable } from '../study';
import type { Study } from '../study';

const SALTS = [0.8, 0.4, 0.2];
/** Tables 1 and 2 of Xiang, Deng & Cai (2009): the source's radius, the order, and the error at each κa. */
const PUBLISHED = [
  [0.5, 4, [2.13e-5, 1.42e-6, 9.08e-8]],
  [0.5, 6, [2.22e-7, 3.46e-9, 5.61e-11]],
  [0.95, 4, [1.68e-4, 1.12e-5, 7.2e-7]],
  [0.95, 6, [3.25e-6, 5.3e-8, 7.16e-10]],
] as const;

/** 100 radii by 100 angles in the unit disc. */
const points = Float64Array.from(
  Array.from({ length: 10_000 }, (_, k) => {
    const [r, angle] = [((k % 100) + 1) / 100, (2 * Math.PI * Math.floor(k / 100)) / 100];
    return [r * Math.cos(angle), 0, r * Math.sin(angle)];
  }).flat(),
);

function worstError(position: number, order: 4 | 6, kappa: number): number {
  const source = { positions: Float64Array.of(position, 0, 0), charges: Float64Array.of(1) };
  const sphere = { radius: 1, soluteDielectric: 2, solventDielectric: 80, kappa };
  const exact = spherePotentials(source, sphere, points).reactionPotential;
  const { reactionPotential } = sphereReaction(source, sphere, { order, nodes: 40, points, sumTolerance: 1e-9 });
  return exact.reduce((most, value, i) => Math.max(most, Math.abs(reactionPotential[i] / value - 1)), 0);
}

export default {
  title: "The line images' largest relative error in the potential, beside Tables 1 and 2 of Xiang, Deng & Cai",
  about: `The potential is taken at 10,000 points of a unit sphere, with 40 nodes.`,
  async run() {
    const rows = [];
    let [sizes, rates] = [true, true];
    for (const [position, order, published] of PUBLISHED) {
      const errors = SALTS.map((kappa) => worstError(position, order, kappa));
      for (const [k, error] of errors.entries()) {
        const rate = (list: readonly number[]) => (k ? Math.log2(list[k - 1] / list[k]) : order);
        // The paper's sixth-order entries scatter: their rates run from 5.94 to 6.21.
        sizes &&= Math.abs(error / published[k] - 1) < (order === 4 ? 0.01 : 0.2);
        rates &&= Math.abs(rate(errors) - order) < 0.2;
        const both = [errors, published].flatMap((list) => [list[k].toExponential(2), k ? rate(list).toFixed(2) : '']);
        rows.push([position, order, SALTS[k], ...both]);
      }
    }
    printTable(['source at', 'order', 'κa', 'error', 'rate', 'published', 'rate'], rows);
    claim(sizes, 'errors are within 1% of those published at order 4, and within 20% at order 6');
    claim(rates, 'they converge at their orders, to within 0.2');
  },
} satisfies Study;
