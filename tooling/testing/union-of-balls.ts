// What every exact method for a union of balls must get right. Each package runs it on its own function.
import { describe, expect, test } from 'vitest';
import { assertClose, ballsOf, differences, forSeeds, randomCluster, randomTurn, tiedCluster } from '.';

const { PI, sqrt } = Math;
const sphere = (r) => ({ area: 4 * PI * r ** 2, volume: (4 * PI * r ** 3) / 3 });
const ROUNDING = { relative: 1e-11 };

/** A ball of radius r, less caps beyond planes at these distances from its centre that do not meet. */
function clipped(r, ...planes) {
  const caps = (size) => planes.reduce((sum, g) => sum + size(r - g), 0);
  return {
    area: sphere(r).area - caps((h) => 2 * PI * r * h),
    volume: sphere(r).volume - caps((h) => (PI * h * h * (3 * r - h)) / 3),
  };
}

const plane = (r, other, distance) => (distance ** 2 + r ** 2 - other ** 2) / (2 * distance);
const NOTHING = { area: 0, volume: 0 };

// prettier-ignore
const CLOSED_FORMS = [
  ['one ball', [[1, -2, 3, 2.5]], [sphere(2.5)]],
  ['two unequal balls', [[0, 0, 0, 2], [1, 2, 2, 1.5]], [clipped(2, plane(2, 1.5, 3)), clipped(1.5, plane(1.5, 2, 3))]],
  ['a centre outside its own cell', [[0, 0, 0, 3], [0, 1, 0, 2.2]], [clipped(3, plane(3, 2.2, 1)), clipped(2.2, plane(2.2, 3, 1))]],
  ['identical balls, of which the first owns all', [[1, 1, 1, 2], [1, 1, 1, 2], [1, 1, 1, 2]], [sphere(2), NOTHING, NOTHING]],
  ['balls 1e-10 apart', [[0, 0, 0, 2], [0, 1e-10, 0, 2]], [clipped(2, 5e-11), clipped(2, 5e-11)]],
  ['nested balls, one touching from inside', [[0, 0, 0, 1], [0, 0, 0, 3], [0, 2, 0, 1]], [NOTHING, sphere(3), NOTHING]],
  ['balls that touch from outside', [[0, 0, 0, 1], [3, 0, 0, 2], [0, 4, 0, 3]], [sphere(1), sphere(2), sphere(3)]],
  ['three spheres through one circle', [[0, 0, 0, 12], [0, -5, 0, 13], [0, 5, 0, 13]], [NOTHING, clipped(13, 5), clipped(13, 5)]],
  ['a band between two circles', [[0, 0, 0, 2], [0, 0, 2, 2], [0, 0, -2, 2]], [clipped(2, 1, 1), clipped(2, 1), clipped(2, 1)]],
  ['a speck on a boulder', [[0, 0, 0, 500], [0, 500, 0, 0.25]], [clipped(500, plane(500, 0.25, 500)), clipped(0.25, plane(0.25, 500, 500))]],
  ['points, which have no area', [[0, 0, 0, 0], [0, 0, 0, 2], [0, 2, 0, 0], [7, 7, 7, 0]], [NOTHING, sphere(2), NOTHING, NOTHING]],
  ['two balls a million ångströms apart', [[0, 0, 0, 2], [1e6, 1e6, 1e6, 1]], [sphere(2), sphere(1)]],
];

/** Area and volume by slices: the exposed arcs of each slice's circles in closed form, summed by the midpoint rule. */
function bySlices(rows, slices) {
  const total = { area: 0, volume: 0 };
  for (const [i, [x, y, z, r]] of rows.entries()) {
    for (let slice = 0; slice < slices; slice++) {
      const height = r * ((2 * slice + 1) / slices - 1);
      const a = sqrt(r * r - height * height);
      const buried = rows.flatMap(([ox, oy, oz, or], j) => {
        const d = Math.hypot(ox - x, oy - y);
        const cosine = (d * d + a * a - or * or + (z + height - oz) ** 2) / (2 * d * a);
        if (j === i || cosine >= 1) return [];
        const [middle, half] = [Math.atan2(oy - y, ox - x), Math.acos(Math.max(-1, cosine))];
        return [-2 * PI, 0, 2 * PI].map((turn) => [middle - half + turn, middle + half + turn]);
      });
      let [from, exposed] = [-PI, 0];
      for (const [start, end] of [...buried.sort((p, q) => p[0] - q[0]), [PI, PI]]) {
        exposed += Math.max(0, Math.min(start, PI) - from);
        from = Math.max(from, end);
      }
      total.area += (exposed * r * 2 * r) / slices;
      // V = ∮ z·n_z dA.
      total.volume += ((z + height) * height * exposed * 2 * r) / slices;
    }
  }
  return total;
}

