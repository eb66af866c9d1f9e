import { Random } from '@solvkit/numerics';
import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { fitCharges, nonlocalPotentials, spherePotentials } from '../src';
import { bothSides, chargesWithin, laplacian, one } from './fields';

const SPHERE = {
  radius: 5,
  soluteDielectric: 2,
  solventDielectric: 80,
  highFrequencyDielectric: 4,
  length: 3,
  model: 1,
};
const SOURCES = chargesWithin(new Random(1), [5, 5, 5], 0.8);
const POINTS = Float64Array.of(0, 0, 0, 1, -2, 3, 0, 4.9, 0, 3, 3, 3, 20, 0, 1);
const fieldOf =
  (name, sphere = SPHERE) =>
  (points) =>
    nonlocalPotentials(SOURCES, sphere, points, { convolution: sphere.model === 1 })[name];

test('model 1 meets the four interface conditions of eq. 26', () => {
  forSeeds(5, (random) => {
    const normal = random.direction();
    const [phi, u] = ['potential', 'convolution'].map((name) =>
      bothSides(
        fieldOf(name),
        normal.map((x) => 5 * x),
        normal,
      ),
    );
    assertClose([phi[1].value, u[1].value], [phi[0].value, u[0].value], { absolute: 1e-10 });
    // One-sided differences are good to step² times a third derivative of up to 1e3.
    assertClose([u[1].slope, 4 * phi[1].slope + 76 * u[1].slope], [u[0].slope, 2 * phi[0].slope], { absolute: 1e-5 });
  });
});

test.each([2, 6])('model 1 meets the equations of eq. 25 at %d Å from the centre', (distance) => {
  const centre = [0.6 * distance, 0, -0.8 * distance];
  const [phi, u] = ['potential', 'convolution'].map((name) => laplacian(fieldOf(name), centre));
  assertClose(u.value - 9 * u.laplacian, phi.value, { absolute: 1e-5 });
  if (distance > 5) assertClose(4 * phi.laplacian + 76 * u.laplacian, 0, { absolute: 1e-5 });
});

test("model 2's displacement is continuous, with the kernel integrated over the solvent by quadrature", () => {
  const sphere = { ...SPHERE, model: 2 };
  const field = (points) => nonlocalPotentials(one(1, 0, 0, 2), sphere, points).potential;
  // At the pole, along rays into the solvent: v = ∫ t·e^(−t/λ)/(4πλ²)·∂φ/∂z dt dΩ. A ray downward first crosses the sphere.
  const [rays, steps, h] = [300, 300, 1e-5];
  let v = 0;
  for (let ray = 0; ray < rays; ray++) {
    const cos = (2 * ray + 1) / rays - 1;
    const spans = Array.from({ length: steps }, (_, k) => (k + 0.5) / steps);
    const ts = spans.map((s) => Math.max(0, -10 * cos) + 40 * s ** 3);
    const phi = field(
      Float64Array.from(
        ts.flatMap((t) =>
          [0, h].flatMap((up) => [t * Math.sqrt(1 - cos * cos), 0, 5 + t * cos + Math.sign(5 + t * cos) * up]),
        ),
      ),
    );
    for (const [k, t] of ts.entries())
      v +=
        ((t * Math.exp(-t / 3)) / 9) *
        ((phi[2 * k + 1] - phi[2 * k]) / h) *
        Math.sign(5 + t * cos) *
        ((120 * spans[k] ** 2) / steps / rays);
  }
  const [below, above] = bothSides(field, [0, 0, 5], [0, 0, 1]);
  assertClose(above.value, below.value, { absolute: 1e-10 });
  // The midpoint rule, with 300 points each way.
  assertClose(4 * above.slope + 76 * v, 2 * below.slope, { relative: 1e-4 });
});

test.each([1, 2])("model %d tends to Kirkwood's, in proportion to the length", (model) => {
  const local = spherePotentials(SOURCES, SPHERE, POINTS).reactionPotential;
  for (const length of [1e-3, 1e-6, 1e-9, 0])
    assertClose(fieldOf('reactionPotential', { ...SPHERE, model, length })(POINTS), local, {
      relative: 1e-14 + 2 * length,
    });
  assertClose(fieldOf('reactionPotential', { ...SPHERE, model, highFrequencyDielectric: 80 })(POINTS), local, {
    relative: 1e-14,
  });
});

test.each([1, 2])('with a great length, model %d sees only the high-frequency dielectric nearby', (model) => {
  const local = spherePotentials(SOURCES, { ...SPHERE, solventDielectric: 4 }, POINTS).reactionPotential;
  assertClose(fieldOf('reactionPotential', { ...SPHERE, model, length: 1e10 })(POINTS), local, { relative: 1e-7 });
});

test('moments and pairs give the same sums, whole or cut at 20 terms', () => {
  for (const terms of [undefined, 20]) {
    const [pairs, moments] = ['pairs', 'moments'].map((summation) =>
      nonlocalPotentials(SOURCES, SPHERE, POINTS, { terms, summation, convolution: true }),
    );
    for (const name of Object.keys(pairs)) assertClose(moments[name], pairs[name], { relative: 1e-13 });
  }
});

test('charges are centred and scaled to reach a given distance', () => {
  const { positions } = fitCharges(
    { positions: Float64Array.of(10, 0, 0, 10, 6, 8), charges: Float64Array.of(1, -1) },
    0.5,
  );
  expect([...positions]).toEqual([0, -0.3, -0.4, 0, 0.3, 0.4]);
});
