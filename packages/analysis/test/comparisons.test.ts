import { compareMethods, finish, parseProblem } from '@solvkit/core';
import { measureMesh, meshFault } from '@solvkit/geometry';
import { tableToJson } from '@solvkit/io';
import { createRegistry } from '@solvkit/registry';
import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { atomMeans, comparisonTable, differencesOf, meshSolute, recordRefinement, refineMethod } from '../src';

const registry = createRegistry();
const PAIR = parseProblem({
  solute: {
    kind: 'molecule',
    atoms: [
      [0, 0, 0, 2],
      [1, 2, 1.5, 1.5],
    ],
  },
});

test('differences of vectors are lengths, and errors add in quadrature', () => {
  const a = { value: Float64Array.of(3, 0, 5), uncertainty: Float64Array.of(3, 0, 0) };
  const b = { value: Float64Array.of(0, 0, 1), uncertainty: Float64Array.of(4, 0, 12) };
  expect(differencesOf(a, b)).toEqual({ values: Float64Array.of(3, 0, 4), errors: Float64Array.of(5, 0, 12) });
  expect(differencesOf(a, b, true)).toEqual({ values: Float64Array.of(5), errors: Float64Array.of(13) });
});

test('a comparison is recorded up to its results, and tabled number by number', async () => {
  const points = [];
  const request = {
    quantities: ['atomAreas'],
    methods: ['power-diagram', 'lee-richards'],
    options: { tolerance: 1e-5 },
  };
  const comparison = await compareMethods(registry, PAIR, request, recordRefinement(points));
  const { value, uncertainty } = comparison.results[1].quantities.atomAreas;
  expect(points[0]).toMatchObject({ method: 'power-diagram', error: 0 });
  expect(points.at(-1).error).toBe(Math.max(...uncertainty) / Math.max(...value));
  expect(tableToJson(comparisonTable(comparison)).rows[3]).toMatchObject({
    method: 'lee-richards',
    entry: 1,
    value: value[1],
    uncertainty: uncertainty[1],
  });
});

test('each further solve at least halves the error, and an exact method has one', async () => {
  const errors = async (method) => {
    const found = [];
    for await (const { error } of refineMethod(registry, registry.plan(PAIR, { method, quantities: ['area'] }), 100))
      if (found.push(error) === 4) break;
    return found;
  };
  const slices = await errors('lee-richards');
  expect(slices.slice(1).map((error, k) => error <= slices[k] / 2)).toEqual([true, true, true]);
  expect(await errors('power-diagram')).toEqual([0]);
});

test.each([
  [{ kind: 'cavity', semiAxes: [2, 3, 5], charges: [[0, 0, 0, 1]] }, 30],
  [
    {
      kind: 'spheres',
      spheres: [
        [0, 0, 0, 1, 2],
        [3, 0, 0, 2, 2],
      ],
      charges: [[0, 9, 0, 1]],
    },
    9,
  ],
])('the mesh of $kind is closed and holds its volume', (solute, product) => {
  const mesh = finish(meshSolute(parseProblem({ solute }).solute));
  expect(meshFault(mesh)).toBeUndefined();
  // Flat triangles of side h on a unit sphere lose about 3h²/8 of its volume.
  assertClose(measureMesh(mesh).volume, (4 * Math.PI * product) / 3, { relative: 0.06 ** 2 });
});

test('the mean of a constant on each atom is that constant', () => {
  const mesh = finish(meshSolute(PAIR.solute));
  const means = atomMeans(
    mesh,
    3,
    Float64Array.from(mesh.atoms, (atom) => atom + 5),
  );
  assertClose(means.subarray(0, 2), [5, 6], { relative: 1e-12 });
  expect(means[2]).toBeNaN();
});
