// RATTLE for three-site water, with the three multipliers of a molecule solved together as a matrix.
import { ComputationError } from '@solvkit/core';
import { TIP3P } from './tip3p';

/** Bond b runs from atom b + 1 to atom b, round the triangle O, H, H. */
const LENGTHS2 = [TIP3P.oh ** 2, TIP3P.hh ** 2, TIP3P.oh ** 2];
const LIGHTNESS = TIP3P.masses.map((mass) => 1 / mass);

/** Row b, column c: how a unit impulse along bond c changes bond b. */
const COUPLING = Float64Array.from({ length: 9 }, (_, at) => {
  const [b, c] = [Math.floor(at / 3), at % 3];
  return b === c ? LIGHTNESS[b] + LIGHTNESS[(b + 1) % 3] : -LIGHTNESS[c === (b + 1) % 3 ? c : b];
});

const MOST_ITERATIONS = 30;

/** In Å². */
const PRECISION = 1e-11;

const [along, bonds, matrix, wanted, impulses] = [9, 9, 9, 3, 3].map((size) => new Float64Array(size));

function edges(atoms: Float64Array, at: number, out: Float64Array): void {
  for (let k = 0; k < 9; k++) out[k] = atoms[at + k] - atoms[at + ((k + 3) % 9)];
}

const product = (a: Float64Array, b: number, other: Float64Array, c: number) =>
  a[3 * b] * other[3 * c] + a[3 * b + 1] * other[3 * c + 1] + a[3 * b + 2] * other[3 * c + 2];

/** Finds the impulses in the directions `along` that change each bond, dotted with its row of `rows`, as `wanted`. */
function solve(rows: Float64Array): void {
  const m = matrix;
  for (let b = 0; b < 3; b++)
    for (let c = 0; c < 3; c++) m[3 * b + c] = COUPLING[3 * b + c] * product(rows, b, along, c);
  let determinant = 0;
  impulses.fill(0);
  for (let b = 0; b < 3; b++) {
    const p = 3 * ((b + 1) % 3);
    const q = 3 * ((b + 2) % 3);
    const first = m[p + 1] * m[q + 2] - m[p + 2] * m[q + 1];
    determinant += m[3 * b] * first;
    impulses[0] += wanted[b] * first;
    impulses[1] += wanted[b] * (m[p + 2] * m[q] - m[p] * m[q + 2]);
    impulses[2] += wanted[b] * (m[p] * m[q + 1] - m[p + 1] * m[q]);
  }
  for (let c = 0; c < 3; c++) impulses[c] /= determinant;
}

function push(target: Float64Array, at: number, scale: number): void {
  for (let atom = 0; atom < 3; atom++) {
    const before = (atom + 2) % 3;
    for (let k = 0; k < 3; k++) {
      const impulse = impulses[atom] * along[3 * atom + k] - impulses[before] * along[3 * before + k];
      target[at + 3 * atom + k] += scale * LIGHTNESS[atom] * impulse;
    }
  }
}

/** Moves waters for `time` ps and keeps their shape, by Newton's method. Their velocities get the same impulses. */
export function driftWaters(positions: Float64Array, velocities: Float64Array, time: number): void {
  for (let at = 0; at < positions.length; at += 9) {
    edges(positions, at, along);
    for (let k = at; k < at + 9; k++) positions[k] += time * velocities[k];
    for (let iteration = 0; ; iteration++) {
      edges(positions, at, bonds);
      for (let b = 0; b < 3; b++) wanted[b] = (LENGTHS2[b] - product(bonds, b, bonds, b)) / 2;
      if (Math.abs(wanted[0]) + Math.abs(wanted[1]) + Math.abs(wanted[2]) < PRECISION) break;
      if (iteration === MOST_ITERATIONS)
        throw new ComputationError(`water ${at / 9 + 1} moved too fast to keep its shape; take a shorter time step`);
      solve(bonds);
      push(positions, at, 1);
      push(velocities, at, 1 / time);
    }
  }
}

/** Takes from the velocities what would change a water's shape. */
export function constrainWaters(positions: Float64Array, velocities: Float64Array): void {
  for (let at = 0; at < positions.length; at += 9) {
    edges(positions, at, along);
    edges(velocities, at, bonds);
    for (let b = 0; b < 3; b++) wanted[b] = -product(along, b, bonds, b);
    solve(along);
    push(velocities, at, 1);
  }
}
