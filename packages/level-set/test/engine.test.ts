import { finish } from '@solvkit/core';
import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import {
  centralJet,
  createField,
  createJet,
  fillField,
  Isosurface,
  NarrowBand,
  principalCurvatures,
  signedDistance,
  TricubicSpline,
  upwindSlope,
} from '../src';
import { surfaceRule } from '../src/quadrature';

const fieldOf = (half, spacing, valueAt) =>
  fillField(createField({ min: [0, 0, 0], max: [0, 0, 0] }, half, spacing), valueAt);
const middle = (field) => (field.values.size - 1) / 2;

test.for([1, 5])('upwind slopes are of order %i', (order) => {
  for (const sign of [1, -1]) {
    const [coarse, fine] = [0.1, 0.05].map((spacing) => {
      const field = fieldOf(0.4, spacing, (x, y, z) => Math.exp(x + 2 * y + 2 * z));
      return upwindSlope(field, middle(field), sign, order) - 3;
    });
    assertClose(Math.log2(coarse / fine), order, { absolute: 0.3 });
  }
});

test("a torus's curvatures do not depend on the function's scale", () => {
  const field = fieldOf(0.02, 0.01, (x, y, z) => 7 * (Math.hypot(Math.hypot(x + 1.2, y + 1.6) - 3, z) - 1));
  const curvatures = new Float64Array(2);
  principalCurvatures(centralJet(field, middle(field), createJet()), curvatures);
  assertClose(curvatures, [1, -0.5], { absolute: 1e-4 }); // the spacing squared
});

test('the spline passes through its samples, on short lines and long', () => {
  forSeeds(3, (random) => {
    const field = fillField(createField({ min: [0, 0, 0], max: [4, 8, 40] }, 0, 1), () => random.uniform());
    const spline = new TricubicSpline(field);
    for (let k = 1; k < 40; k++)
      assertClose(spline.value([1 + (k % 3), 1 + (k % 7), k]), field.values.get(1 + (k % 3), 1 + (k % 7), k), {
        absolute: 1e-13,
      });
  });
});

test('far from its ends the spline has the derivatives of a cubic', () => {
  const spline = new TricubicSpline(fieldOf(10, 0.5, (x, y, z) => x ** 3 + x * y * z + y * y * z + 2 * z * z));
  const [x, y, z] = [0.3, -0.2, 0.7];
  const expected = [
    x ** 3 + x * y * z + y * y * z + 2 * z * z,
    3 * x * x + y * z,
    x * z + 2 * y * z,
    x * y + y * y + 4 * z,
    6 * x,
    2 * z,
    4,
    z,
    x + 2 * y,
    y,
  ];
  assertClose(spline.jet([x, y, z], createJet()), expected, { absolute: 1e-8 }); // the ends' error falls 3.7-fold a knot
});

test('reinitialisation makes a distance, and leaves the surface', () => {
  const band = new NarrowBand(fieldOf(5, 0.25, (x, y, z) => (x * x + y * y + z * z - 9) / 10));
  finish(band.reinitialise());
  const exact = fieldOf(5, 0.25, (x, y, z) => Math.hypot(x, y, z) - 3).values.data;
  const near = [...band.nodes].filter((node) => Math.abs(exact[node]) < 0.6);
  // φ/|∇φ| is wrong by d²/2R, for d up to a spacing.
  assertClose(
    near.map((node) => band.field.values.data[node]),
    near.map((node) => exact[node]),
    { absolute: 0.02 },
  );
});

test("integrals over a torus are Pappus's", () => {
  const field = fieldOf(7, 0.35, (x, y, z) => Math.hypot(Math.hypot(x, y) - 4, z - 0.1) - 1.5);
  const surface = new Isosurface(new TricubicSpline(field));
  const { area, volume, meanCurvature } = finish(surfaceRule(finish(surface.mesh(field)), surface.project));
  const expected = [4 * 4 * 1.5, 2 * 4 * 1.5 ** 2, 2 * 4].map((factor) => factor * Math.PI ** 2);
  assertClose(
    [area, volume, meanCurvature].map((value, k) => value / expected[k]),
    [1, 1, 1],
    { absolute: 3e-4 },
  ); // (h/r)⁴/10
});

test('the signed distance from a cube whose edges lie on the nodes is exact', () => {
  const positions = Float64Array.from({ length: 24 }, (_, at) => (((at / 3) >> (at % 3)) & 1 ? 1 : -1));
  const triangles = Uint32Array.from(
    [
      [0, 2, 3, 1],
      [4, 5, 7, 6],
      [0, 1, 5, 4],
      [2, 6, 7, 3],
      [0, 4, 6, 2],
      [1, 3, 7, 5],
    ].flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
  );
  const exact = fieldOf(3, 0.25, (...point) => {
    const beyond = point.map((x) => Math.abs(x) - 1);
    return Math.max(
      -0.8,
      Math.min(0.8, Math.hypot(...beyond.map((x) => Math.max(0, x))) + Math.min(0, Math.max(...beyond))),
    );
  });
  const field = fieldOf(3, 0.25, () => 0);
  assertClose(signedDistance({ positions, triangles }, field, 0.8).values.data, exact.values.data, { absolute: 1e-12 });
  expect(() => signedDistance({ positions, triangles: triangles.slice(3) }, field, 1)).toThrow(/closed mesh/);
});
