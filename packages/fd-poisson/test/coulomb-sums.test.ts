import { finish } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { createTeam, Layout } from '@solvkit/parallel';
import { assertClose } from '#testing';
import { test } from 'vitest';
import { CoulombSums } from '../src/sums/coulomb-sums';
import { gridKernels } from '../src/solver/kernels';

test.each([false, true])('the tree gives the direct sum and its slope (plain kernels: %s)', async (plain) => {
  const random = new Random(5);
  const [count, charged] = [5000, 300];
  const cloud = (length, radius) =>
    Float64Array.from(
      Array.from({ length }, () => random.direction().map((x) => x * radius + 100)).flatMap((row) => [...row]),
    );
  const sources = {
    positions: cloud(charged, 18),
    charges: Float64Array.from({ length: charged }, () => random.uniform(-1, 0.5)),
  };
  const none = new Float32Array(count);
  const targets = {
    positions: cloud(count, 20),
    axes: Uint8Array.from(none, (_, i) => i % 3),
    back: none,
    forth: none,
  };
  const layout = new Layout();
  const sums = new CoulombSums(layout, charged);
  const { value, slope } = finish(
    sums.evaluate(await createTeam(gridKernels, { bytes: layout.bytes, plain }), targets, sources, 0.01),
  );
  const [values, slopes] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i += 1) {
    for (let j = 0; j < charged; j++) {
      const along = (k) => targets.positions[3 * i + k] - sources.positions[3 * j + k];
      const r = Math.sqrt(along(0) ** 2 + along(1) ** 2 + along(2) ** 2);
      values[i] += sources.charges[j] / r;
      slopes[i] -= (sources.charges[j] * along(i % 3)) / r ** 3;
    }
  }
  // Five Chebyshev nodes at three half-widths converge as (3 + √8)⁻⁵ = 1.5e-4, and slopes lose a factor of about 25.
  assertClose(value, values, { relative: 1.5e-4 });
  assertClose(slope, slopes, { relative: 4e-3 });
});
