import { COULOMB } from '@solvkit/core';
import type { PointCharges } from '@solvkit/core';
import { planSum } from '@solvkit/fmm';
import { hybridReaction } from '@solvkit/image-charges';
import { Random } from '@solvkit/numerics';
import { claim, printTable } from '../study';
import type { Study } from '../study';
import { randomIons, unitSpheres } from '../suspensions';

const GAPS = [5, 1, 0.1, 1e-2, 1e-4, 1e-6];
const CONFIGURATIONS = 4;
const REFERENCE_ORDER = 48;

/** Unit spheres on the corners of a regular polygon. */
function ring(count: number, gap: number): number[][] {
  const radius = (1 + gap / 2) / Math.sin(Math.PI / count);
  return Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count).map((a) => [
    radius * Math.cos(a),
    radius * Math.sin(a),
    0,
  ]);
}

function coulombEnergy({ positions, charges }: PointCharges): number {
  const { potentials } = planSum({ sources: positions, algorithm: 'direct' }).apply({ charges });
  return (COULOMB / (2 * 80)) * charges.reduce((sum, q, i) => sum + q * potentials[i], 0);
}

function measure(ions: PointCharges, centres: number[][], order: number) {
  const solve = (at: number) => hybridReaction(ions, unitSpheres(centres), { order: at, tolerance: 1e-8 });
  const [{ polarEnergy, iterations }, exact] = [solve(order), solve(REFERENCE_ORDER).polarEnergy];
  return { error: Math.abs((polarEnergy - exact) / (exact + coulombEnergy(ions))), iterations };
}

export default {
  title: `The relative error of the total energy in examples 1 to 3 of Gan, Jiang, Luijten & Xu, against order ${REFERENCE_ORDER}`,
  about: `One ion is at a gap from a unit sphere, or 100 random ions are around two or three spheres that far apart. The total energy
    includes Coulomb's term, and its error is the mean of four configurations in the last two. The paper reports six digits.`,
  async run() {
    const random = new Random(1);
    let worst = 0;
    const rows = GAPS.map((gap) => {
      const ion = { positions: Float64Array.of(5 - gap, 0, 0), charges: Float64Array.of(1) };
      const crowds = [2, 3].map((count) => {
        const centres = ring(count, gap);
        return Array.from({ length: CONFIGURATIONS }, () =>
          measure(randomIons(random, 100, 20, centres), centres, 2 * count + 2),
        );
      });
      const cells = [[measure(ion, ring(2, 10), 4)], ...crowds].flatMap((runs) => {
        const error = runs.reduce((sum, run) => sum + run.error, 0) / runs.length;
        worst = Math.max(worst, error);
        return [error.toExponential(1), Math.max(...runs.map((run) => run.iterations))];
      });
      return [gap, ...cells];
    });
    const examples = ['one ion, order 4', 'two spheres, order 6', 'three spheres, order 8'];
    printTable(['gap', ...examples.flatMap((name) => [name, 'iterations'])], rows);
    claim(worst < 1e-6, 'the total energy has six digits at every gap');
  },
} satisfies Study;
