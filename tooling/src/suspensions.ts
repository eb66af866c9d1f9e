// Random ions and dielectric spheres, for the studies of hybrid-spheres.
import type { PointCharges } from '@solvkit/core';
import type { Suspension } from '@solvkit/image-charges';
import type { Random } from '@solvkit/numerics';

type Point = readonly number[];

/** Spheres of radius 1 and dielectric 2 in water, as in all examples of Gan, Jiang, Luijten & Xu. */
export function unitSpheres(centres: readonly Point[]): Suspension {
  const radii = new Float64Array(centres.length).fill(1);
  const spheres = { positions: Float64Array.from(centres.flat()), radii, dielectrics: radii.map(() => 2) };
  return { spheres, solventDielectric: 80 };
}

/** A random point of a cube about the origin that is farther than `clearance` from every centre. */
export function freePoint(random: Random, edge: number, centres: readonly Point[], clearance: number): Point {
  for (;;) {
    const [x, y, z] = [0, 1, 2].map(() => random.uniform(-edge / 2, edge / 2));
    if (centres.every((c) => (c[0] - x) ** 2 + (c[1] - y) ** 2 + (c[2] - z) ** 2 > clearance ** 2)) return [x, y, z];
  }
}

/** Unit charges at random in a cube, outside the unit spheres. */
export function randomIons(random: Random, count: number, edge: number, centres: readonly Point[]): PointCharges {
  const positions = Array.from({ length: count }, () => freePoint(random, edge, centres, 1));
  return { positions: Float64Array.from(positions.flat()), charges: new Float64Array(count).fill(1) };
}
