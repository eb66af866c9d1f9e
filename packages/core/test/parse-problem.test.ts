import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { parseProblem } from '../src';

const ION = { kind: 'molecule', atoms: [[0, 0, 0, 2, 1]] };
const SPHERES = { kind: 'spheres', spheres: [[0, 0, 0, 2, 4]], charges: [[3, 0, 0, 1]] };

test('defaults are water without salt, and a 1.4 Å probe', () => {
  expect(parseProblem({ solute: ION })).toMatchObject({
    solute: { probe: 1.4, surface: 'ses', radii: Float64Array.of(2), charges: Float64Array.of(1) },
    medium: {
      soluteDielectric: 2,
      solventDielectric: 78.54,
      kappa: 0,
      ionRadius: 0,
      temperature: 298.15,
      equation: 'linear',
    },
  });
});

test("the Debye length is the textbooks' 3.04 Å/√I, and either field gives the other", () => {
  const { kappa } = parseProblem({ solute: ION, medium: { ionicStrength: 0.1 } }).medium;
  assertClose(1 / kappa, 3.04 / Math.sqrt(0.1), { relative: 2e-3 });
  assertClose(parseProblem({ solute: ION, medium: { kappa } }).medium.ionicStrength, 0.1, { relative: 1e-14 });
});

// prettier-ignore
test.each([
  [[], 'the problem must be an object'],
  [{}, 'solute is missing'],
  [{ solute: { kind: 'blob' } }, 'solute.kind must be molecule, cavity or spheres, not "blob"'],
  [{ solute: { ...ION, prob: 1 } }, 'unknown field "prob"; did you mean probe?'],
  [{ solute: { ...ION, probe: -1 } }, 'solute.probe must be a number from 0 to 100'],
  [{ solute: { ...ION, atoms: [] } }, 'solute.atoms is empty'],
  [{ solute: { ...ION, atoms: [[0, 0, 0, 2, 1], [1, 0, 0, 2]] } }, 'solute.atoms[1] must be [x, y, z, radius, charge]'],
  [{ solute: { ...ION, atoms: [[0, null, 0, 2]] } }, 'the y of solute.atoms[0] must be a number'],
  [{ solute: { ...ION, atoms: [[0, 0, 0, -2]] } }, 'the radius of solute.atoms[0]'],
  [{ solute: { ...ION, file: 'a.pqr' } }, 'both a file and atoms'],
  [{ solute: { ...ION, ligand: [1] } }, 'solute.ligand[0] must be a whole number from 0 to 0'],
  [{ solute: { ...ION, ligand: [0, 0] } }, 'lists atom 0 twice'],
  [{ solute: ION, medium: { ionicStrength: 0.1, kappa: 0.1 } }, 'both ionicStrength and kappa'],
  [{ solute: ION, medium: { solventDielectric: 0 } }, 'medium.solventDielectric must be'],
  [{ solute: ION, medium: { nonlocal: { model: 1 } } }, 'medium.nonlocal.highFrequencyDielectric is missing'],
  [{ solute: ION, medium: { variational: { sigma: [1, 2] } } }, 'medium.variational.sigma has 2 values for 1 atoms'],
  [{ solute: ION, points: [[1, 2]] }, 'points[0] must be [x, y, z]'],
  [{ solute: { kind: 'cavity', semiAxes: [1, 2, 3], charges: [[1, 0, 0, 1]] } }, 'solute.charges[0] is not inside the cavity'],
  [{ solute: { ...SPHERES, spheres: [[0, 0, 0, 2, 4], [0, 3, 0, 2, 4]] } }, 'solute.spheres[1] overlaps solute.spheres[0]'],
  [{ solute: { ...SPHERES, charges: [[1, 0, 0, 1]] } }, 'solute.charges[0] is inside solute.spheres[0]'],
])('%j is refused: %s', (data, message) => {
  expect(() => parseProblem(data)).toThrow(expect.objectContaining({ code: 'input', message: expect.stringContaining(message) }));
});
