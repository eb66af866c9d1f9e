import { checkAtoms, inChunks, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import { Caps } from './caps';

/** Approximate areas in Å², each with the method's estimate of its standard error. */
export interface SampledAreas {
  readonly area: number;
  readonly atomAreas: Float64Array;
  readonly uncertainty: { readonly area: number; readonly atomAreas: Float64Array };
}

/** The probe's radius, once it and the atoms are checked. */
export function checkedProbe(atoms: Balls, probe: number | undefined): number {
  checkAtoms(atoms);
  return resolveOptions({ probe: SOLUTE_FIELDS.probe }, { probe }, 'options').probe;
}

/** Adds up the atoms' areas, and their errors as if independent. */
export function withTotals(atomAreas: Float64Array, errors: Float64Array): SampledAreas {
  let [area, variance] = [0, 0];
  for (let atom = 0; atom < atomAreas.length; atom++) {
    area += atomAreas[atom];
    variance += errors[atom] * errors[atom];
  }
  return { area, atomAreas, uncertainty: { area: Math.sqrt(variance), atomAreas: errors } };
}

/** Measures the exposed part of the unit sphere. */
export interface Sampler {
  /** How many samples it takes of a sphere. */
  readonly resolution: number;
  area: number;
  error: number;
  measure(caps: Caps): void;
}

const SAMPLES_PER_STEP = 20_000;

export function* sampleSpheres(stage: string, atoms: Balls, probe: number, sampler: Sampler): Steps<SampledAreas> {
  const spheres = grow(atoms, probe);
  const caps = new Caps(spheres);
  const { order } = caps.index;
  const [atomAreas, errors] = [new Float64Array(atoms.radii.length), new Float64Array(atoms.radii.length)];
  yield* inChunks(stage, order.length, SAMPLES_PER_STEP / (sampler.resolution + 20), (begin, end) => {
    for (let place = begin; place < end; place++) {
      const atom = order[place];
      if (!caps.find(atom)) continue;
      sampler.measure(caps);
      atomAreas[atom] = spheres.radii[atom] ** 2 * sampler.area;
      errors[atom] = spheres.radii[atom] ** 2 * sampler.error;
    }
  });
  return withTotals(atomAreas, errors);
}
