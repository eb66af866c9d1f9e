import type { Balls } from '@solvkit/core';
import { accessibleAreas } from '@solvkit/gauss-bonnet';
import { Random } from '@solvkit/numerics';
import { measureUnion } from '@solvkit/power-diagram';
import { ballsOf, randomCluster, randomTurn, tiedCluster } from '../balls';
import { claim, printTable } from '../study';
import type { Study } from '../study';

const CLUSTERS = 25_000;

/** The larger relative difference between the two methods, in area and in volume. */
function gap(balls: Balls): number {
  const [a, b] = [accessibleAreas(balls, { probe: 0 }), measureUnion(balls, { probe: 0 })];
  return Math.max(Math.abs(a.area / b.area - 1), Math.abs(a.volume / b.volume - 1));
}

export default {
  title: 'the two exact methods against each other',
  async run() {
    const kinds = {
      random: (random: Random) => randomCluster(random, 20),
      'tied, on a lattice': (random: Random) => tiedCluster(random, 12),
      'tied, turned': (random: Random) => tiedCluster(random, 12).map(randomTurn(random)),
      'tied, blurred by 1e-16 to 1e-6': (random: Random) => tiedCluster(random, 12, 10 ** random.uniform(-16, -6)),
    };
    const worst = Object.values(kinds).map((make) =>
      Array.from({ length: CLUSTERS }, (_, seed) => gap(ballsOf(make(new Random(seed))))).reduce((a, b) =>
        Math.max(a, b),
      ),
    );
    printTable(
      ['clusters', 'count', 'worst relative difference'],
      Object.keys(kinds).map((kind, k) => [kind, CLUSTERS, worst[k].toExponential(1)]),
    );
    claim(Math.max(...worst) < 1e-7, 'areas and volumes agree to 1e-7');
  },
} satisfies Study;
