import { expect, test } from 'vitest';
import { gmres, Random } from '../src';

const SIZE = 30;
const random = new Random(4);
const matrix = Array.from({ length: SIZE }, (_, i) =>
  Array.from({ length: SIZE }, (_, j) => (i === j ? i + 3 : random.uniform(-0.5, 0.5))),
);
const multiply = (out, v) => matrix.forEach((row, i) => (out[i] = row.reduce((sum, a, j) => sum + a * v[j], 0)));
const answer = Float64Array.from({ length: SIZE }, () => random.uniform(-1, 1));
const right = new Float64Array(SIZE);
multiply(right, answer);

function iterations(options, solution = new Float64Array(SIZE)) {
  let count = 0;
  const product = new Float64Array(SIZE);
  for (const residual of gmres(multiply, right, solution, options)) {
    count++;
    multiply(product, solution);
    expect(Math.hypot(...product.map((value, i) => value - right[i])) / Math.hypot(...right)).toBeCloseTo(residual, 13);
    if (residual < 1e-12) break;
  }
  solution.forEach((value, i) => expect(value).toBeCloseTo(answer[i], 10));
  return count;
}

test('it yields the true residual, and ends within the size of the system', () => {
  expect(iterations({})).toBeLessThanOrEqual(SIZE);
});

test('restarts and a first guess reach the same answer, and a preconditioner does so sooner', () => {
  expect(iterations({ restart: 4 }, new Float64Array(SIZE).fill(1))).toBeGreaterThan(iterations({}));
  const precondition = (out, v) => v.forEach((value, i) => (out[i] = value / (i + 3)));
  expect(iterations({ precondition })).toBeLessThan(iterations({}) / 2);
});

test('a right side of zeros has the solution zero', () => {
  const solution = Float64Array.of(1, 2);
  expect([...gmres(multiply, new Float64Array(2), solution)]).toEqual([]);
  expect([...solution]).toEqual([0, 0]);
});
