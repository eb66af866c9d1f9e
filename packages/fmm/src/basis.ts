// The basis of all expansions. With Sₙₘ the real solid harmonics, scaled so that Σₘ Sₙₘ(x)·Sₙₘ(y) = |x|ⁿ|y|ⁿPₙ(cos γ),
//
//   exp(−κ|x − y|)/|x − y| = Σₙₘ [îₙ(κ|y|)·Sₙₘ(y)]·[k̂ₙ(κ|x|)·Sₙₘ(x)/|x|²ⁿ⁺¹]   for |y| < |x|.
//
// The first bracket is the regular function and the second the singular one. îₙ and k̂ₙ are the modified spherical
// Bessel functions over their leading terms at 0, so one code serves both kernels and κ may be as small as it likes.
// Lengths are in units of the cell's edge, and an expansion gives the potential times that edge.

/** How many terms (n, m) with 0 ≤ m ≤ n have a degree below n. */
export const termsBelow = (n: number): number => (n * (n + 1)) / 2;

/** rⁿ·îₙ(κr) for n from 0 to `order`. */
export function regularRadial(r: number, kappa: number, order: number): Float64Array {
  const values = new Float64Array(order + 1);
  for (let n = 0, power = 1; n <= order; n++, power *= r) {
    for (let k = 1, term = power; term > 1e-17 * values[n]; k++) {
      values[n] += term;
      term *= (kappa * r) ** 2 / (2 * k * (2 * n + 2 * k + 1));
    }
  }
  return values;
}

/** k̂ₙ(κr)/rⁿ⁺¹ for n from 0 to `order`. */
export function singularRadial(r: number, kappa: number, order: number): Float64Array {
  const values = new Float64Array(order + 1);
  values[0] = Math.exp(-kappa * r) / r;
  values[1] = values[0] * (1 / r + kappa);
  for (let n = 1; n < order; n++) values[n + 1] = values[n] / r + (kappa * kappa * values[n - 1]) / (4 * n * n - 1);
  return values;
}

/** √((n − m)!/(n + m)!)·Pₙᵐ(cos θ), at `termsBelow(n) + m`. */
export function legendre(cos: number, sin: number, order: number): Float64Array {
  const values = new Float64Array(termsBelow(order + 1));
  for (let m = 0, diagonal = 1; m <= order; m++, diagonal *= sin * Math.sqrt((2 * m - 1) / (2 * m))) {
    for (let n = m, value = diagonal, previous = 0; n <= order; n++) {
      values[termsBelow(n) + m] = value;
      const next = ((2 * n + 1) * cos * value - Math.sqrt(n * n - m * m) * previous) / Math.sqrt((n + 1) ** 2 - m * m);
      previous = value;
      value = next;
    }
  }
  return values;
}

/** For each term, the factor from the kernels' harmonics to Sₙₘ, and the factor in their recurrence. */
export function harmonicConstants(order: number): number[] {
  const factorials = [1];
  for (let n = 1; n <= 2 * order; n++) factorials.push(n * factorials[n - 1]);
  const constants = [];
  for (let n = 0; n <= order; n++) {
    for (let m = 0; m <= n; m++) {
      constants.push(Math.sqrt((m ? 2 : 1) * factorials[n + m] * factorials[n - m]));
      constants.push(1 / (m < n ? n * n - m * m : 2 * n || 1));
    }
  }
  return constants;
}
