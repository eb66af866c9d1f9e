import { finish } from '@solvkit/core';
import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import {
  marchingCubes,
  measureMesh,
  meshComponents,
  meshFault,
  nearestAtoms,
  nodePosition,
  remesh,
  smallestAngles,
  vertexAreas,
} from '../src';

/** The contour of flags on a cube of unit cells, with vertices in the middle of their edges. */
function contour(size, isInside) {
  const grid = [0, 1, 2].map(() => new Float64Array(size).map((_, i) => i));
  const at = (node) => nodePosition(grid, node, new Float64Array(3));
  const flags = new Uint8Array(size ** 3).map(
    (_, node) => at(node).every((x) => x % (size - 1) > 0) && isInside(...at(node)),
  );
  const { edges, triangles } = finish(marchingCubes(grid, flags));
  const positions = new Float64Array(1.5 * edges.length).map(
    (_, i) => (at(edges[2 * Math.floor(i / 3)])[i % 3] + at(edges[2 * Math.floor(i / 3) + 1])[i % 3]) / 2,
  );
  return { positions, triangles };
}

test('one node gives an octahedron that faces outwards', () => {
  const mesh = contour(3, () => true);
  const { area, volume } = measureMesh(mesh);
  assertClose([area, volume, ...vertexAreas(mesh)], [Math.sqrt(3), 1 / 6, ...Array(6).fill(Math.sqrt(3) / 6)], {
    absolute: 1e-14,
  });
  assertClose(smallestAngles(mesh), Array(8).fill(60), { absolute: 1e-12 });
});

test('every cube and random noise give closed, manifold, oriented meshes', () => {
  for (let corners = 1; corners < 256; corners++)
    expect(meshFault(contour(4, (x, y, z) => (corners >> (x + 2 * y + 4 * z - 7)) & 1))).toBeUndefined();
  forSeeds(10, (random) => expect(meshFault(contour(12, () => random.uniform() < 0.5))).toBeUndefined());
});

test('a hollow ball has an outer piece and a void', () => {
  const { components } = meshComponents(
    contour(15, (x, y, z) => Math.abs(Math.hypot(x - 7, y - 7, z - 7) - 4.2) < 1.3),
  );
  expect(components.map(({ kind, volume }) => [kind, Math.sign(volume)])).toEqual([
    ['outer', 1],
    ['void', -1],
  ]);
});

test('holes, turned triangles and pinches are named', () => {
  const { positions, triangles } = contour(3, () => true);
  expect(meshFault({ positions, triangles: triangles.slice(3) })).toMatch(/borders a hole/);
  expect(meshFault({ positions, triangles: triangles.with(0, triangles[1]).with(1, triangles[0]) })).toMatch(
    /other way|more than two/,
  );
  expect(meshFault({ positions, triangles: triangles.with(0, 6) })).toMatch(/triangle 0/);
  const pinched = Uint32Array.of(...triangles, ...triangles.map((vertex) => (vertex ? vertex + 6 : 0)));
  expect(meshFault({ positions: Float64Array.of(...positions, ...positions), triangles: pinched })).toMatch(
    /two sheets meet at vertex 0/,
  );
});

test('remeshing a sphere removes its slivers and stays on it', () => {
  const centre = [7.1, 6.8, 7.3];
  const project = (point, normal) => {
    const length = Math.hypot(...centre.map((x, k) => point[k] - x));
    centre.forEach((x, k) => (point[k] = x + 5 * (normal[k] = (point[k] - x) / length)));
    return true;
  };
  const rough = contour(15, (...point) => Math.hypot(...centre.map((x, k) => point[k] - x)) < 5);
  const normals = new Float64Array(rough.positions.length);
  for (let at = 0; at < normals.length; at += 3) project(rough.positions.subarray(at), normals.subarray(at));
  const mesh = finish(remesh({ ...rough, normals }, 1, project));
  expect(meshFault(mesh)).toBeUndefined();
  expect(mesh.positions.length / 3 - mesh.triangles.length / 6).toBe(2); // Euler
  expect(Math.min(...smallestAngles(mesh))).toBeGreaterThan(15); // the least that a quality of 0.45 allows
  assertClose(
    mesh.positions,
    mesh.normals.map((x, at) => centre[at % 3] + 5 * x),
    { absolute: 1e-12 },
  );

  // With longer edges wanted on one half, only that half loses vertices.
  const halves = ({ positions }) =>
    [1, -1].map((side) => positions.filter((x, at) => at % 3 === 0 && side * (x - centre[0]) > 1).length);
  const before = halves(mesh);
  const lengths = mesh.positions.filter((_, at) => at % 3 === 0).map((x) => (x > centre[0] ? 2.5 : 1));
  const after = halves(finish(remesh(mesh, lengths, project)));
  expect(after[0]).toBeLessThan(before[0] / 2);
  expect(after[1]).toBeGreaterThan(0.9 * before[1]);
});

test('the nearest atom is by its sphere and not its centre', () => {
  const balls = { positions: Float64Array.of(0, 0, 0, 10, 0, 0), radii: Float64Array.of(1, 5) };
  expect([...nearestAtoms(balls, Float64Array.of(2, 0, 0, 4, 0, 0, -100, 0, 0))]).toEqual([0, 1, 0]);
});
