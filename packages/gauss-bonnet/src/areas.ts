import { checkAtoms, finish, inChunks, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import { ArcIntegrals } from './arc-integrals';
import { Caps } from './caps';
import { ExposedRegion } from './half-spaces';

export interface AreaOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
}

/** In Å and its powers. Voids count. Gradients hold x, y, z for each atom. */
export interface AccessibleAreas {
  readonly area: number;
  /** Of two identical atoms, the first owns the area. */
  readonly atomAreas: Float64Array;
  readonly areaGradient: Float64Array;
  readonly volume: number;
  readonly volumeGradient: Float64Array;
}

const SPHERES_PER_STEP = 256;

export function* accessibleAreasSteps(atoms: Balls, options: AreaOptions = {}): Steps<AccessibleAreas> {
  checkAtoms(atoms);
  const { probe } = resolveOptions({ probe: SOLUTE_FIELDS.probe }, { probe: options.probe }, 'options');
  const spheres = grow(atoms, probe);
  const { positions, radii } = spheres;
  const [caps, region, integrals] = [new Caps(spheres), new ExposedRegion(), new ArcIntegrals()];
  const atomAreas = new Float64Array(radii.length);
  const [areaGradient, volumeGradient] = [new Float64Array(positions.length), new Float64Array(positions.length)];
  const { order } = caps.index;
  yield* inChunks('intersecting half-spaces', order.length, SPHERES_PER_STEP, (begin, end) => {
    for (let place = begin; place < end; place++) {
      const atom = order[place];
      if (!caps.find(atom) || !region.intersect(caps)) continue;
      integrals.integrate(region, caps);
      const r = radii[atom];
      atomAreas[atom] = r * r * integrals.area;
      for (let axis = 0; axis < 3; axis++) {
        areaGradient[3 * atom + axis] = r * integrals.gradient[axis];
        volumeGradient[3 * atom + axis] = r * r * integrals.normal[axis];
      }
    }
  });

  // The divergence theorem, V = ⅓∮ x·n dA, with x measured from the first atom to keep the terms small.
  let [area, flux] = [0, 0];
  for (let atom = 0; atom < radii.length; atom++) {
    area += atomAreas[atom];
    flux += radii[atom] * atomAreas[atom];
    for (let axis = 0; axis < 3; axis++)
      flux += (positions[3 * atom + axis] - positions[axis]) * volumeGradient[3 * atom + axis];
  }
  return { area, atomAreas, areaGradient, volume: flux / 3, volumeGradient };
}

/**
 * Exact solvent-accessible areas and their gradient, by intersecting half-spaces on each sphere (Fraczkiewicz &
 * Braun 1998), and from the same arcs the enclosed volume and its gradient. Time and memory are linear.
 */
export function accessibleAreas(atoms: Balls, options?: AreaOptions): AccessibleAreas {
  return finish(accessibleAreasSteps(atoms, options));
}
