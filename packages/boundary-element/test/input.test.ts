import { CancelledError, InputError, NotApplicableError } from '@solvkit/core';
import { sphereSolvation } from '@solvkit/nonlocal-series';
import { assertClose } from '#testing';
import { describe, expect, test } from 'vitest';
import { solveElements } from '../src';
import { ellipsoidMesh } from '../src/surface/meshes';
import { cavity, molecule, sphereOf } from './helpers';

const ENERGY = ['polarEnergy'];
const ION = [[1, 0.5, 1.5, 1]];
const bare = (radius) => {
  const { positions, triangles } = ellipsoidMesh([radius, radius, radius], radius / 3);
  return { positions, triangles };
};

describe("a mesh of one's own", () => {
  test('replaces the surface, whichever way its triangles turn', async () => {
    const truth = cavity(4, ION);
    const mesh = bare(4);
    for (const triangles of [mesh.triangles, mesh.triangles.toReversed()]) {
      const { quantities } = await solveElements(cavity(9, ION), ENERGY, { mesh: { ...mesh, triangles } });
      assertClose(quantities.polarEnergy.value, sphereSolvation(truth.solute, sphereOf(truth)).polarEnergy, {
        relative: 1e-3,
      });
    }
  });

  test('may have an ion-free layer', async () => {
    const problem = cavity(4, ION, { ionicStrength: 1, ionRadius: 2, solventDielectric: 10 });
    const { quantities } = await solveElements(problem, ENERGY, { mesh: bare(4), layerMesh: bare(6) });
    assertClose(quantities.polarEnergy.value, sphereSolvation(problem.solute, sphereOf(problem)).polarEnergy, {
      relative: 1e-3,
    });
  });

  test.each([
    [{ mesh: { ...bare(4), triangles: bare(4).triangles.subarray(3) } }, {}, /the mesh is not a closed surface/],
    [{ mesh: { ...bare(4), positions: bare(4).positions.with(7, NaN) } }, {}, /vertex 2 has a coordinate of NaN/],
    [{ mesh: { positions: new Float64Array(), triangles: new Uint32Array() } }, {}, /no triangles/],
    [{ mesh: bare(1) }, {}, /the charge of row 0 is not inside/],
    [{ mesh: bare(4) }, { ionicStrength: 1, ionRadius: 2 }, /needs a mesh of its outer edge/],
    [{ mesh: bare(4), layerMesh: bare(3) }, { ionicStrength: 1 }, /does not enclose the mesh/],
    [{ layerMesh: bare(3) }, {}, /needs a mesh of the dielectric boundary/],
  ])('is checked (%#)', async (options, medium, message) => {
    await expect(solveElements(cavity(4, ION, medium), ENERGY, options)).rejects.toThrow(message);
  });
});

test.each([
  [
    molecule([
      [0, 0, 0, 2, 1],
      [9, 0, 0, 0, 1],
    ]),
    ENERGY,
    {},
    InputError,
    /atom 1 is not inside/,
  ],
  [
    molecule([
      [0, 0, 0, 2, 0],
      [1.99999, 0, 0, 0, 1],
    ]),
    ENERGY,
    {},
    NotApplicableError,
    /atom 1 is only 0.000010 Å under/,
  ],
  [molecule([[0, 0, 0, 2]]), ENERGY, {}, InputError, /needs charges/],
  [molecule([[0, 0, 0, 2, 1]]), ['bindingEnergy'], {}, InputError, /needs solute.ligand/],
  [cavity(4, ION), ['potential'], {}, InputError, /needs points/],
  [cavity(4, ION, {}, [ION[0].slice(0, 3)]), ['potential'], {}, InputError, /point 0 lies on a charge/],
  [cavity(4, ION), ['area'], {}, InputError, /does not compute area/],
  [
    cavity(4, ION, { ionicStrength: 1 }),
    ENERGY,
    { formulation: 'apparent-charge' },
    NotApplicableError,
    /takes no salt/,
  ],
  [cavity(4, ION, { ionicStrength: 1, equation: 'nonlinear' }), ENERGY, {}, NotApplicableError, /only the linear/],
  [cavity(40, ION), ENERGY, { edgeLength: 0.01 }, NotApplicableError, /more than 2 GB/],
])('refuses what it cannot solve (%#)', async (problem, names, options, kind, message) => {
  const error = await solveElements(problem, names, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toMatch(message);
});

test('says when the memory stops it short of the tolerance', async () => {
  const { shortfall } = await solveElements(cavity(4, [[0, 0, 3.5, 1]]), ENERGY, { tolerance: 1e-4, memory: 0.01 });
  expect(shortfall).toMatch(/more than 0.01 GB/);
});

test('can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage.startsWith('solving') && controller.abort();
  await expect(solveElements(cavity(4, ION), ENERGY, {}, { signal: controller.signal, onProgress })).rejects.toThrow(
    CancelledError,
  );
});
