// The optimiser on matrices that are given, with no fields.
import { finish } from '@solvkit/core';
import { assertClose, forSeeds } from '#testing';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { constrainedInverse, feasibleSet } from '../src/constraints/feasible-set';
import { ruleOf } from '../src/constraints/rules';
import { isFeasible } from '../src/constraints/simplex';
import { minimiseWithinBounds } from '../src/interior-point';
import { countWeak, penaltyMatrix, repenalise, spectrumOf } from '../src/penalty';
import { explicitScheme } from '../src/schemes/explicit';
import { dot, plus, product, unitVector } from '../src/vectors';

const vector = (random, size, scale = 1) => new Float64Array(size).map(() => random.uniform(-scale, scale));

/** With curvatures that span about four decades, as a ligand's do. */
function randomHessian(random, size) {
  const root = new Matrix(Array.from({ length: size }, (_, k) => vector(random, size, 10 * 0.01 ** (k / size))));
  return root.transpose().mmul(root).add(Matrix.eye(size).mul(0.01));
}

function setOf(constraints, size) {
  const complex = { radii: new Float64Array(size), charges: new Float64Array(size).fill(0.25) };
  const ligand = new Int32Array(size).map((_, k) => k);
  return feasibleSet(
    constraints.map((constraint, k) => ruleOf(constraint, k, complex, ligand)),
    size,
  );
}

function minimum(hessian, slope, constraints) {
  const set = setOf(constraints, slope.length);
  const addition = { curvature: Matrix.zeros(slope.length, slope.length), slope };
  return finish(minimiseWithinBounds(explicitScheme(hessian, set), addition, set, 1e-6)).charges;
}

/** The best of the stationary points on all the faces of the box. */
function byEnumeration(hessian, slope, total, lower, upper) {
  const size = slope.length;
  let [least, best] = [Infinity, undefined];
  for (let face = 0; face < 3 ** size; face++) {
    const held = [...slope.keys()].flatMap((k) => {
      const side = Math.floor(face / 3 ** k) % 3;
      return side ? [[unitVector(size, k), side === 1 ? lower : upper]] : [];
    });
    if (held.length === size) continue;
    const rows = [[slope.map(() => 1), total], ...held];
    const system = [
      ...hessian.to2DArray().map((row, i) => [...row, ...rows.map(([normal]) => normal[i])]),
      ...rows.map(([normal]) => [...normal, ...rows.map(() => 0)]),
    ];
    const right = Matrix.columnVector([...slope.map((entry) => -entry), ...rows.map(([, value]) => value)]);
    const q = Float64Array.from(solve(new Matrix(system), right).getColumn(0).slice(0, size));
    const energy = dot(q, product(hessian, q)) / 2 + dot(slope, q);
    if (energy < least && q.every((charge) => charge > lower - 1e-9 && charge < upper + 1e-9))
      [least, best] = [energy, q];
  }
  return best;
}

test('the interior-point method finds the best face of the box', () => {
  forSeeds(60, (random) => {
    const [hessian, slope] = [randomHessian(random, 4), vector(random, 4, 10 ** random.uniform(-1, 3))];
    const lower = random.uniform(-1, 0.3);
    const upper = lower + random.uniform(0.01, 2);
    const charge = 4 * random.uniform(lower, upper);
    const found = minimum(hessian, slope, [
      { kind: 'sum', charge },
      { kind: 'bounds', lower, upper },
    ]);
    assertClose(found, byEnumeration(hessian, slope, charge, lower, upper), { absolute: 1e-5 });
  });
});

test('with one bound on many charges, each is at it and pressed against it, or is stationary', () => {
  forSeeds(20, (random) => {
    const [hessian, slope, lower] = [randomHessian(random, 30), vector(random, 30, 50), random.uniform(-1, 1)];
    const found = minimum(hessian, slope, [{ kind: 'bounds', lower }]);
    const gradient = plus(product(hessian, found), slope);
    assertClose(
      found.map((charge, i) => Math.min(charge - lower, gradient[i])),
      slope.map(() => 0),
      { absolute: 1e-3 },
    );
  });
});

