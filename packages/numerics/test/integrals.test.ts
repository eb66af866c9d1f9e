import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { carlsonD, carlsonF, gaussJacobi, gaussLegendre, gaussRadau } from '../src';

function expectExact({ nodes, weights }, degree, power = 0) {
  for (let k = 0; k <= degree; k++) {
    const sum = nodes.reduce((total, x, i) => total + weights[i] * (1 + x) ** k, 0);
    assertClose(sum, 2 ** (k + power + 1) / (k + power + 1), { relative: 1e-12 });
  }
}

test.each([1, 2, 7, 40])('rules of %d points are exact up to their degrees', (count) => {
  expectExact(gaussLegendre(count), 2 * count - 1);
  expectExact(gaussRadau(count), 2 * count - 2);
  expect(gaussRadau(count).nodes[0]).toBe(-1);
  for (const power of [-0.9, -0.02, 2]) expectExact(gaussJacobi(count, power), 2 * count - 1, power);
});

test("Carlson's integrals meet their closed forms and their sum rule", () => {
  assertClose(carlsonF(0, 4, 4), Math.PI / 4, { relative: 1e-15 });
  assertClose(carlsonF(9, 4, 4), Math.acosh(1.5) / Math.sqrt(5), { relative: 1e-15 });
  assertClose(carlsonD(0, 4, 4), (3 * Math.PI) / 32, { relative: 1e-15 });
  const [x, y, z] = [1e-9, 2, 700];
  assertClose(carlsonD(x, y, z) + carlsonD(y, z, x) + carlsonD(z, x, y), 3 / Math.sqrt(x * y * z), { relative: 1e-14 });
  expect([carlsonF(0, 0, 1), carlsonD(1, 1, 0)]).toEqual([Infinity, Infinity]);
});
