import { checkAtoms, finish, inChunks, InputError } from '@solvkit/core';
import type { Electrolyte, PointCharges, Steps } from '@solvkit/core';
import { checkedMedium, ClosedForm, DAMPING } from './model';

/** A molecule's shape, as the energy needs it. */
export interface BornShape {
  /** Each atom's effective Born radius, in Å. */
  readonly bornRadii: Float64Array;
  /** The electrostatic size A, in Å. */
  readonly size: number;
}

export interface BornEnergy {
  /** In kcal/mol. */
  readonly polarEnergy: number;
  /** Its derivatives by the positions, the radii and the size, each with the other two held fixed. */
  readonly byPosition: Float64Array;
  readonly byRadius: Float64Array;
  readonly bySize: number;
}

const PAIRS_PER_STEP = 1e6;

/** Beyond this exponent, f is the distance to 1e-9. */
const FAR = 16;

export function* bornEnergySteps(
  { positions, charges }: PointCharges,
  { bornRadii, size }: BornShape,
  medium: Electrolyte,
): Steps<BornEnergy> {
  const form = new ClosedForm(medium, size);
  const [byPosition, byRadius] = [new Float64Array(positions.length), new Float64Array(charges.length)];
  let polarEnergy = 0;
  const addRow = (i: number) => {
    const [x, y, z] = positions.subarray(3 * i, 3 * i + 3);
    let sum = 0;
    for (let j = 0; j <= i; j++) {
      if (charges[j] === 0) continue;
      const dx = x - positions[3 * j];
      const dy = y - positions[3 * j + 1];
      const dz = z - positions[3 * j + 2];
      const d2 = dx * dx + dy * dy + dz * dz;
      const product = bornRadii[i] * bornRadii[j];
      const exponent = (DAMPING * d2) / product;
      const overlap = exponent < FAR ? Math.exp(-exponent) : 0;
      const f = Math.sqrt(d2 + product * overlap);
      const strength = (j === i ? 0.5 : 1) * charges[i] * charges[j];
      sum += strength * form.inside(f);
      const byF2 = (0.5 * strength * form.insideSlope(f)) / f;
      const pull = byF2 * 2 * (1 - DAMPING * overlap);
      byPosition[3 * i] += pull * dx;
      byPosition[3 * i + 1] += pull * dy;
      byPosition[3 * i + 2] += pull * dz;
      byPosition[3 * j] -= pull * dx;
      byPosition[3 * j + 1] -= pull * dy;
      byPosition[3 * j + 2] -= pull * dz;
      byRadius[i] += byF2 * overlap * (1 + exponent) * bornRadii[j];
      byRadius[j] += byF2 * overlap * (1 + exponent) * bornRadii[i];
    }
    return sum;
  };
  yield* inChunks('summing over pairs', charges.length, PAIRS_PER_STEP / charges.length, (begin, end) => {
    for (let i = begin; i < end; i++) if (charges[i] !== 0) polarEnergy += addRow(i);
  });
  return {
    polarEnergy,
    byPosition,
    byRadius,
    bySize: 0.5 * charges.reduce((a, b) => a + b, 0) ** 2 * form.uniformSlope,
  };
}

/**
 * The energy for given Born radii, by eq. 16 of Fenley, Gordon & Onufriev (2008) with the effective distance
 * f² = d² + RᵢRⱼ·exp(−d²/8RᵢRⱼ). It is smooth, and its derivatives exact, so a minimiser can hold the radii for a while.
 */
export function bornEnergy(atoms: PointCharges, shape: BornShape, medium: Partial<Electrolyte> = {}): BornEnergy {
  checkAtoms(atoms);
  const bad = atoms.charges.findIndex((q, i) => q !== 0 && !(shape.bornRadii[i] > 0));
  if (bad >= 0 || !(shape.size > 0))
    throw new InputError(bad < 0 ? 'the size must be above 0' : `atom ${bad} needs a Born radius above 0`);
  return finish(bornEnergySteps(atoms, shape, checkedMedium(medium)));
}
