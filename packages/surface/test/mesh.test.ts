import { grow, measureMesh, meshFault, nodePosition, smallestAngles } from '@solvkit/geometry';
import { assertClose, ballsOf, forSeeds, tiedCluster, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { excludedSurface, measureExcluded, meshSurface, smoothedNumericalSurface } from '../src';

const peptide = ballsOf(ubiquitin().slice(0, 250));
const row = (values, i) => values.slice(3 * i, 3 * i + 3);

test.for(['ses', 'vdw', 'sas'])(
  'the %s mesh is sound, and on the exact surface with its normals and atoms',
  (surface) => {
    const mesh = meshSurface(peptide, { surface, edgeLength: 0.9 });
    const [atoms, probe] = [surface === 'sas' ? grow(peptide, 1.4) : peptide, surface === 'ses' ? 1.4 : 0];
    const exact = excludedSurface(atoms, { probe });
    expect(meshFault(mesh)).toBeUndefined();
    expect(Math.min(...smallestAngles(mesh))).toBeGreaterThan(10);
    mesh.atoms.forEach((atom, vertex) => {
      assertClose(exact.nearest(row(mesh.positions, vertex)).distance, 0, { absolute: 1e-7 });
      const fromAtom = row(mesh.positions, vertex).map(
        (x, k) => x + probe * mesh.normals[3 * vertex + k] - atoms.positions[3 * atom + k],
      );
      assertClose(Math.hypot(...fromAtom), atoms.radii[atom] + probe, { absolute: 1e-6 });
    });
  },
);

test("a mesh's volume converges in second order", () => {
  const { volume } = measureExcluded(peptide);
  const [coarse, fine] = [0.8, 0.4].map(
    (edgeLength) => volume - measureMesh(meshSurface(peptide, { edgeLength })).volume,
  );
  assertClose(Math.log2(coarse / fine), 2, { absolute: 0.3 });
});

test('lattices full of ties mesh soundly', () => {
  forSeeds(10, (random) => {
    const atoms = ballsOf(tiedCluster(random, 12));
    for (const surface of ['ses', 'vdw'])
      expect(meshFault(meshSurface(atoms, { surface, probe: 0.5, edgeLength: 0.5 }))).toBeUndefined();
  });
});

test('a cage has a void, and distant atoms cost no empty grid', () => {
  const cage = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [5.6 * (k & 1), 2.8 * (k & 2), 1.4 * (k & 4), 3.2]);
  const { components } = meshSurface(ballsOf([...cage, [1e5, 1e5, 1e5, 2]]));
  expect(components.map(({ kind }) => kind)).toEqual(['outer', 'outer', 'void']);
});

test('the bridge over a gap between atoms has vertices all along it', () => {
  const { positions } = meshSurface(
    ballsOf([
      [0, 0, 0, 1.7],
      [5, 0, 0, 1.7],
    ]),
    { edgeLength: 0.15 },
  );
  expect(positions.some((x, at) => at % 3 === 0 && Math.abs(x - 2.5) < 0.1)).toBe(true);
});

test('projection gives the nearest point, and the normal along the way there', () => {
  const surface = excludedSurface(
    ballsOf([
      [-3, 0, 0, 3.5],
      [3, 0, 0, 3.5],
    ]),
    { probe: 1.5 },
  );
  const [foot, normal] = [new Float64Array(3), new Float64Array(3)];
  for (const y of [0.5, 2.4, 2.7, 3.9]) {
    surface.project([0, y, 0], foot, normal);
    assertClose([...foot, ...normal], [0, 2.5, 0, 0, 1, 0], { absolute: 1e-12 });
  }
});

test('what cannot be meshed is refused', () => {
  expect(() => meshSurface(peptide, { edgeLength: 0.01 })).toThrow(/over the limit/);
  expect(() => meshSurface(peptide, { edgeLength: -1 })).toThrow(/edgeLength must be/);
  expect(() => meshSurface(ballsOf([[0, 0, 0, 0]]), { surface: 'vdw' })).toThrow(/no atom has a radius/);
});

test('the grown grid surface has the midpoints of the exact one, and its boundary points lie on it', () => {
  const atoms = ballsOf(ubiquitin().slice(0, 120));
  const { grid, midpoints, boundaryPoints, mesh } = smoothedNumericalSurface(atoms, { spacing: 0.5 });
  const exact = excludedSurface(atoms);
  const isWrong = (bits, node) =>
    [0, 1, 2].some((axis) => {
      const point = nodePosition(grid, node, new Float64Array(3));
      point[axis] += 0.25;
      return exact.contains(point) !== Boolean((bits >> axis) & 1);
    });
  expect(midpoints.data.filter(isWrong).length).toBe(0);
  for (let i = 0; 3 * i < boundaryPoints.length; i += 7)
    assertClose(exact.nearest(row(boundaryPoints, i)).distance, 0, { absolute: 1e-7 });
  expect(meshFault(mesh)).toBeUndefined();
  assertClose(measureMesh(mesh).volume, measureExcluded(atoms).volume, { relative: 0.005 }); // chords of 0.5 Å on 1.7 Å
});
