import { solveElements } from '@solvkit/boundary-element';
import { COULOMB, NotApplicableError, parseProblem } from '@solvkit/core';
import { spherePotentials } from '@solvkit/nonlocal-series';
import { assertClose } from '#testing';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { explicitHessian, reverseSchur } from '../src';

const complex = (atoms, ligand, medium = {}) => parseProblem({ solute: { kind: 'molecule', atoms, ligand }, medium });

// The ligand is a ball of 2.5 Å with three sites, and lies wholly in a receptor of 5 Å: both states are spheres.
const CENTRE = [2, 0, 0];
const LIGAND = [
  [...CENTRE, 2.5, 0.5],
  [2.9, 0.3, 0, 0.5, -0.2],
  [1.7, -0.8, 0.5, 0.5, 0.1],
];
const RECEPTOR = [
  [0, 0, 0, 5, -0.5],
  [-1.5, 2, 1, 1, -1],
];
const nested = (medium) => complex([...RECEPTOR, ...LIGAND], [2, 3, 4], medium);

/** By Kirkwood's series. */
function exactOptimum({ medium }) {
  const reaction = (radius, rows, centre) => {
    const local = (some) => Float64Array.from(some.flatMap((row) => centre.map((x, k) => row[k] - x)));
    const sources = { positions: local(rows), charges: Float64Array.from(rows, (row) => row[4]) };
    return spherePotentials(sources, { ...medium, radius }, local(LIGAND)).reactionPotential;
  };
  const hessian = LIGAND.map((row) => {
    const [bound, free] = [reaction(5, [row.with(4, 1)], [0, 0, 0]), reaction(2.5, [row.with(4, 1)], CENTRE)];
    return bound.map((potential, i) => potential - free[i]);
  });
  const coulomb = (site) =>
    RECEPTOR.reduce(
      (sum, row) => sum + (COULOMB * row[4]) / (2 * Math.hypot(...CENTRE.map((_, k) => row[k] - site[k]))),
      0,
    );
  const field = reaction(5, RECEPTOR, [0, 0, 0]).map((potential, i) => -potential - coulomb(LIGAND[i]));
  return {
    charges: solve(new Matrix(hessian), Matrix.columnVector(field)).getColumn(0),
    curvatures: hessian.map((row, i) => row[i]),
  };
}

describe("against Kirkwood's series", () => {
  test.each([
    ['reverse-schur', reverseSchur, {}, { edgeLength: 1.2 }],
    ['reverse-schur by the apparent charge', reverseSchur, {}, { edgeLength: 1.2, formulation: 'apparent-charge' }],
    ['reverse-schur in salt', reverseSchur, { ionicStrength: 0.15, ionRadius: 2 }, { edgeLength: 1.2 }],
    ['explicit-hessian', explicitHessian, {}, { edgeLength: 1.2 }],
    ['explicit-hessian over fd', explicitHessian, {}, { solver: 'fd', spacing: 0.5 }],
  ])('%s', async (_, optimise, medium, options) => {
    const problem = nested(medium);
    const [found, exact] = [await optimise(problem, options), exactOptimum(problem)];
    assertClose(found.charges.value, exact.charges, { relative: 0.04 });
    assertClose(found.charges.value, exact.charges, { absolute: 4 * Math.max(...found.charges.uncertainty) });
    if (optimise === explicitHessian) assertClose(found.curvatures, exact.curvatures, { relative: 0.02 });
    expect(found.details.penalised).toBe(0);
  });
});

