// A backbone torsion swings half the molecule and a methyl's next to nothing, so curvatures span six orders of
// magnitude. Springs between touching atoms have much the same, and their Hessian is the minimisers' preconditioner.
import { BallIndex } from '@solvkit/geometry';
import { factorise, solveFactorised } from '../cholesky';
import type { TorsionTree } from './tree';

/** Atoms touch at the sum of these radii, in Å, and have a spring until they are this much farther apart. */
const RADIUS = { hydrogen: 1.1, heavy: 1.75, slack: 0.8 };

/** In kcal/(mol·Å²), at touching and at most; and of a joint by itself, in kcal/(mol·rad²). */
const STIFFNESS = { touching: 0.4, most: 30, joint: 6, omega: 40 };

/** With more joints, factorising would cost more than it saves, and only the diagonal is kept. */
const MOST_DENSE = 1200;

/** The function that multiplies a vector, in place, by the inverse of that Hessian at the tree's last placing. */
export function inverseStiffness(
  { joints, carriers, positions, twists }: TorsionTree,
  elements: readonly string[],
): (vector: Float64Array) => void {
  const size = joints.length;
  const dense = size <= MOST_DENSE;
  const matrix = new Float64Array(dense ? size * size : size);
  const radii = Float64Array.from(elements, (element) => (element === 'H' ? RADIUS.hydrogen : RADIUS.heavy));
  const index = new BallIndex({ positions, radii });
  const [path, rates] = [new Int32Array(size), new Float64Array(size)];
  for (let i = 0; i < radii.length; i++) {
    const [x, y, z] = positions.subarray(3 * i, 3 * i + 3);
    const { count, balls, offsets } = index.search(x, y, z, radii[i] + RADIUS.slack);
    for (let hit = 0; hit < count; hit++) {
      const j = balls[hit];
      if (j <= i) continue;
      const dx = offsets[4 * hit];
      const dy = offsets[4 * hit + 1];
      const dz = offsets[4 * hit + 2];
      const r2 = dx * dx + dy * dy + dz * dz + 1e-9;
      const nearness = ((radii[i] + radii[j]) * (radii[i] + radii[j])) / r2;
      const cubed = nearness * nearness * nearness;
      const scale = Math.sqrt(Math.min(STIFFNESS.most, STIFFNESS.touching * cubed * cubed) / r2);
      // Only the joints between the two atoms stretch their spring. They come in falling order.
      let length = 0;
      for (let a = carriers[i], b = carriers[j]; a !== b; length++) {
        const joint = (path[length] = Math.max(a, b));
        const at = 6 * joint;
        const turning =
          twists[at] * (y * dz - z * dy) + twists[at + 1] * (z * dx - x * dz) + twists[at + 2] * (x * dy - y * dx);
        rates[length] =
          (a > b ? scale : -scale) * (turning + twists[at + 3] * dx + twists[at + 4] * dy + twists[at + 5] * dz);
        if (a > b) a = joints[a].parent;
        else b = joints[b].parent;
      }
      for (let p = 0; p < length; p++) {
        if (!dense) matrix[path[p]] += rates[p] * rates[p];
        else for (let q = p, row = path[p] * size; q < length; q++) matrix[row + path[q]] += rates[p] * rates[q];
      }
    }
  }
  joints.forEach(
    ({ torsion }, k) =>
      (matrix[dense ? k * size + k : k] += torsion?.kind === 'omega' ? STIFFNESS.omega : STIFFNESS.joint),
  );
  if (!dense) return (vector) => vector.forEach((value, k) => (vector[k] = value / matrix[k]));
  factorise(matrix, size);
  return (vector) => solveFactorised(matrix, vector);
}