export function testUnionOfBalls(measure) {
  const of = (rows) => measure(ballsOf(rows), { probe: 0 });

  describe('closed forms', () => {
    test.each(CLOSED_FORMS)('%s', (_, rows, parts) => {
      const result = of(rows);
      assertClose(
        result.atomAreas,
        parts.map(({ area }) => area),
        ROUNDING,
      );
      assertClose(
        result.volume,
        parts.reduce((sum, { volume }) => sum + volume, 0),
        ROUNDING,
      );
      if (result.atomVolumes)
        assertClose(
          result.atomVolumes,
          parts.map(({ volume }) => volume),
          ROUNDING,
        );
    });

    test('the probe is added to every radius, and is 1.4 Å unless set', () => {
      assertClose(measure(ballsOf([[0, 0, 0, 0]])).area, sphere(1.4).area, ROUNDING);
    });

    test('four balls through one point, where a tunnel just closes', () => {
      // Each sphere loses two caps of height 2 − √2 that touch at the origin.
      const { area } = of([
        [2, 0, 0, 2],
        [0, 2, 0, 2],
        [-2, 0, 0, 2],
        [0, -2, 0, 2],
      ]);
      assertClose(area, 4 * clipped(2, Math.SQRT2, Math.SQRT2).area, ROUNDING);
    });

    test('a ball floating in a void adds its own area and volume', () => {
      const cage = [0, 1, 2].flatMap((axis) => [-3, 3].map((at) => [0, 0, 0, 2.7].with(axis, at)));
      const [empty, filled] = [of(cage), of([...cage, [0.05, 0, 0, 0.2]])];
      assertClose([filled.area - empty.area, filled.volume - empty.volume], [sphere(0.2).area, sphere(0.2).volume], {
        absolute: 1e-11,
      });
    });
  });

  test('random clusters match a slicing quadrature', () => {
    forSeeds(5, (random) => {
      const rows = randomCluster(random, 12);
      const [exact, sliced] = [of(rows), bySlices(rows, 2000)];
      // The integrand has square-root kinks, so the midpoint rule is good to about 2000^−1.5 ≈ 1e-5.
      assertClose(exact.area, sliced.area, { relative: 2e-5 });
      assertClose(exact.volume, sliced.volume, { relative: 5e-5 });
    });
  });

  test('both gradients match finite differences', () => {
    forSeeds(10, (random) => {
      const { positions, radii } = ballsOf(randomCluster(random, 10));
      const result = measure({ positions, radii });
      for (const name of ['area', 'volume']) {
        const expected = differences((moved) => measure({ positions: moved, radii })[name], positions, 1e-6);
        // Rounding of 1e-13 in each value, over a step of 1e-6.
        assertClose(result[`${name}Gradient`], expected, { absolute: 2e-6 });
      }
    });
  });

  test('turning, moving and reordering a tied cluster changes nothing', () => {
    forSeeds(1500, (random) => {
      const rows = tiedCluster(random, 10);
      const turn = randomTurn(random);
      const [before, after] = [of(rows), of(rows.map((row) => turn(row.with(0, row[0] + 30))).reverse())];
      assertClose([after.area, after.volume], [before.area, before.volume], { relative: 1e-10 });
    });
  });

  test('bad balls are refused by index', () => {
    expect(() =>
      of([
        [0, 0, 0, 1],
        [0, NaN, 0, 1],
      ]),
    ).toThrow(/atom 1 has a coordinate of NaN/);
    expect(() => of([[0, 0, 0, -1]])).toThrow(/atom 0 has a radius of -1/);
    expect(() => measure(ballsOf([[0, 0, 0, 1]]), { probe: -1 })).toThrow(/probe must be/);
  });
}