test('constraints that leave a single point give that point', () => {
  forSeeds(10, (random) => {
    const [hessian, slope] = [randomHessian(random, 4), vector(random, 4, 50)];
    const box = { kind: 'bounds', lower: -0.5, upper: 0.5 };
    assertClose(minimum(hessian, slope, [box, { kind: 'sum', charge: 2 }]), [0.5, 0.5, 0.5, 0.5], { absolute: 1e-7 });
    const pinned = [
      box,
      { kind: 'fixed', atoms: [0] },
      { kind: 'equal', atoms: [0, 1] },
      { kind: 'equal', atoms: [1, 0] },
      { kind: 'bounds', atoms: [2], lower: 0.5 },
      { kind: 'sum', charge: 0.9 },
    ];
    assertClose(minimum(hessian, slope, pinned), [0.25, 0.25, 0.5, -0.1], { absolute: 1e-7 });
  });
});

test('equations through a point of a box are feasible, and those that a combination puts beyond it are not', () => {
  forSeeds(300, (random) => {
    const lower = vector(random, 7).map((x) => Math.round(2 * x) / 2);
    const upper = lower.map((least) => least + Math.floor(random.uniform(0, 3)) / 2);
    const point = lower.map((least, j) => [least, upper[j], (least + upper[j]) / 2][Math.floor(random.uniform(0, 3))]);
    const rows = Array.from({ length: 5 }, () => vector(random, 7, 1.4).map(Math.round));
    const equations = rows.map((coefficients) => ({ coefficients, value: dot(coefficients, point) }));
    expect(isFeasible(equations, lower, upper)).toBe(true);
    const sum = plus(rows[0], rows[1]);
    const most = sum.reduce((total, a, j) => total + a * (a > 0 ? upper : lower)[j], 0);
    const beyond = equations.with(0, { coefficients: rows[0], value: most + 1e-6 - equations[1].value });
    expect(isFeasible(beyond, lower, upper)).toBe(false);
  });
});

test.each([
  [
    [
      { kind: 'equal', atoms: [0, 1] },
      { kind: 'sum', charge: 3 },
      { kind: 'bounds', upper: 0.5 },
    ],
    "these constraints cannot hold together: a net charge of 3 on the ligand's 4 atoms; charges of at most 0.5 on the ligand's 4 atoms",
  ],
  [
    [
      { kind: 'sum', charge: 0 },
      { kind: 'equal', atoms: [0, 1], name: 'twins' },
      { kind: 'fixed', atoms: [0] },
      { kind: 'sum', atoms: [1], charge: 1 },
    ],
    'these constraints cannot hold together: twins; fixed charges on atom 0; a net charge of 1 on atom 1',
  ],
  [
    [{ kind: 'bounds', atoms: [2], lower: 1, upper: 0 }],
    'this constraint cannot hold: charges of at least 1 and at most 0 on atom 2',
  ],
  [[{ kind: 'equal', atoms: [1, 9] }], 'constraints[0] has atom 9, which is not in the ligand'],
  [[{ kind: 'sum', charge: NaN }], 'constraints[0] needs a finite charge, not NaN'],
  [[{ kind: 'bounds', lower: NaN }], 'constraints[0] needs numbers as bounds'],
  [[{ kind: 'sum', atoms: [], charge: 0 }], 'constraints[0] has no atoms'],
  [[{ kind: 'total' }], 'constraints[0] must be of kind'],
])('wrong constraints are named, and no others (%#)', (constraints, message) => {
  expect(() => setOf(constraints, 4)).toThrow(message);
});

test('the low-rank update gives what solving again would', () => {
  forSeeds(20, (random) => {
    const [hessian, slope, anchor] = [randomHessian(random, 8), vector(random, 8, 5), vector(random, 8)];
    const [spectrum, set] = [spectrumOf(hessian), setOf([{ kind: 'sum', charge: 1 }], 8)];
    const direct = (count) => {
      const curvature = penaltyMatrix(spectrum, count, 100);
      return finish(explicitScheme(hessian, set)({ curvature, slope: plus(slope, product(curvature, anchor), -1) }, 0));
    };
    const inverse = constrainedInverse(penaltyMatrix(spectrum, 3, 100).add(hessian), set);
    const known = { charges: direct(3), anchor, spectrum, count: 3, strength: 100, inverse };
    for (const count of [0, 2, 3, 6]) assertClose(repenalise(known, count), direct(count), { relative: 1e-7 });
  });
});

test('a negative eigenvalue shows how large the noise is, whatever the cutoff', () => {
  expect(countWeak({ values: [0.001, 0.3, 5, 100] }, 100, 1e-4)).toBe(1);
  expect(countWeak({ values: [-0.2, 0.3, 5, 100] }, 100, 0)).toBe(2);
});
