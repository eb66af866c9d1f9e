import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { Ellipsoid } from '../src';

const AXES = [9, 4, 1.5];
const solid = new Ellipsoid(AXES);

test('a step along the normal crosses the surface where it began, and is within exactly its own length', () => {
  forSeeds(200, (random) => {
    const onSphere = random.direction();
    const gradient = onSphere.map((x, k) => x / AXES[k]);
    const at = (height) => onSphere.map((x, k) => x * AXES[k] + (height * gradient[k]) / Math.hypot(...gradient));
    const height = random.uniform(0.01, 5);
    assertClose(solid.crossing(at(-0.1), at(height)), 0.1 / (0.1 + height), { absolute: 1e-12 });
    expect([solid.contains(at(-1e-9)), solid.contains(at(1e-9))]).toEqual([true, false]);
    expect([solid.isWithin(at(height), height + 1e-9), solid.isWithin(at(height), height - 1e-9)]).toEqual([
      true,
      false,
    ]);
  });
});
