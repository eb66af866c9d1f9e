// The fixed charges, and their Coulomb potential. Potentials are Gaussian here: e/Å.
import type { Multipole, PointCharges } from '@solvkit/core';
import type { Point } from '@solvkit/geometry';

/** One Cartesian moment, Σ q·xᵃyᵇzᶜ. */
interface Moment {
  readonly powers: readonly number[];
  readonly value: number;
}

export interface MultipoleSource {
  readonly position: Point;
  readonly moments: readonly Moment[];
  readonly order: number;
  /** The permittivity of its reference. */
  readonly dielectric: number;
}

export interface Sources extends PointCharges {
  /** The radius of each charge's atom; zero if it has none. */
  readonly radii: Float64Array;
  /** The permittivity in which each charge has its reference potential. */
  readonly dielectrics: Float64Array;
  /** The charges from this one on stand for distributions, and are balls of radius `blur`. */
  readonly firstSample: number;
  readonly blur: number;
  readonly multipoles: readonly MultipoleSource[];
}

/** The powers of one order, as in xx, xy, xz, yy, yz, zz. */
function powersOf(order: number): number[][] {
  const powers = [];
  for (let a = order; a >= 0; a--) for (let b = order - a; b >= 0; b--) powers.push([a, b, order - a - b]);
  return powers;
}

export function multipoleSource(multipole: Multipole, dielectric: number): MultipoleSource {
  const orders = [multipole.dipole, multipole.quadrupole, multipole.octupole];
  const moments = orders
    .flatMap((values = [], i) => values.map((value, k) => ({ powers: powersOf(i + 1)[k], value })))
    .filter(({ value }) => value !== 0);
  return { position: multipole.position, moments, order: orders.findLastIndex(Boolean) + 1, dielectric };
}

/** Taylor coefficients of 1/r by the source's position, up to the fourth order, with two rows of zeros before each axis. */
const taylor = new Float64Array(7 ** 3);
const STEP = [49, 7, 1];
const slot = (a: number, b: number, c: number) => 49 * (a + 2) + 7 * (b + 2) + c + 2;

function expand(x: number, y: number, z: number, order: number): void {
  const r2 = x * x + y * y + z * z;
  taylor[slot(0, 0, 0)] = 1 / Math.sqrt(r2);
  for (let n = 1; n <= order; n++) {
    for (let a = 0; a <= n; a++) {
      for (let b = 0; b <= n - a; b++) {
        const at = slot(a, b, n - a - b);
        const once = x * taylor[at - 49] + y * taylor[at - 7] + z * taylor[at - 1];
        const twice = taylor[at - 98] + taylor[at - 14] + taylor[at - 2];
        taylor[at] = ((2 * n - 1) * once - (n - 1) * twice) / (n * r2);
      }
    }
  }
}

/** Adds the multipoles' potential at a point, and its gradient, to the four numbers of `out`. */
export function addMultipolePotential(multipoles: readonly MultipoleSource[], point: Point, out: Float64Array): void {
  for (const { position, moments, order, dielectric } of multipoles) {
    expand(point[0] - position[0], point[1] - position[1], point[2] - position[2], order + 1);
    for (const { powers, value } of moments) {
      const at = slot(powers[0], powers[1], powers[2]);
      out[0] += (value * taylor[at]) / dielectric;
      for (let k = 0; k < 3; k++) out[1 + k] -= (value * (powers[k] + 1) * taylor[at + STEP[k]]) / dielectric;
    }
  }
}

/** Writes the sources' potential in their reference at a point, and its gradient, to the four numbers of `out`. */
export function referencePotential(sources: Sources, point: Point, out: Float64Array): Float64Array {
  const { positions, charges, dielectrics, firstSample, blur } = sources;
  let [value, slopeX, slopeY, slopeZ] = [0, 0, 0, 0];
  for (let i = 0; i < charges.length; i++) {
    const x = point[0] - positions[3 * i];
    const y = point[1] - positions[3 * i + 1];
    const z = point[2] - positions[3 * i + 2];
    const r2 = x * x + y * y + z * z;
    const within = i >= firstSample && r2 < blur * blur;
    const inverse = 1 / (within ? blur : Math.sqrt(r2));
    const potential = (charges[i] * inverse) / dielectrics[i];
    const steepness = potential * inverse * inverse;
    value += within ? 1.5 * potential - 0.5 * steepness * r2 : potential;
    slopeX -= steepness * x;
    slopeY -= steepness * y;
    slopeZ -= steepness * z;
  }
  out.set([value, slopeX, slopeY, slopeZ]);
  addMultipolePotential(sources.multipoles, point, out);
  return out;
}
