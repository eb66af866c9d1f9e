import { COULOMB, finish } from '@solvkit/core';
import { assertClose, forSeeds, ubiquitin } from '#testing';
import { describe, expect, test } from 'vitest';
import { bodyOf } from '../src/objects/bodies';
import { sampleDistribution } from '../src/objects/distributions';
import { modelSolute } from '../src/solute/solute-model';
import { energy, estimate, molecule } from './helpers';

const SOLIDS = [
  { shape: 'sphere', centre: [1, 0, -1], radius: 2 },
  { shape: 'cylinder', from: [0, 0, 0], to: [2, 1, 2], radius: 1.5 },
  { shape: 'cone', base: [0, 0, 0], apex: [-2, 1, 2], radius: 2 },
  {
    shape: 'box',
    corner: [-1, -1, -1],
    edges: [
      [3, 0, 0],
      [1, 2, 0],
      [0, 1, 2],
    ],
  },
];
const regionsOf = ({ solute, medium }) => finish(modelSolute(solute, medium)).regions;

test.each(SOLIDS)("a $shape's distance is that to the nearest sample of its surface", (solid) => {
  const [body, normal] = [bodyOf(solid), new Float64Array(3)];
  const { positions } = sampleDistribution({ ...solid, over: 'surface', charge: 1 }, 0.1);
  forSeeds(30, (random) => {
    const point = [0, 1, 2].map(() => random.uniform(-4, 4));
    let least = Infinity;
    for (let at = 0; at < positions.length; at += 3)
      least = Math.min(
        least,
        Math.hypot(point[0] - positions[at], point[1] - positions[at + 1], point[2] - positions[at + 2]),
      );
    // Samples are 0.05 Å apart.
    assertClose(Math.abs(body.distance(point, normal)), least, { absolute: 0.05 });
  });
});

test.each([
  [{ shape: 'line', from: [0, 0, -3], to: [0, 0, 3] }, 3],
  [{ shape: 'ring', centre: [0, 0, 0], normal: [1, 1, 0], radius: 2 }, 4],
  [{ shape: 'disc', centre: [0, 0, 0], normal: [1, 1, 0], radius: 2 }, 2],
  [
    {
      shape: 'rectangle',
      corner: [0, 0, 0],
      edges: [
        [3, 0, 0],
        [0, 3, 0],
      ],
    },
    6,
  ],
  [{ shape: 'sphere', centre: [0, 0, 0], radius: 2, over: 'volume' }, 2.4],
  [{ shape: 'cylinder', from: [0, 0, 0], to: [0, 0, 3], radius: 2, over: 'side' }, 7],
  [{ shape: 'cone', base: [0, 0, 3], apex: [0, 0, 0], radius: 2, over: 'volume' }, 6.6],
  [
    {
      shape: 'box',
      corner: [-1, -1, -1],
      edges: [
        [2, 0, 0],
        [0, 2, 0],
        [0, 0, 2],
      ],
      over: 'surface',
    },
    5 / 3,
  ],
])('charge over %j has its mean r²', (figure, expected) => {
  const { positions, charges } = sampleDistribution({ ...figure, charge: 1 }, 0.1);
  assertClose(
    positions.reduce((sum, x, at) => sum + x * x * charges[Math.floor(at / 3)], 0),
    expected,
    { relative: 3e-3 },
  );
});

