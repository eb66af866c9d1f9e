import type { Balls } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import { ArcIntegrals } from './arc-integrals';
import type { AccessibleAreas } from './areas';
import { Caps } from './caps';
import { ExposedRegion } from './half-spaces';
import { checkedProbe } from './sampled';

/** The plain twin of the `halfSpaces` kernel, with no filter in single precision. The same tests hold both. */
export function plainAreas(atoms: Balls, options: { readonly probe?: number } = {}): AccessibleAreas {
  const spheres = grow(atoms, checkedProbe(atoms, options.probe));
  const { positions, radii } = spheres;
  const [caps, region, integrals] = [new Caps(spheres), new ExposedRegion(), new ArcIntegrals()];
  const atomAreas = new Float64Array(radii.length);
  const [areaGradient, volumeGradient] = [new Float64Array(positions.length), new Float64Array(positions.length)];
  for (const atom of caps.index.order) {
    if (!caps.find(atom) || !region.intersect(caps)) continue;
    integrals.integrate(region, caps);
    const r = radii[atom];
    atomAreas[atom] = r * r * integrals.area;
    for (let axis = 0; axis < 3; axis++) {
      areaGradient[3 * atom + axis] = r * integrals.gradient[axis];
      volumeGradient[3 * atom + axis] = r * r * integrals.normal[axis];
    }
  }

  let [area, flux] = [0, 0];
  for (let atom = 0; atom < radii.length; atom++) {
    area += atomAreas[atom];
    flux += radii[atom] * atomAreas[atom];
    for (let axis = 0; axis < 3; axis++)
      flux += (positions[3 * atom + axis] - positions[axis]) * volumeGradient[3 * atom + axis];
  }
  return { area, atomAreas, areaGradient, volume: flux / 3, volumeGradient };
}
