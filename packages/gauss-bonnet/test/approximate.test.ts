import { readFileSync } from 'node:fs';
import { measureUnion } from '@solvkit/power-diagram';
import { compare, loadProblem, solve } from '@solvkit/registry';
import {
  assertClose,
  ballsOf,
  differences,
  forSeeds,
  FREESASA_DATA,
  need,
  randomCluster,
  randomTurn,
  ROOT,
  tiedCluster,
  ubiquitin,
} from '#testing';
import { describe, expect, test } from 'vitest';
import { leeRichardsAreas, shrakeRupleyAreas, triforceAreas } from '../src';
import { patchArea } from '../src/patch-table';

const protein = ballsOf(ubiquitin());
const exact = measureUnion(protein);
const mean = (values) => values.reduce((sum, x) => sum + Math.abs(x), 0) / values.length;
const errorsOf = ({ atomAreas }) => atomAreas.map((area, atom) => area - exact.atomAreas[atom]);

test("1UBQ has FreeSASA's areas at FreeSASA's resolutions", async (context) => {
  need(context, FREESASA_DATA, 'freesasa');
  const { solute } = await loadProblem(readFileSync(`${FREESASA_DATA}/1ubq.pdb`));
  expect([leeRichardsAreas, shrakeRupleyAreas].map((areas) => areas(solute).area.toFixed(2))).toEqual([
    '4804.06',
    '4834.72',
  ]);
});

describe.each([
  // Circles that lie nearly along the slices err to first order, and the others to order 1.5.
  ['lee-richards', leeRichardsAreas, 'slices', 20, 1.25],
  ['shrake-rupley', shrakeRupleyAreas, 'points', 100, 0.75],
  ['triforce', triforceAreas, 'grid', 16, 4],
])('%s', (method, areas, option, coarse, order) => {
  test('converges at its order, and its uncertainty is the size of its error', () => {
    const results = [coarse, 4 * coarse].map((resolution) => areas(protein, { [option]: resolution }));
    const [before, after] = results.map((result) => mean(errorsOf(result)));
    assertClose(Math.log(before / after) / Math.log(4), order, { relative: 0.15 });
    for (const result of results) {
      const share = Math.hypot(...errorsOf(result)) / Math.hypot(...result.uncertainty.atomAreas);
      assertClose(Math.log2(share), 0, { absolute: 1.5 });
      expect(Math.abs(result.area - exact.area)).toBeLessThan(3 * result.uncertainty.area);
    }
  });

  test('refines to a tolerance', async () => {
    const solute = { kind: 'molecule', atoms: ubiquitin().slice(0, 100) };
    const problem = await loadProblem(JSON.stringify({ solute }));
    const tolerance = method === 'triforce' ? 1e-7 : 2e-4;
    const { quantities, details, shortfall } = await solve(problem, {
      method,
      options: { tolerance, [option]: coarse },
    });
    expect([details[option] > coarse, shortfall]).toEqual([true, undefined]);
    assertClose(quantities.area.value, measureUnion(problem.solute).area, { relative: 3 * tolerance });
  });

  test('gives a lone ball its whole area, and the second of two identical ones none', () => {
    const twins = ballsOf([
      [1, 2, 3, 0.6],
      [1, 2, 3, 0.6],
    ]);
    assertClose(areas(twins).atomAreas, [16 * Math.PI, 0], { relative: 1e-14 });
    expect(() => areas(twins, { [option]: 0 })).toThrow(`${option} must be a whole number`);
  });
});

test('test points are counted as double precision counts them, even within 1e-9 of a neighbour', () => {
  forSeeds(200, (random) => {
    // The first of 37 points lies just inside or just outside the second ball.
    const z = 1 - 1 / 37;
    const gap = random.uniform(-1e-9, 1e-9);
    const centre = random.direction().map((x, k) => x + [Math.sqrt(1 - z * z), 0, z][k]);
    const count = (radius) =>
      shrakeRupleyAreas(
        ballsOf([
          [0, 0, 0, 1],
          [...centre, radius],
        ]),
        { probe: 0, points: 37 },
      ).atomAreas[0];
    expect(count(1 + gap)).toBe(count(1 + Math.sign(gap) * 1e-5));
  });
});

describe('triforce', () => {
  test('the table holds ∫(1 − cos Θ) dφ along the arc', () => {
    const [phi, psi, lambda, steps] = [2, 0.9, 0.5, 2000];
    const point = (t) => {
      const [across, up] = [Math.sin(lambda) * Math.cos(t), Math.cos(lambda)];
      return [
        across * Math.cos(psi) - up * Math.sin(psi),
        Math.sin(lambda) * Math.sin(t),
        across * Math.sin(psi) + up * Math.cos(psi),
      ];
    };
    let sum = 0;
    for (let k = 0; k < steps; k++) {
      const [a, middle, b] = [k, k + 0.5, k + 1].map((at) => point((at * phi) / steps));
      sum += (1 - middle[2]) * Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    }
    // The midpoint rule, with steps of 1e-3.
    assertClose(patchArea(phi, psi, lambda), sum, { absolute: 1e-7 });
  });

  test.each([
    [16, 0.033, 0.112],
    [64, 0.002, 0.016],
  ])("grid %d reaches the paper's mean errors", (grid, area, gradient) => {
    const result = triforceAreas(protein, { grid });
    expect(mean(errorsOf(result))).toBeLessThan(area);
    expect(3 * mean(result.areaGradient.map((x, i) => x - exact.areaGradient[i]))).toBeLessThan(gradient);
  });

  test('ties do not upset it', () => {
    forSeeds(500, (random) => {
      const atoms = ballsOf(tiedCluster(random, 12));
      assertClose(triforceAreas(atoms, { probe: 0 }).area, measureUnion(atoms, { probe: 0 }).area, { relative: 1e-6 });
    });
  });

  test('smoothing scales the lost area by Λ, so the gradient starts from almost nothing', () => {
    const pair = (d) =>
      triforceAreas(
        ballsOf([
          [0, 0, 0, 2],
          [d, 0, 0, 2],
        ]),
        { probe: 0, smoothing: true },
      );
    // At an overlap of p₀/2, Λ is a half.
    assertClose(pair(3.7).area, 32 * Math.PI - 0.5 * 4 * Math.PI * 0.3, { relative: 1e-7 });
    assertClose(pair(4 - 1e-6).areaGradient[3], (4 * Math.PI) / (1 + Math.exp(8)), { relative: 1e-3 });
  });

  test('the smoothed area has the gradient that is given, however it is turned', () => {
    forSeeds(5, (random) => {
      const rows = randomCluster(random, 10);
      const options = { probe: 0.3, smoothing: true };
      const { positions, radii } = ballsOf(rows);
      const { area, areaGradient } = triforceAreas({ positions, radii }, options);
      // The table's error of 1e-7 changes over a cell of 0.05 rad, and faster near a small cap.
      assertClose(
        areaGradient,
        differences((moved) => triforceAreas({ positions: moved, radii }, options).area, positions),
        { absolute: 1e-3 },
      );
      assertClose(triforceAreas(ballsOf(rows.map(randomTurn(random))), options).area, area, { relative: 1e-7 });
    });
  });
});

test("a sliver that lies between two slices is within lee-richards's uncertainty", async () => {
  const problem = await loadProblem(readFileSync(`${ROOT}examples/1ubq.pdb`));
  const { agree } = await compare(problem, { methods: ['power-diagram', 'lee-richards'], quantities: ['atomAreas'] });
  expect(agree).toBe(true);
});
