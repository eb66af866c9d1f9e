import { COULOMB, finish, parseProblem } from '@solvkit/core';
import { solvePolarEnergy } from '@solvkit/fd-poisson';
import { Random } from '@solvkit/numerics';
import { excludedSurface } from '@solvkit/surface';
import { assertClose, differences, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { bornEnergy, moleculeSolvation, moleculeSolvationSteps } from '../src';

const molecule = (atoms) => parseProblem({ solute: { kind: 'molecule', atoms } }).solute;
const PEPTIDE = molecule(ubiquitin().slice(0, 36));
const SALT = { kappa: 0.1, ionRadius: 2 };

test("an ion has Born's energy, and a point in a sphere the radius (A² − r²)/A", async () => {
  assertClose((await moleculeSolvation(molecule([[9, 9, 9, 2, 1]]))).polarEnergy, (COULOMB / 4) * (1 / 78.54 - 1 / 2), {
    relative: 1e-6,
  });
  // 160 points on a sphere, seen from half way out.
  assertClose(
    (
      await moleculeSolvation(
        molecule([
          [0, 0, 0, 4, 0],
          [0, 2, 0, 0, 1],
        ]),
      )
    ).bornRadii,
    [4, 3],
    { relative: 1e-3 },
  );
});

const RING = molecule(
  [0, 1, 2, 3, 4, 5].map((k) => [1.4 * Math.cos((k * Math.PI) / 3), 1.4 * Math.sin((k * Math.PI) / 3), 0, 1.8, 0.1]),
);

test.each([
  ['a peptide', PEPTIDE, [0, 5, 20]],
  ['a perfect ring, where one probe touches six', RING, [0]],
])('the radii of %s match the integral over the solvent', async (_, atoms, chosen) => {
  const [surface, random] = [excludedSurface(atoms), new Random(1)];
  const { bornRadii } = await moleculeSolvation(atoms);
  for (const atom of chosen) {
    // Points drawn with a density of r⁻⁶ beyond 0.9 of the atom's radius: the share in the solvent is (that/R)³.
    const [inner, count] = [0.9 * atoms.radii[atom], 20_000];
    let wet = 0;
    for (let k = 0; k < count; k++)
      wet += Number(
        !surface.contains(
          random
            .direction()
            .map((x, axis) => atoms.positions[3 * atom + axis] + (x * inner) / Math.cbrt((k + 0.5) / count)),
        ),
      );
    assertClose(bornRadii[atom], inner * Math.cbrt(count / wet), { relative: 0.02 });
  }
});

test('with the radii held, every derivative is a difference of the energy', async () => {
  const shape = await moleculeSolvation(PEPTIDE);
  const { byPosition, byRadius, bySize } = bornEnergy(PEPTIDE, shape, SALT);
  const energy = (atoms, more) => bornEnergy({ ...PEPTIDE, ...atoms }, { ...shape, ...more }, SALT).polarEnergy;
  assertClose(
    byPosition,
    differences((positions) => energy({ positions }), PEPTIDE.positions),
    { relative: 1e-7 },
  );
  assertClose(
    byRadius,
    differences((bornRadii) => energy({}, { bornRadii }), shape.bornRadii),
    { relative: 1e-7 },
  );
  assertClose(
    bySize,
    differences(([size]) => energy({}, { size }), [shape.size]),
    { relative: 1e-5 },
  );
});

test('the forces, with the moving surface, follow the energy along a path and add up to nothing', async () => {
  const random = new Random(2);
  const direction = PEPTIDE.positions.map(() => random.uniform(-0.15, 0.15));
  const at = (share) =>
    moleculeSolvation({ ...PEPTIDE, positions: PEPTIDE.positions.map((x, k) => x + share * direction[k]) }, SALT, {
      forces: true,
    });
  let work = 0;
  for (let step = 0; step < 20; step++)
    work += (await at(-1 + (step + 0.5) / 10)).polarForces.reduce(
      (sum, force, k) => sum + (force * direction[k]) / 10,
      0,
    );
  const [start, end] = [await at(-1), await at(1)];
  // The quadrature is good to about half a percent of the energy.
  assertClose(work, start.polarEnergy - end.polarEnergy, { absolute: -0.005 * start.polarEnergy });
  expect(Math.abs(work)).toBeGreaterThan(-0.02 * start.polarEnergy);
  assertClose(
    [0, 1, 2].map((axis) => end.polarForces.reduce((sum, force, k) => sum + (k % 3 === axis ? force : 0), 0)),
    [0, 0, 0],
    { absolute: 1e-3 },
  );
});

test('the SIMD kernels and their plain twins agree', async () => {
  const small = molecule(ubiquitin().slice(0, 9));
  const [fast, plain] = [
    await moleculeSolvation(small, {}, { forces: true }),
    await moleculeSolvation(small, {}, { forces: true, plain: true }),
  ];
  for (const name of ['bornRadii', 'polarEnergy', 'polarForces'])
    assertClose(fast[name], plain[name], { relative: 1e-5 });
});

test('the energy in single precision is that of the double sum with the same radii', async () => {
  const protein = molecule(ubiquitin());
  const solved = await moleculeSolvation(protein, SALT);
  assertClose(solved.polarEnergy, bornEnergy(protein, solved, SALT).polarEnergy, { relative: 1e-5 });
});

test("ubiquitin's energy is within 5% of the grid's", async () => {
  const protein = molecule(ubiquitin());
  assertClose(
    (await moleculeSolvation(protein, SALT)).polarEnergy,
    (await solvePolarEnergy(protein, SALT)).polarEnergy,
    { relative: 0.05 },
  );
});

test('a charge outside is refused', async () => {
  await expect(
    moleculeSolvation(
      molecule([
        [0, 0, 0, 2, 1],
        [9, 0, 0, 0, 1],
      ]),
    ),
  ).rejects.toThrow('atom 1 has a charge but is not inside');
});

test('in steps, without waiting, the answer is the same', async () => {
  const stepped = finish(moleculeSolvationSteps(PEPTIDE, SALT, { forces: true }));
  expect(stepped).toEqual(await moleculeSolvation(PEPTIDE, SALT, { forces: true }));
});