describe('the probe rolls across contacts', () => {
  const atoms = ubiquitin().slice(0, 12);
  const asObject = ([x, y, z, radius]) => ({ shape: 'sphere', centre: [x, y, z], radius });

  test('spheres as objects have the energy of the same spheres as atoms', async () => {
    const [near, charged] = [
      [3.4, 0.5, 0, 2.2, 0],
      [0, 0, 0, 2, 1],
    ];
    const expected = await energy(molecule({ atoms: [charged, near] }), { spacing: 0.3 });
    for (const solute of [
      { atoms: [charged], objects: [asObject(near)] },
      { atoms: [charged.with(3, 0)], objects: [charged, near].map(asObject) },
    ])
      assertClose(await energy(molecule(solute), { spacing: 0.3 }), expected, { relative: 2e-3 });
  });

  test('and the same inside and outside, but for a sliver', () => {
    const exact = regionsOf(molecule({ atoms }));
    const mixed = regionsOf(molecule({ atoms: atoms.slice(4), objects: atoms.slice(0, 4).map(asObject) }));
    let wrong = 0;
    forSeeds(5000, (random) => {
      const point = atoms[1].slice(0, 3).map((x) => x + random.uniform(-4, 4));
      wrong += Number(exact.regionAt(point) !== mixed.regionAt(point));
    });
    expect(wrong).toBeLessThan(5);
  });

  test('a right-angled corner is rounded to the probe', () => {
    const wall = (edges) => ({ shape: 'box', corner: [-2, -5, -2], edges, dielectric: 4 });
    const regions = regionsOf(molecule({ objects: [wall([10, 10, 2]), wall([2, 10, 10])] }));
    assertClose(regions.crossing([-1e-9, 0.3, -1e-9], [1, 0.3, 1], 2), 1.4 * (1 - Math.SQRT1_2), { absolute: 0.005 });
  });
});

test('an atom in a shell of another dielectric has the energy of two capacitors', async () => {
  const problem = molecule({
    atoms: [[0, 0, 0, 2, 1]],
    objects: [{ shape: 'sphere', centre: [0, 0, 0], radius: 4, dielectric: 10 }],
  });
  assertClose(
    await energy(problem, { spacing: 0.3 }),
    (COULOMB / 2) * ((1 / 10 - 1 / 2) / 2 + (1 / 78.54 - 1 / 10) / 4),
    { relative: 5e-3 },
  );
});

test.each([
  ['surface', 0.5 / 78.54 - 0.5 / 2],
  ['volume', 0.5 / 78.54 + 0.1 / 6 - 0.6 / 2],
])("charge over a sphere's %s has its closed form", async (over, factor) => {
  const objects = [{ shape: 'sphere', centre: [0, 0, 0], radius: 5, dielectric: 6 }];
  const { value, uncertainty } = await estimate(
    molecule({ objects, distributions: [{ object: 0, over, charge: 1 }] }),
    'polarEnergy',
    { spacing: 0.35 },
  );
  assertClose(value, (COULOMB * factor) / 5, { relative: 0.025 });
  assertClose(value, (COULOMB * factor) / 5, { absolute: 3 * uncertainty });
});

test("a free ring in water has Coulomb's potential on its axis", async () => {
  const ring = { shape: 'ring', centre: [0, 0, 0], normal: [0, 0, 1], radius: 4, charge: 2 };
  const { value } = await estimate(molecule({ distributions: [ring] }, {}, [[0, 0, 3]]), 'potential', { spacing: 0.3 });
  assertClose(value, [(2 * COULOMB) / (78.54 * 5)], { relative: 0.01 });
});

test.each([
  [{ objects: [{ shape: 'cube' }] }, /solute.objects\[0\].shape must be sphere, cylinder, cone or box/],
  [{ objects: [{ ...SOLIDS[1], to: [0, 0, 0] }] }, /has no length/],
  [{ objects: [{ ...SOLIDS[3], edges: [1, 0, 1] }] }, /span no volume/],
  [
    { objects: [SOLIDS[0]], distributions: [{ object: 1, over: 'volume', charge: 1 }] },
    /distributions\[0\].object must be/,
  ],
  [{ distributions: [{ ...SOLIDS[0], charge: 1 }] }, /over is missing/],
  [{ objects: [SOLIDS[0]], multipoles: [{ position: [0, 0, 0], dipole: [1, 2] }] }, /dipole must hold 3 numbers/],
])('%j is refused', (solute, message) => {
  expect(() => molecule(solute)).toThrow(message);
});
