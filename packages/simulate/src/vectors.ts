// Points and directions, for the code that runs once and not in inner loops.

export type Vector = readonly [number, number, number];

export const DEGREE = Math.PI / 180;

export const pointAt = (rows: ArrayLike<number>, i: number): Vector => [rows[3 * i], rows[3 * i + 1], rows[3 * i + 2]];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scaled = (a: Vector, by: number): Vector => [by * a[0], by * a[1], by * a[2]];
export const inner = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(inner(a, a));
export const normalised = (a: Vector): Vector => scaled(a, 1 / norm(a));
export const sumOf = (...terms: Vector[]): Vector => terms.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
export const wedge = ([a, b, c]: Vector, [x, y, z]: Vector): Vector => [b * z - c * y, c * x - a * z, a * y - b * x];

export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The vector turned by `angle` radians about a unit `axis`. */
export const turned = (a: Vector, axis: Vector, angle: number): Vector =>
  sumOf(
    scaled(a, Math.cos(angle)),
    scaled(wedge(axis, a), Math.sin(angle)),
    scaled(axis, inner(axis, a) * (1 - Math.cos(angle))),
  );

/** The same angle, from −π to π. */
export const wrapAngle = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/** In radians, with IUPAC's sign. */
export function dihedralOf(positions: Float64Array, atoms: readonly number[]): number {
  const [a, b, c] = [0, 1, 2].map((k) => minus(pointAt(positions, atoms[k + 1]), pointAt(positions, atoms[k])));
  return Math.atan2(norm(b) * inner(a, wedge(b, c)), inner(wedge(a, b), wedge(b, c)));
}

export function centroidOf(positions: Float64Array, weights?: ArrayLike<number>): Vector {
  let [x, y, z, total] = [0, 0, 0, 0];
  for (let i = 0; i < positions.length / 3; i++) {
    const weight = weights?.[i] ?? 1;
    x += weight * positions[3 * i];
    y += weight * positions[3 * i + 1];
    z += weight * positions[3 * i + 2];
    total += weight;
  }
  return [x / total, y / total, z / total];
}

/** The eigenvectors of a small symmetric matrix, largest eigenvalue first, by Jacobi's rotations. */
export function eigenvectors(matrix: readonly (readonly number[])[]): number[][] {
  const a = matrix.map((row) => [...row]);
  const vectors = a.map((row, i) => row.map((_, j): number => Number(i === j)));
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (a[p][q] === 0) continue;
        const angle = Math.atan((2 * a[p][q]) / (a[p][p] - a[q][q])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const rows of [a, vectors])
          [rows[p], rows[q]] = [
            rows[p].map((x, k) => cos * x + sin * rows[q][k]),
            rows[q].map((x, k) => cos * x - sin * rows[p][k]),
          ];
        for (const row of a) [row[p], row[q]] = [cos * row[p] + sin * row[q], cos * row[q] - sin * row[p]];
      }
    }
  }
  return [...a.keys()].sort((i, j) => a[j][j] - a[i][i]).map((i) => vectors[i]);
}
