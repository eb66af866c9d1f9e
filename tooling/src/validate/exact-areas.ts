import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isSolvkitError } from '@solvkit/core';
import type { Balls } from '@solvkit/core';
import { accessibleAreas } from '@solvkit/gauss-bonnet';
import { Random } from '@solvkit/numerics';
import { measureUnion } from '@solvkit/power-diagram';
import { ballsOf, randomCluster, randomTurn, tiedCluster } from '../balls';
import type { Row } from '../balls';
import { claim, openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA } from '../system';

const CLUSTERS = 25_000;
const LIMIT = 1e-7;

const KINDS = {
  random: (random: Random) => randomCluster(random, 20),
  'tied, on a lattice': (random: Random) => tiedCluster(random, 12),
  'tied, turned': (random: Random) => tiedCluster(random, 12).map(randomTurn(random)),
  'tied, blurred by 1e-16 to 1e-6': (random: Random) => tiedCluster(random, 12, 10 ** random.uniform(-16, -6)),
};

/** The largest difference between two lists, over the second's largest entry. */
function difference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let [gap, size] = [0, Number.MIN_VALUE];
  for (let i = 0; i < b.length; i++) {
    gap = Math.max(gap, Math.abs(a[i] - b[i]));
    size = Math.max(size, Math.abs(b[i]));
  }
  return gap / size;
}

type Totals = { readonly area: number; readonly volume: number };
const totalsGap = (a: Totals, b: Totals) =>
  Math.max(difference([a.area], [b.area]), difference([a.volume], [b.volume]));

/** How far both algorithms of gauss-bonnet are from the power diagram, in the totals and in the areas of atoms. */
function gaps(balls: Balls, probe: number): { totals: number; atoms: number } {
  const judge = measureUnion(balls, { probe });
  const results = (['half-spaces', 'circles'] as const).map((algorithm) =>
    accessibleAreas(balls, { probe, algorithm }),
  );
  return {
    totals: Math.max(...results.map((result) => totalsGap(result, judge))),
    atoms: Math.max(...results.map(({ atomAreas }) => difference(atomAreas, judge.atomAreas))),
  };
}

/** How far either method's totals move when the cluster is shifted, turned and listed backwards. */
function drift(rows: readonly Row[], random: Random): number {
  const turn = randomTurn(random);
  const both = [rows, rows.map((row) => turn(row.with(0, row[0] + 30))).reverse()].map(ballsOf);
  const moved = (measure: typeof accessibleAreas) =>
    totalsGap(measure(both[1], { probe: 0 }), measure(both[0], { probe: 0 }));
  return Math.max(moved(accessibleAreas), moved(measureUnion));
}

function checkClusters(): void {
  const worst = Object.values(KINDS).map((make) => {
    let [gap, moved] = [0, 0];
    for (let seed = 0; seed < CLUSTERS; seed++) {
      const random = new Random(seed);
      const rows = make(random);
      gap = Math.max(gap, gaps(ballsOf(rows), 0).totals);
      moved = Math.max(moved, drift(rows, random));
    }
    return [gap, moved];
  });
  printTable(
    ['clusters', 'count', 'between the methods', 'moved and reordered'],
    Object.keys(KINDS).map((kind, k) => [kind, CLUSTERS, ...worst[k].map((gap) => gap.toExponential(1))]),
  );
  claim(Math.max(...worst.flat()) < LIMIT, "the clusters' areas and volumes agree to 1e-7, and stay so when moved");
}

async function checkStructures(): Promise<void> {
  const names = readdirSync(APBS_DATA, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(pqr|pdb)(\.gz)?$/.test(name),
  );
  let [count, worst] = [0, 0];
  for (const name of names.sort()) {
    try {
      const molecule = await openMolecule(join(APBS_DATA, name));
      for (const probe of [0, 1.4]) worst = Math.max(worst, ...Object.values(gaps(molecule, probe)));
      count++;
    } catch (error) {
      if (!isSolvkitError(error) || error.code !== 'input') throw error;
      console.log(`Not read: ${error.message}`);
    }
  }
  const found = `${count} of the ${names.length} structures in apbs-data, at probes of 0 and 1.4 Å`;
  claim(
    count > 0 && worst < LIMIT,
    `totals and atoms' areas agree to 1e-7 on ${found}; the worst is ${worst.toExponential(1)}`,
  );
}

export default {
  title: 'The two exact methods against each other',
  about: `\`power-diagram\` meets both algorithms of \`gauss-bonnet\` on clusters of 12 to 20 balls. Tied ones are full of repeats, tangencies,
    shared circles and many spheres through one point. The figures are the worst relative differences in area or volume.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run() {
    checkClusters();
    await checkStructures();
  },
} satisfies Study;
