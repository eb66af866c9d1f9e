// Closed forms for the potential far from a solute, for the faces of a box.
import type { Electrolyte, PointCharges } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import { boundsOf } from '@solvkit/geometry';
import type { Point } from '@solvkit/geometry';
import { centreOf } from '../objects/bounds';
import { addMultipolePotential } from '../solute/sources';
import type { MultipoleSource } from '../solute/sources';
import { distance, dot, minus } from '../objects/vectors';
import { pointByPoint, SUM_TOLERANCE } from '../sums/many-points';
import type { PotentialAt } from '../sums/many-points';

export type FarCondition = 'zero' | 'coulomb' | 'debye-huckel' | 'multipole';

export interface FarSources extends PointCharges {
  readonly radii: Float64Array;
  readonly multipoles?: readonly MultipoleSource[];
}

type Solvent = Omit<Electrolyte, 'ionRadius'>;

/** A sphere more Debye lengths wide than this acts as so large a point charge that the fast sum would cut it short. */
const WIDE = 3;

/** Each charge as a sphere of its own in the solvent. Multipoles add their unscreened field, damped as a charge's is. */
function sumOverCharges(
  { positions, charges, radii, multipoles = [] }: FarSources,
  dielectric: number,
  kappa: number,
): PotentialAt {
  const strengths = charges.map((q, i) => q / (1 + kappa * radii[i]));
  const wide = [...charges.keys()].filter((i) => kappa * radii[i] > WIDE);
  const narrow = strengths.map((q, i) => (kappa * radii[i] > WIDE ? 0 : q * Math.exp(kappa * radii[i])));
  const [bare, out] = [multipoles.map((multipole) => [{ ...multipole, dielectric: 1 }]), new Float64Array(4)];
  const othersAt = pointByPoint((point) => {
    let sum = 0;
    for (const i of wide) {
      const r = distance(point, positions.subarray(3 * i, 3 * i + 3));
      if (r > 0) sum += (strengths[i] * Math.exp(kappa * (radii[i] - r))) / r;
    }
    for (const one of bare) {
      addMultipolePotential(one, point, out.fill(0));
      const screened = kappa * distance(point, one[0].position);
      sum += out[0] * (1 + screened) * Math.exp(-screened);
    }
    return sum;
  });
  return function* (targets) {
    const { potentials } = yield* sumSteps({
      sources: positions,
      charges: narrow,
      targets,
      kappa,
      tolerance: SUM_TOLERANCE,
    });
    return (yield* othersAt(targets)).map((others, i) => (others + potentials[i]) / dielectric);
  };
}

/** The net charge, dipole and primitive quadrupole about a point. */
function lowMoments({ positions, charges, multipoles = [] }: FarSources, centre: Point) {
  const [dipole, quadrupole] = [new Float64Array(3), [0, 1, 2].map(() => new Float64Array(3))];
  const add = (q: number, at: Point) => {
    const offset = minus(at, centre);
    for (let a = 0; a < 3; a++) {
      dipole[a] += q * offset[a];
      for (let b = 0; b < 3; b++) quadrupole[a][b] += q * offset[a] * offset[b];
    }
  };
  charges.forEach((q, i) => add(q, positions.subarray(3 * i, 3 * i + 3)));
  for (const { position, moments } of multipoles) {
    for (const { powers, value } of moments) {
      const axes = powers.flatMap((power, axis) => Array<number>(power).fill(axis));
      const [a, b] = axes;
      if (axes.length === 2) quadrupole[a][b] += a === b ? value : 2 * value;
      if (axes.length > 1) continue;
      dipole[a] += value;
      for (let k = 0; k < 3; k++) quadrupole[a][k] += 2 * value * (position[k] - centre[k]);
    }
  }
  return { charge: charges.reduce((sum, q) => sum + q, 0), dipole, quadrupole };
}

/** Kirkwood's solution outside one sphere round all the atoms, up to the quadrupole. */
function sphereMultipoles(sources: FarSources, { soluteDielectric, solventDielectric, kappa }: Solvent) {
  const { positions, radii, multipoles = [] } = sources;
  const centre =
    radii.length > 0 ? centreOf(boundsOf({ positions, radii: radii.map(() => 0) })) : multipoles[0].position;
  const radius = radii.reduce((most, own, i) => Math.max(most, own + distance(centre, positions.subarray(3 * i))), 0);
  const { charge, dipole, quadrupole } = lowMoments(sources, centre);
  /** xⁿ⁺¹·eˣ·kₙ(x), scaled to 1 at 0. */
  const bessel = (x: number) => [1, 1 + x, 1 + x + (x * x) / 3, 1 + x + 0.4 * x * x + x ** 3 / 15];
  const atSurface = bessel(kappa * radius);
  const [first, second, third] = [0, 1, 2].map(
    (n) =>
      (2 * n + 1) /
      (n * (soluteDielectric - solventDielectric) * atSurface[n] + (2 * n + 1) * solventDielectric * atSurface[n + 1]),
  );
  const trace = quadrupole[0][0] + quadrupole[1][1] + quadrupole[2][2];
  return (point: Point) => {
    const [offset, r] = [minus(point, centre), distance(point, centre)];
    const radial = bessel(kappa * r);
    const along = offset.reduce((sum, x, k) => sum + x * dot(quadrupole[k], offset), 0) / (r * r);
    const terms =
      first * charge +
      (second * radial[1] * dot(dipole, offset)) / r ** 2 +
      (third * radial[2] * (3 * along - trace)) / (2 * r * r);
    return (terms * Math.exp(kappa * (radius - r))) / r;
  };
}

/** The potential, in e/Å, at points in the solvent. */
export function farPotential(condition: FarCondition, sources: FarSources, solvent: Solvent): PotentialAt {
  if (condition === 'zero' || sources.charges.length + (sources.multipoles?.length ?? 0) === 0)
    return pointByPoint(() => 0);
  if (condition === 'multipole') return pointByPoint(sphereMultipoles(sources, solvent));
  return sumOverCharges(sources, solvent.solventDielectric, condition === 'coulomb' ? 0 : solvent.kappa);
}
