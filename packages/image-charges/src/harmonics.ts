// Real solid harmonics Sₙₘ, scaled so that Σₘ Sₙₘ(x)·Sₙₘ(y) = |x|ⁿ|y|ⁿPₙ(cos γ). A list of coefficients holds, degree by
// degree and for m from 0 to n, a cosine and a sine term. So a shorter list is the same series cut at a lower order.

/** Where degree n starts in a list of coefficients. */
export const degreeAt = (n: number): number => n * (n + 1);

/** A series about a centre, in lengths over `radius`: Σ c·Sₙₘ inside (local), or Σ c·Sₙₘ/r²ⁿ⁺¹ outside (multipole). */
export interface Expansion {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly radius: number;
  readonly order: number;
  readonly terms: Float64Array;
}

export function emptyExpansion({ x, y, z, radius }: Omit<Expansion, 'order' | 'terms'>, order: number): Expansion {
  return { x, y, z, radius, order, terms: new Float64Array(degreeAt(order + 1)) };
}

export const HIGHEST_DEGREE = 240;
const ROOTS = Float64Array.from({ length: 2 * HIGHEST_DEGREE + 3 }, (_, k) => Math.sqrt(k));
const INVERSE_ROOTS = ROOTS.map((root) => 1 / root);
const values = new Float64Array(degreeAt(HIGHEST_DEGREE + 1));

/** All harmonics at a point, laid out like coefficients. They hold until the next call. */
export function harmonicsAt(x: number, y: number, z: number, order: number): Float64Array {
  const r2 = x * x + y * y + z * z;
  values[0] = 1;
  for (let n = 1, at = 2; n <= order; n++, at += 2) {
    const height = (2 * n - 1) * z;
    for (let m = 0; m < n; m++, at += 2) {
      const scale = INVERSE_ROOTS[n + m] * INVERSE_ROOTS[n - m];
      const back = r2 * ROOTS[n - 1 + m] * ROOTS[n - 1 - m];
      const older = n > 1 ? at - 4 * n + 2 : 0;
      values[at] = scale * (height * values[at - 2 * n] - back * values[older]);
      values[at + 1] = scale * (height * values[at - 2 * n + 1] - back * values[older + 1]);
    }
    const scale = n > 1 ? ROOTS[2 * n - 1] * INVERSE_ROOTS[2 * n] : 1;
    values[at] = scale * (x * values[at - 2 * n - 2] - y * values[at - 2 * n - 1]);
    values[at + 1] = scale * (x * values[at - 2 * n - 1] + y * values[at - 2 * n - 2]);
  }
  return values;
}

/** Adds the potential q/r of a charge to a local expansion, or to a multipole if the charge is `inside`. */
export function addCharge(
  to: Expansion,
  positions: Float64Array,
  i: number,
  q: number,
  order: number,
  inside: boolean,
): void {
  const x = positions[3 * i] - to.x;
  const y = positions[3 * i + 1] - to.y;
  const z = positions[3 * i + 2] - to.z;
  const r2 = x * x + y * y + z * z;
  const scale = inside ? 1 / to.radius : to.radius / r2;
  const weight = q / (inside ? to.radius : Math.sqrt(r2));
  const harmonics = harmonicsAt(scale * x, scale * y, scale * z, order);
  for (let k = degreeAt(order + 1) - 1; k >= 0; k--) to.terms[k] += weight * harmonics[k];
}

/** Potentials at some points, and their fields unless that array is empty. */
export interface PointValues {
  readonly potentials: Float64Array;
  readonly fields: Float64Array;
}

const gradient = new Float64Array(3);

/** The gradient of Σ c·Sₙₘ where the harmonics were last taken: each derivative is a harmonic of one degree less. */
function differentiate(terms: Float64Array, order: number): void {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let n = 1; n <= order; n++) {
    for (let m = 0, at = degreeAt(n), below = degreeAt(n - 1); m < n; m++, at += 2, below += 2) {
      const cos = values[below];
      const sin = values[below + 1];
      z += ROOTS[n + m] * ROOTS[n - m] * (terms[at] * cos + terms[at + 1] * sin);
      const up = ROOTS[n + m] * ROOTS[n + m + 1] * (m ? 0.5 : Math.SQRT1_2);
      x += up * (terms[at + 2] * cos + terms[at + 3] * sin);
      y += up * (terms[at + 3] * cos - terms[at + 2] * sin);
      if (m === 0) continue;
      const down = ROOTS[n - m] * ROOTS[n - m + 1] * (m > 1 ? 0.5 : Math.SQRT1_2);
      x -= down * (terms[at - 2] * cos + terms[at - 1] * sin);
      y += down * (terms[at - 1] * cos - terms[at - 2] * sin);
    }
  }
  gradient[0] = x;
  gradient[1] = y;
  gradient[2] = z;
}

/** Adds a local expansion, or else a multipole, to the values at a point. */
export function addValue(
  out: PointValues,
  from: Expansion,
  points: Float64Array,
  i: number,
  order: number,
  local: boolean,
): void {
  const x = points[3 * i] - from.x;
  const y = points[3 * i + 1] - from.y;
  const z = points[3 * i + 2] - from.z;
  const r2 = x * x + y * y + z * z;
  // A multipole is the same series at the point inverted in the sphere, times radius/r.
  const scale = local ? 1 / from.radius : from.radius / r2;
  const weight = local ? 1 : from.radius / Math.sqrt(r2);
  const harmonics = harmonicsAt(scale * x, scale * y, scale * z, order);
  let sum = 0;
  for (let k = degreeAt(order + 1) - 1; k >= 0; k--) sum += from.terms[k] * harmonics[k];
  out.potentials[i] += weight * sum;
  if (!out.fields.length) return;
  differentiate(from.terms, order);
  const outward = local ? 0 : (sum + 2 * scale * (gradient[0] * x + gradient[1] * y + gradient[2] * z)) / r2;
  out.fields[3 * i] += weight * (outward * x - scale * gradient[0]);
  out.fields[3 * i + 1] += weight * (outward * y - scale * gradient[1]);
  out.fields[3 * i + 2] += weight * (outward * z - scale * gradient[2]);
}
