// What every exact kernel must get right beyond one plain call: weights, threads, crowding and reuse.
import { expect, test } from 'vitest';
import { assertClose, ballsOf, differences, forSeeds, randomCluster, tile, ubiquitin } from '.';

/** @param plain the twin in TypeScript, which has a neighbour search of its own */
export function testKernel(measure, Evaluator, plain, weighted) {
  const assertSame = (actual, expected) => {
    for (const name of Object.keys(expected)) assertClose(actual[name], expected[name], { relative: 1e-10 });
  };

  test.each(weighted)('the gradient of a weighted %s matches finite differences', (name) => {
    const perAtom = name === 'area' ? 'atomAreas' : 'atomVolumes';
    forSeeds(10, (random) => {
      const { positions, radii } = ballsOf(randomCluster(random, 10));
      const weights = radii.map(() => random.uniform(-1, 1));
      const sum = (moved) =>
        plain({ positions: moved, radii })[perAtom].reduce((total, x, i) => total + weights[i] * x, 0);
      const result = measure({ positions, radii }, { [`${name}Weights`]: weights });
      assertClose(result[name], sum(positions), { absolute: 1e-11 });
      // Rounding of 1e-13 in each value, over a step of 1e-6.
      assertClose(result[`${name}Gradient`], differences(sum, positions, 1e-6), { absolute: 2e-6 });
    });
  });

  test('balls of very different sizes, in clusters far apart, match the plain twin', () => {
    forSeeds(100, (random) => {
      const rows = [0, 1, 2].flatMap(() => {
        const [scale, shift] = [
          10 ** random.uniform(-2, 1),
          random.direction().map((x) => x * 10 ** random.uniform(0, 6)),
        ];
        return randomCluster(random, 30).map((row) => row.map((x, k) => scale * x + (shift[k] ?? 0)));
      });
      assertClose(measure(ballsOf(rows), { probe: 0 }).atomAreas, plain(ballsOf(rows), { probe: 0 }).atomAreas, {
        relative: 1e-10,
      });
    });
  });

  test('a probe so large that all atoms are neighbours outgrows the first scratch space', () => {
    const atoms = ballsOf(ubiquitin().slice(0, 700));
    const expected = plain(atoms, { probe: 25 });
    assertSame(measure(atoms, { probe: 25 }), expected);
    assertSame(new Evaluator(atoms.radii, { probe: 25 }).evaluate(atoms.positions), expected);
  });

  test('an evaluator follows small steps and jumps, in the same arrays', () => {
    forSeeds(5, (random) => {
      const { positions, radii } = ballsOf(randomCluster(random, 150));
      const evaluator = new Evaluator(radii);
      const { atomAreas } = evaluator.evaluate(positions);
      for (let step = 1; step <= 30; step++) {
        const size = step % 15 === 0 ? 3 : 0.08;
        for (let i = 0; i < positions.length; i++) positions[i] += random.uniform(-size, size);
        const result = evaluator.evaluate(positions);
        expect(result.atomAreas).toBe(atomAreas);
        assertSame(result, plain({ positions, radii }));
      }
    });
  });

  test('two threads give the very numbers that one does', () => {
    const atoms = tile(ballsOf(ubiquitin()), 30_000);
    const [one, two] = [1, 2].map((threads) => measure(atoms, { threads }));
    for (const name of Object.keys(one)) assertClose(two[name], one[name], { absolute: 0 });
  });

  test('no atoms have no area, and bad weights and positions are refused', () => {
    expect(measure(ballsOf([]))).toMatchObject({ area: 0, volume: 0 });
    const evaluator = new Evaluator(Float64Array.of(1));
    expect(() => evaluator.evaluate(Float64Array.of(0, NaN, 0))).toThrow(/atom 0 has a coordinate of NaN/);
    expect(() => evaluator.evaluate(Float64Array.of(0, 0))).toThrow(/need 3 coordinates, not 2/);
    expect(() => new Evaluator(Float64Array.of(1), { areaWeights: Float64Array.of(NaN) })).toThrow(/NaN for atom 0/);
  });
}
