import { variationalSolvation } from '@solvkit/level-set';
import { ballsOf } from '../balls';
import type { Row } from '../balls';
import { oneAtomMinimum } from '../one-atom';
import { claim, printTable } from '../study';
import type { Study } from '../study';

/** Cheng, Li & Wang (2010), section 5, at kT = 0.6 kcal/mol. */
const SOLVENT = { pressure: 0, surfaceTension: 0.09, tolmanLength: 1, density: 0.0333, epsilon: 0.18, sigma: 3.5 };
/** Between neighbours in a plate, in Å. The paper does not give it. */
const PITCH = 2.1;

type Found = ReturnType<typeof variationalSolvation>;
const fromBothStarts = (rows: Row[], spacing = 0.5) =>
  (['tight', 'loose'] as const).map((start) => variationalSolvation(ballsOf(rows), SOLVENT, { start, spacing }));
const cells = ({ energy, uncertainty, components }: Found) => [
  `${energy.toFixed(3)} ± ${uncertainty.toFixed(3)}`,
  components,
];
const agree = ([a, b]: Found[]) =>
  a.components === b.components && Math.abs(a.energy - b.energy) <= a.uncertainty + b.uncertainty;

function oneAtom(): void {
  const exact = oneAtomMinimum(SOLVENT);
  const spacings = [0.8, 0.4, 0.2];
  const found = spacings.map((spacing) => variationalSolvation(ballsOf([[0, 0, 0, 1]]), SOLVENT, { spacing }));
  const errors = found.map(({ energy }) => Math.abs(energy - exact.energy));
  const orders = errors.slice(1).map((error, k) => Math.log2(errors[k] / error));
  printTable(
    ['spacing', 'error', 'uncertainty', 'order'],
    found.map(({ uncertainty }, k) => [
      spacings[k],
      errors[k].toExponential(1),
      uncertainty.toExponential(1),
      orders[k - 1]?.toFixed(1) ?? '',
    ]),
  );
  claim(
    orders.every((order) => order >= 2),
    "one atom's energy converges in second order or better",
  );
  claim(
    found.every(({ uncertainty }, k) => errors[k] <= uncertainty),
    'each uncertainty covers its error',
  );
}

function twoAtoms(): void {
  const distances = [4, 6, 8, 10];
  const found = distances.map((distance) =>
    fromBothStarts(
      [-1, 1].map((side) => [(side * distance) / 2, 0, 0, 1]),
      0.33,
    ),
  );
  const neck = ({ surface }: Found) => {
    let radius = 0;
    while (surface.spline.value([0, radius, 0]) < 0) radius += 0.005;
    return radius;
  };
  printTable(
    ['distance', 'tight', 'pieces', 'loose', 'pieces', 'neck radius'],
    found.map((pair, k) => [distances[k], ...pair.flatMap(cells), neck(pair[0]).toFixed(2)]),
  );
  claim(found.every(agree), 'for two atoms, tight and loose starts end in one minimum');
  claim(
    found.map(([{ components }]) => components).join() === '1,1,2,2' && neck(found[1][0]) < neck(found[0][0]),
    'their neck narrows from 4 to 6 Å, and has parted at 8 and 10 Å',
  );
}

function twoPlates(): void {
  const distances = [6, 7, 8.5];
  const plate = (z: number) =>
    Array.from({ length: 121 }, (_, i) => [PITCH * (i % 11), PITCH * Math.floor(i / 11), z, 1]);
  const found = distances.map((distance) => fromBothStarts([...plate(-distance / 2), ...plate(distance / 2)]));
  printTable(
    ['distance', 'tight', 'pieces', 'loose', 'pieces'],
    found.map((pair, k) => [distances[k], ...pair.flatMap(cells)]),
  );
  const [near, [wet, dry], far] = found;
  claim(
    agree(near) && agree(far) && near[0].components === 1 && far[0].components === 2,
    'near plates are dry, and far ones wet, from either start',
  );
  claim(
    wet.components === 2 &&
      dry.components === 1 &&
      Math.abs(wet.energy - dry.energy) > 2 * (wet.uncertainty + dry.uncertainty),
    'at 7 Å there is hysteresis: a tight start stays wet, and a loose one dry',
  );
}

export default {
  title: 'The variational surface of one atom, two atoms and two plates, in kcal/mol and Å',
  about: `With the ε of 0.18 kcal/mol and σ of 3.5 Å of Cheng, Li & Wang, whose two atoms part and whose plates show hysteresis. One atom
    converges faster than in second order, since its energy is stationary. The plates have 11 × 11 atoms, 2.1 Å apart.`,
  async run() {
    oneAtom();
    twoAtoms();
    twoPlates();
  },
} satisfies Study;
