import { finish } from '@solvkit/core';
import { meshFault } from '@solvkit/geometry';
import { assertClose, ballsOf } from '#testing';
import { expect, test } from 'vitest';
import { oneAtomMinimum } from '../../../tooling/src/one-atom';
import {
  createField,
  fillField,
  Isosurface,
  minimiseSurface,
  splineSurface,
  TricubicSpline,
  variationalSolvation,
} from '../src';
import { variationalParameters } from '../src/parameters';

const SOLVENT = { pressure: 0.003, surfaceTension: 0.1, tolmanLength: 0.8, density: 0.0333, epsilon: 0.2, sigma: 3.4 };
const atom = ballsOf([[0.3, -0.2, 0.1, 1.7]]);
const pair = (distance) =>
  ballsOf([
    [0, 0, 0, 1.7],
    [distance, 0, 0, 1.7],
  ]);

test('one atom has the minimum of the closed form, term by term, within its uncertainty', () => {
  const { energy, terms } = oneAtomMinimum(SOLVENT);
  const found = variationalSolvation(atom, SOLVENT, { tolerance: 1e-4 });
  expect(Math.abs(found.energy - energy)).toBeLessThan(found.uncertainty);
  expect(found.uncertainty).toBeLessThan(1e-4 * energy);
  assertClose(Object.values(found.terms), terms, { relative: 5e-4 }); // first order in the radius, which is right to 1e-3 Å
});

test('a loose wrap of two distant atoms breaks up, and ends where a tight one does', () => {
  const [tight, loose] = ['tight', 'loose'].map((start) =>
    variationalSolvation(pair(9), SOLVENT, { start, spacing: 0.6 }),
  );
  expect([tight.components, loose.components]).toEqual([2, 2]);
  assertClose(loose.energy, tight.energy, { absolute: tight.uncertainty });
});

test('the band follows the surface and not the box', () => {
  const [near, far] = [15, 150].map((distance) => variationalSolvation(pair(distance), SOLVENT, { spacing: 0.75 }));
  assertClose(far.bandNodes, near.bandNodes, { relative: 0.03 });
  assertClose(far.energy, 2 * oneAtomMinimum(SOLVENT).energy, { absolute: far.uncertainty });
});

test('a run that is cut short says so, and one with no minimum is refused', () => {
  expect(variationalSolvation(atom, SOLVENT, { iterations: 2 }).shortfall).toMatch(/still moving/);
  expect(() => variationalSolvation(atom, { ...SOLVENT, pressure: -1 })).toThrow(/edge of its grid/);
  expect(() => variationalSolvation(atom, { ...SOLVENT, epsilon: 0 })).toThrow(/nothing holds/);
  expect(() => variationalSolvation(pair(1e6), SOLVENT)).toThrow(/over the limit/);
});

test("Lennard-Jones parameters go by element: oxygen's are near water's own", () => {
  const { parameters, warnings } = variationalParameters({ ...pair(3), labels: { elements: ['O', 'Zn'] } });
  assertClose(parameters.sigma[0], 3.15, { absolute: 0.1 });
  expect(warnings).toEqual([expect.stringMatching(/1 of the atoms/)]);
});

test("one atom's spline surface is its sphere", () => {
  const { area, volume, meanCurvature, mesh, surface } = splineSurface(atom, { spacing: 0.4 });
  const radii = [
    Math.sqrt(area / (4 * Math.PI)),
    Math.cbrt((3 * volume) / (4 * Math.PI)),
    meanCurvature / (4 * Math.PI),
  ];
  assertClose(radii, [1.7, 1.7, 1.7], { absolute: 1e-3 });
  expect(meshFault(mesh)).toBeUndefined();
  const { mean } = surface.curvatures(mesh.positions);
  assertClose(
    mean,
    mean.map(() => 1 / 1.7),
    { relative: 0.03 },
  ); // second derivatives: (h/r)²/2
});

/** The minimum that a sphere of 3.4 Å flows to. */
function minimumOf(functional) {
  const field = fillField(
    createField({ min: [0, 0, 0], max: [0, 0, 0] }, 6, 0.3),
    (x, y, z) => Math.hypot(x, y, z) - 3.4,
  );
  expect(minimiseSurface(field, functional).converged).toBe(true);
  return new Isosurface(new TricubicSpline(field));
}
const radiusAlong = (surface, ...direction) => {
  const { positions } = finish(surface.mesh(surface.spline.coefficients));
  return positions.reduce(
    (most, _, at) =>
      at % 3
        ? most
        : Math.max(
            most,
            direction.reduce((sum, x, k) => sum + x * positions[at + k], 0),
          ),
    0,
  );
};
const well = (point, out) => {
  const r = Math.hypot(...point);
  point.forEach((x, k) => (out[k] = (2 * (r - 3) * x) / r));
  out[3] = 2;
  return (r - 3) ** 2;
};

test("the flow ends at the functional's minimum, which the paper's doubled transport term misses", () => {
  // r²((r − 3)² + ε) is least where 2r² − 9r + 9 + ε = 0. With the term doubled, r would be 2.91.
  assertClose(radiusAlong(minimumOf({ g: well, epsilon: 0.5 }), 1, 0, 0), (9 + Math.sqrt(5)) / 4, { absolute: 0.01 });
});

test('a weight that depends on the normal pulls by its first variation', () => {
  // h = 1 + n_z/2 adds ∮ n_z dA = 0 to the energy, so the minimum cannot move, though the weight is far from even.
  const surface = minimumOf({ g: well, epsilon: 0.5, h: (_, normal) => 1 + normal[2] / 2 });
  assertClose([radiusAlong(surface, 0, 0, 1), radiusAlong(surface, 0, 0, -1)], Array(2).fill((9 + Math.sqrt(5)) / 4), {
    absolute: 0.01,
  });
});
