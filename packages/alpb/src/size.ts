// The electrostatic size A: the radius of the conducting sphere that has the solute's capacitance.
import type { Balls } from '@solvkit/core';
import { carlsonF } from '@solvkit/numerics';

export const ellipsoidSize = ([a, b, c]: readonly number[]): number => 1 / carlsonF(a * a, b * b, c * c);

/**
 * A molecule's: the geometric mean of the semi-axes of the solid ellipsoid that has its balls' second moments.
 * `gradient` is by the atoms' positions.
 */
export function moleculeSize({ positions, radii }: Balls): { size: number; gradient: Float64Array } {
  const total = radii.reduce((sum, radius) => sum + radius ** 3, 0);
  const shares = radii.map((radius) => radius ** 3 / total);
  const centre = [0, 1, 2].map((k) => shares.reduce((sum, share, i) => sum + share * positions[3 * i + k], 0));
  const offsets = positions.map((x, at) => x - centre[at % 3]);
  const moments = new Float64Array(9);
  for (let i = 0; i < radii.length; i++) {
    for (let k = 0; k < 9; k++)
      moments[k] +=
        shares[i] *
        (offsets[3 * i + Math.floor(k / 3)] * offsets[3 * i + (k % 3)] + (k % 4 === 0 ? radii[i] ** 2 / 5 : 0));
  }
  const at = (row: number, column: number) => moments[3 * (row % 3) + (column % 3)];
  const cofactor = (row: number, column: number) =>
    at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
  const cofactors = moments.map((_, k) => cofactor(Math.floor(k / 3), k % 3));
  const determinant = moments[0] * cofactors[0] + moments[1] * cofactors[1] + moments[2] * cofactors[2];
  const size = Math.sqrt(5) * determinant ** (1 / 6);
  const gradient = offsets.map((_, k) => {
    const [first, row] = [k - (k % 3), 3 * (k % 3)];
    const turned =
      cofactors[row] * offsets[first] +
      cofactors[row + 1] * offsets[first + 1] +
      cofactors[row + 2] * offsets[first + 2];
    return (size * shares[first / 3] * turned) / (3 * determinant);
  });
  return { size, gradient };
}
