import { hybridReaction } from '@solvkit/image-charges';
import { Random } from '@solvkit/numerics';
import { printTable } from '../study';
import type { Study } from '../study';
import { freePoint, randomIons, unitSpheres } from '../suspensions';
import { seconds } from '../timing';

const VOLUME_FRACTION = 0.2;

export default {
  title: 'Random spheres that fill a fifth of a cube, with as many ions, by `hybrid-spheres`',
  about: `At the default tolerance. The time is that of all orders together.`,
  async run() {
    const rows = [];
    for (const count of [100, 300, 1000]) {
      const random = new Random(count);
      const edge = Math.cbrt((4 * Math.PI * count) / (3 * VOLUME_FRACTION));
      const centres: (readonly number[])[] = [];
      while (centres.length < count) centres.push(freePoint(random, edge, centres, 2));
      const ions = randomIons(random, count, edge, centres);
      const start = performance.now();
      const { order, iterations, polarEnergy, uncertainty } = hybridReaction(ions, unitSpheres(centres));
      const time = (performance.now() - start) / 1000;
      const share = (uncertainty.polarEnergy / polarEnergy).toExponential(1);
      rows.push([count, order, iterations, share, seconds(time), `${((1000 * time) / count).toPrecision(2)} ms`]);
    }
    printTable(['spheres', 'order', 'iterations', 'uncertainty', 'time', 'for each sphere'], rows);
  },
} satisfies Study;
