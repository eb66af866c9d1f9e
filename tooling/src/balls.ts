// Arrangements of balls for tests, benchmarks and validation.
import type { Balls, Molecule } from '@solvkit/core';
import type { Random } from '@solvkit/numerics';

export type Row = readonly number[];

/** From rows of x, y, z and radius. */
export function ballsOf(rows: readonly Row[]): Balls {
  return {
    positions: new Float64Array(rows.flatMap((row) => row.slice(0, 3))),
    radii: new Float64Array(rows.map((row) => row[3])),
  };
}

/** Balls in general position, about as dense as a protein's atoms if `side` is 2.5 times the cube root of `count`. */
export function randomCluster(random: Random, count: number, side = 2.5 * Math.cbrt(count)): Row[] {
  return Array.from({ length: count }, () => [
    random.uniform(0, side),
    random.uniform(0, side),
    random.uniform(0, side),
    random.uniform(1, 2),
  ]);
}

/**
 * Balls on a small lattice, with radii whose squares are multiples of a quarter: repeats, tangencies, shared circles
 * and many spheres through one point are the rule. `noise` then moves each number by up to that much.
 */
export function tiedCluster(random: Random, count: number, noise = 0): Row[] {
  const whole = (below: number) => Math.floor(random.uniform(0, below));
  const flatness = whole(3);
  return Array.from({ length: count }, () => {
    const row = [
      whole(4),
      flatness > 1 ? 0 : whole(3),
      flatness > 0 ? 0 : whole(3),
      Math.sqrt((1 + whole(13)) / (whole(2) ? 1 : 4)),
    ];
    return row.map((value) => value + random.uniform(-noise, noise));
  });
}

/** A random rotation, as a function that turns the first three numbers of a row. */
export function randomTurn(random: Random): (row: Row) => number[] {
  const axis = random.direction();
  const angle = random.uniform(0, 2 * Math.PI);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (row) => {
    const along = axis[0] * row[0] + axis[1] * row[1] + axis[2] * row[2];
    const across = (k: number) => axis[(k + 1) % 3] * row[(k + 2) % 3] - axis[(k + 2) % 3] * row[(k + 1) % 3];
    return row.map((value, k) => (k < 3 ? cos * value + sin * across(k) + (1 - cos) * along * axis[k] : value));
  };
}

/** The box round the atoms' centres. */
export function extentOf({ positions }: Balls): { low: number[]; size: number[] } {
  const extreme = (axis: number, pick: typeof Math.min) =>
    positions.reduce((most, x, i) => (i % 3 === axis ? pick(most, x) : most), positions[axis]);
  const low = [0, 1, 2].map((axis) => extreme(axis, Math.min));
  return { low, size: low.map((start, axis) => extreme(axis, Math.max) - start) };
}

/** Copies of a molecule in a cubic array, their boxes 3 Å apart, up to exactly `atoms` atoms. */
export function tile(molecule: Molecule, atoms: number): Molecule {
  const count = molecule.radii.length;
  const side = Math.ceil(Math.cbrt(atoms / count));
  const { size } = extentOf(molecule);
  const positions = Float64Array.from({ length: 3 * atoms }, (_, i) => {
    const [atom, axis] = [Math.floor(i / 3), i % 3];
    const place = Math.floor(atom / count / side ** axis) % side;
    return molecule.positions[3 * (atom % count) + axis] + place * (size[axis] + 3);
  });
  const repeated = (values: Float64Array) => Float64Array.from({ length: atoms }, (_, atom) => values[atom % count]);
  return { positions, radii: repeated(molecule.radii), charges: molecule.charges && repeated(molecule.charges) };
}
