import { COULOMB } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { spherePotentials, spheroidPotentials } from '../src';
import { bothSides, chargesWithin, laplacian, one } from './fields';

const MEDIUM = { soluteDielectric: 3, solventDielectric: 60 };
const SHAPES = [
  [4, 4, 7],
  [7, 4, 4],
  [7, 4, 7],
  [9, 9, 2],
  [2, 12, 2],
].map((semiAxes) => ({ ...MEDIUM, semiAxes }));

test.each(SHAPES)('$semiAxes: the potential is harmonic, and it and the displacement are continuous', (spheroid) => {
  const { semiAxes } = spheroid;
  forSeeds(3, (random) => {
    const [sources, direction] = [chargesWithin(random, semiAxes, 0.7), random.direction()];
    const fieldOf = (name) => (points) => spheroidPotentials(sources, spheroid, points)[name];
    const [point, gradient] = [direction.map((x, k) => x * semiAxes[k]), direction.map((x, k) => x / semiAxes[k])];
    const [below, above] = bothSides(
      fieldOf('potential'),
      point,
      gradient.map((x) => x / Math.hypot(...gradient)),
    );
    assertClose(above.value, below.value, { absolute: 1e-10 });
    // One-sided differences are good to step² times a third derivative of up to 1e4.
    assertClose(60 * above.slope, 3 * below.slope, { absolute: 1e-4 });
    for (const share of [0.5, 1.3])
      assertClose(
        laplacian(
          fieldOf('reactionPotential'),
          point.map((x) => share * x),
        ).laplacian,
        0,
        { absolute: 1e-4 },
      );
  });
});

test.each([0, 1e-13, -1e-13, 1e-8, -1e-8])("a sphere stretched by %d has Kirkwood's potential", (stretch) => {
  const random = new Random(1);
  const sources = chargesWithin(random, [5, 5, 5], 0.9);
  const points = Float64Array.from([0, 2, 4.9, 5.1, 30].flatMap((r) => random.direction().map((x) => r * x)));
  assertClose(
    spheroidPotentials(sources, { ...MEDIUM, semiAxes: [5, 5 * (1 + stretch), 5] }, points).reactionPotential,
    spherePotentials(sources, { ...MEDIUM, radius: 5 }, points).reactionPotential,
    { relative: 1e-13 + 20 * Math.abs(stretch) },
  );
});

test.each([
  [[3, 3, 5], 4 / Math.log(3)],
  [[5, 5, 3], 4 / Math.asin(0.8)],
])(
  'with a conducting inside, %j is at the potential that its capacitance gives, on the focal set too',
  (semiAxes, capacitance) => {
    const spheroid = { semiAxes, soluteDielectric: 1e9, solventDielectric: 1 };
    const { potential } = spheroidPotentials(one(1, 0, 0, 0), spheroid, Float64Array.of(0, 0, 2, 2, 0, 0, 1, 1, 1));
    assertClose(potential, Array(3).fill(COULOMB / capacitance), { relative: 1e-8 });
  },
);

test('a charge at 0.995 of the way out needs thousands of orders, and still matches the sphere', () => {
  const charge = one(1, 0.3 * 4.975, 0, Math.sqrt(0.91) * 4.975);
  assertClose(
    spheroidPotentials(charge, { ...MEDIUM, semiAxes: [5, 5, 5] }, charge.positions).reactionPotential,
    spherePotentials(charge, { ...MEDIUM, radius: 5 }, charge.positions).reactionPotential,
    { relative: 1e-11 },
  );
});

test('what it cannot do is named', () => {
  const at = (sources, semiAxes) => () => spheroidPotentials(sources, { ...MEDIUM, semiAxes }, sources.positions);
  expect(at(one(1, 0, 0, 0), [1, 2, 3])).toThrow('two equal semi-axes');
  expect(at(one(1, 2, 0, 0), [2, 2, 3])).toThrow('charge 0 is not inside');
  expect(at(one(1, 1.999999, 0, 0), [2, 2, 3])).toThrow('so near the surface');
});
