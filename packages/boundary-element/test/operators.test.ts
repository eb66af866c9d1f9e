import { Random } from '@solvkit/numerics';
import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { ownSingleLayer } from '../src/equations/own-single-layer';
import { finish } from '@solvkit/core';
import { ellipsoidMesh } from '../src/surface/meshes';
import { nodesOf } from '../src/surface/nodes';
import { inRuns } from '../src';
import { molecule, systemOf } from './helpers';

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

test.each([
  ['apparent-charge', {}],
  ['yoon-lenhoff', {}],
  ['yoon-lenhoff', { ionicStrength: 0.2, ionRadius: 2 }],
])('the transposes of %s are those of its operators, in %o', (formulation, medium) => {
  const problem = molecule(
    [
      [0, 0, 0, 2, 1],
      [2.5, 0, 0, 1.5, -1],
      [0, 4.4, 0, 1.2, 0.3],
    ],
    medium,
  );
  const system = systemOf(problem, 0.8, formulation);
  const { toSurface, toPotentials } = system.couple(problem.solute.positions);
  const random = new Random(1);
  const vector = (size) => new Float64Array(size).map(() => random.uniform(-1, 1));
  for (const [operator, columns] of [
    [system.matrix, system.size],
    [system.preconditioner, system.size],
    [toSurface, 3],
    [toPotentials, system.size],
  ]) {
    const x = vector(columns);
    const image = operator.apply(x);
    const y = vector(image.length);
    assertClose(dot(operator.transposed(y), x), dot(y, image), { relative: 1e-9 });
  }
});

test("a sphere's weights add up to its area, and its single layer to its radius", () => {
  const nodes = nodesOf(ellipsoidMesh([4, 4, 4], 0.5));
  const { positions: p, weights } = nodes;
  // Flat triangles of this size would be 0.3% short.
  assertClose(
    weights.reduce((a, b) => a + b),
    16,
    { relative: 3e-5 },
  );
  const distance = (i, j) => Math.hypot(p[3 * i] - p[3 * j], p[3 * i + 1] - p[3 * j + 1], p[3 * i + 2] - p[3 * j + 2]);
  const layers = finish(ownSingleLayer(nodes)).map((own, i) =>
    weights.reduce((sum, weight, j) => (i === j ? sum : sum + weight / distance(i, j)), own),
  );
  // Without each node's own part they would be 4% short. The worst are the icosahedron's own corners.
  assertClose(
    layers,
    weights.map(() => 4),
    { relative: 1.5e-3 },
  );
});

test('terms are summed over runs of whole charge', () => {
  const charges = Float64Array.from({ length: 32 }, (_, i) => [0.4, -0.1, -0.3, 1][i % 4]);
  expect([
    ...inRuns(
      charges.map(() => 1),
      charges,
    ).subarray(0, 4),
  ]).toEqual([3, 1, 3, 1]);
});