describe('a ligand on the surface', () => {
  const atoms = [
    [0, 0, 0, 3, 0],
    [1, 0.5, 0, 1.5, -1],
    [4, 0, 0, 1.6, 0.3],
    [4.3, 1.4, 0, 1.4, 0.2],
    [4.5, -0.7, 1.2, 1.4, -0.1],
    [5.2, 0, -1, 1.4, 0],
  ];
  const problem = complex(atoms, [2, 3, 4, 5]);
  const COARSE = { edgeLength: 1.1 };
  const constraints = [{ kind: 'equal', atoms: [3, 4] }];
  const LIMITS = { ...COARSE, netCharge: 0.5, lowerBound: -0.05, upperBound: 0.3 };

  test.each([
    ['without constraints', problem, COARSE],
    ['with equations and bounds', { ...problem, constraints }, LIMITS],
  ])('every scheme finds the same charges, %s', async (_, task, options) => {
    const judge = await explicitHessian(task, options);
    for (const scheme of ['reverse-schur', 'all-at-once', 'nested-krylov']) {
      const found = await reverseSchur(task, { ...options, scheme });
      // On one mesh they differ by the Hessian's asymmetry, and by where GMRES stops.
      assertClose(found.charges.value, judge.charges.value, { relative: 0.02 });
      assertClose(found.optimal.binding.value, judge.optimal.binding.value, { absolute: 0.01 });
      if (scheme === 'reverse-schur')
        expect(found.details.applications).toBeLessThan(judge.details.applications + 2 * (found.details.steps ?? 0));
    }
    if (task === problem) return;
    const [first, second, third, fourth] = judge.charges.value;
    assertClose([first + second + third + fourth, second - third, first], [0.5, 0, 0.3], { absolute: 1e-7 });
  });

  test("the energies are bem's, and the gains add up to their change", async () => {
    const { charges, present, optimal, gains } = await reverseSchur(problem, COARSE);
    const binding = async (task) =>
      (await solveElements(task, ['bindingEnergy'], COARSE)).quantities.bindingEnergy.value;
    const best = complex(
      atoms.map((row, atom) => (atom < 2 ? row : row.with(4, charges.value[atom - 2]))),
      [2, 3, 4, 5],
    );
    assertClose([present.binding.value, optimal.binding.value], [await binding(problem), await binding(best)], {
      absolute: 0.01,
    });
    assertClose(
      gains.value.reduce((a, b) => a + b),
      optimal.binding.value - present.binding.value,
      { absolute: 0.01 },
    );
    // At the minimum of ½qᵀHq + cᵀq, the first term is minus half the second, as nearly as the charges are converged.
    assertClose(optimal.desolvation.value, -optimal.interaction.value / 2, { relative: 0.01 });
  });

  test('the low-rank update comes near to optimising with the other penalty', async () => {
    const [free, held] = [await reverseSchur(problem, COARSE), await reverseSchur(problem, { ...COARSE, cutoff: 0.2 })];
    const distance = (charges) => Math.hypot(...charges.map((charge, i) => charge - held.charges.value[i]));
    expect(held.details.penalised).toBeGreaterThan(0);
    expect(distance(free.withPenalised(held.details.penalised))).toBeLessThan(distance(free.charges.value) / 3);
    expect(() => free.withPenalised(5)).toThrow(/from 0 to 4/);
  });
});

test.each([reverseSchur, explicitHessian])(
  'two atoms in one place share their charge as the anchor does (%#)',
  async (optimise) => {
    const problem = complex(
      [
        [0, 0, 0, 3, -1],
        [4, 0, 0, 2, 0.4],
        [4, 0, 0, 2, 0],
      ],
      [1, 2],
    );
    for (const [anchor, difference] of [
      ['present', 0.4],
      ['zero', 0],
    ]) {
      const { charges, details } = await optimise(problem, { edgeLength: 1.2, anchor });
      assertClose([details.penalised, charges.value[0] - charges.value[1]], [1, difference], { absolute: 1e-6 });
    }
  },
);

test('a receptor without charges wants a ligand without them', async () => {
  const problem = complex(
    [
      [0, 0, 0, 3, 0],
      [4, 0, 0, 2, 1],
    ],
    [1],
  );
  for (const found of [
    await reverseSchur(problem, { edgeLength: 1.2 }),
    await explicitHessian(problem, { solver: 'fd', spacing: 0.7 }),
  ])
    assertClose(found.charges.value, [0], { absolute: 1e-12 });
});

test.each([
  [
    complex(
      [
        [0, 0, 0, 3, -1],
        [40, 0, 0, 2, 1],
      ],
      [1],
    ),
    /too far from the other atoms/,
  ],
  [
    complex(
      [
        [0, 0, 0, 3, -1],
        [4, 0, 0, 2, 1],
      ],
      [1],
      { soluteDielectric: 80 },
    ),
    /has no minimum/,
  ],
  [
    complex(
      Array.from({ length: 1002 }, (_, k) => [k, 0, 0, 2, 0]),
      Array.from({ length: 1001 }, (_, k) => k),
    ),
    /at most 1000 atoms/,
  ],
])('refuses a problem without a best answer, or too large (%#)', async (problem, message) => {
  const error = await reverseSchur(problem).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(NotApplicableError);
  expect(error.message).toMatch(message);
});
