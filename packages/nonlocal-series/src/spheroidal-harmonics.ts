// Harmonics of a spheroid with semi-axes a, a and c, in a form that has no singularity at a = c.
//
// A point lies on one confocal spheroid, whose semi-axes are s across and u along, with u² − s² = e = c² − a²; it is at
// z = u·cos θ and ρ = s·sin θ. The radial functions are Legendre's of u/√e, scaled so that p ~ uⁿ and q ~ u⁻ⁿ⁻¹. Then
// only e appears, and never its root: it is positive if prolate, negative if oblate, and zero for a sphere.
// With bₙ = (n² − m²)/(4n² − 1):  pₙ₊₁ = u·pₙ − e·bₙ·pₙ₋₁  and  qₙ₋₁ = u·qₙ − e·bₙ₊₁·qₙ₊₁.

export interface SpheroidalPoint {
  readonly u: number;
  readonly s: number;
  readonly cos: number;
  readonly sin: number;
  readonly azimuth: number;
  readonly inside: boolean;
  /** What its radial function, over that at the surface, shrinks by from one order to the next, at worst. */
  readonly decay: number;
}

const HUGE = 1e100;

/** The larger root w of w² − sum·w − product = 0, for a product that is not negative, without cancellation. */
function root(sum: number, product: number): number {
  const gap = Math.sqrt(sum * sum + 4 * product);
  return sum >= 0 ? (sum + gap) / 2 : (2 * product) / (gap - sum);
}

/** The harmonics of one m at a time, for n from m up to `orders`. */
export class SpheroidalHarmonics {
  /** a² times the logarithmic derivatives of p and q by u at the surface, by n. */
  readonly growth: Float64Array;
  readonly fall: Float64Array;
  /** What `evaluate` leaves, by n. */
  readonly values: Float64Array;
  readonly #a: number;
  readonly #c: number;
  readonly #e: number;
  #m = 0;
  /** The logarithm of the sectoral harmonic's constant. */
  #logSectoral = 0;
  /** By n: pₙ₊₁/pₙ and qₙ₊₁/qₙ at the surface, the latter at a point, and √(n² − m²). */
  readonly #pRatios: Float64Array;
  readonly #qRatios: Float64Array;
  readonly #ownRatios: Float64Array;
  readonly #roots: Float64Array;

  constructor(a: number, c: number, orders: number) {
    [this.#a, this.#c, this.#e] = [a, c, (c - a) * (c + a)];
    const table = () => new Float64Array(orders + 1);
    [this.growth, this.fall, this.values] = [table(), table(), table()];
    [this.#pRatios, this.#qRatios, this.#ownRatios, this.#roots] = [table(), table(), table(), table()];
  }

  /** @param z along the axis of symmetry */
  static locate(a: number, c: number, x: number, y: number, z: number): SpheroidalPoint {
    const [e, rho2] = [(c - a) * (c + a), x * x + y * y];
    const minor2 = root(rho2 + z * z - Math.abs(e), Math.abs(e) * (e > 0 ? rho2 : z * z));
    const [u, s] = [minor2 + Math.max(0, e), minor2 + Math.max(0, -e)].map(Math.sqrt);
    const other = (part: number) => Math.sqrt(Math.max(0, 1 - part * part));
    // On the focal segment s is zero, and on the focal disc u is.
    const sin = s > 0 ? Math.min(1, Math.sqrt(rho2) / s) : u > 0 ? other(z / u) : 0;
    const cos = u > 0 ? Math.max(-1, Math.min(1, z / u)) : other(sin);
    const [inside, ratios] = [rho2 / (a * a) + (z * z) / (c * c) < 1, [(u + s) / (c + a), s / a]];
    return {
      u,
      s,
      cos,
      sin,
      azimuth: Math.atan2(y, x),
      inside,
      decay: Math.min(1, inside ? Math.max(...ratios) : 1 / Math.min(...ratios)),
    };
  }

  /** e·bₙ. */
  #coupling(n: number): number {
    return (this.#e * (n * n - this.#m * this.#m)) / (4 * n * n - 1);
  }

  /** qₙ₊₁/qₙ by a continued fraction, whose error shrinks by |u − s|/(u + s) with each step down. */
  #fillQRatios(ratios: Float64Array, u: number, s: number, orders: number): void {
    const start = orders + Math.ceil(-37 / Math.log(Math.abs(u - s) / (u + s)));
    for (let n = start, ratio = 2 / (u + s); n >= this.#m; n--) {
      ratio = 1 / (u - this.#coupling(n + 2) * ratio);
      if (n < orders) ratios[n] = ratio;
    }
  }

  /** Call it for m = 0, 1, 2, … in turn. */
  advanceTo(m: number): void {
    const [c, orders] = [this.#c, this.values.length - 1];
    this.#m = m;
    if (m > 0) this.#logSectoral += 0.5 * Math.log(1 - 1 / (2 * m));
    this.#fillQRatios(this.#qRatios, c, this.#a, orders);
    for (let n = m; n <= orders; n++) {
      const back = n > m ? this.#coupling(n) / this.#pRatios[n - 1] : 0;
      this.#pRatios[n] = c - back;
      this.#roots[n] = Math.sqrt(n * n - m * m);
      this.growth[n] = n * c - (2 * n + 1) * back;
      this.fall[n] = -(n + 1) * c + (2 * n + 1) * this.#coupling(n + 1) * this.#qRatios[n];
    }
  }

  /** Fills `values` with the radial function over its value at the surface, times √((n − m)!/(n + m)!)·Pₙᵐ(cos θ). */
  evaluate(point: SpheroidalPoint, orders: number): void {
    if (point.inside) this.#fillP(point, orders);
    else this.#fillQ(point, orders);
    const [m, { values }, roots] = [this.#m, this, this.#roots];
    // sinᵐθ may underflow though higher orders grow back from it, so its logarithm is carried apart.
    let logScale = this.#logSectoral + (m > 0 ? m * Math.log(point.sin) : 0);
    for (let n = m, scale = Math.exp(logScale), term = 1, previous = 0; n < orders; n++) {
      values[n] *= scale * term;
      const next = ((2 * n + 1) * point.cos * term - roots[n] * previous) / roots[n + 1];
      previous = term;
      term = next;
      if (Math.abs(term) < HUGE) continue;
      [term, previous, scale] = [term / HUGE, previous / HUGE, Math.exp((logScale += Math.log(HUGE)))];
    }
  }

  #fillP({ u, s }: SpheroidalPoint, orders: number): void {
    const [m, { values }, ratios] = [this.#m, this, this.#pRatios];
    values[m] = (s / this.#a) ** m;
    for (let n = m; n + 1 < orders; n++)
      values[n + 1] = (u * values[n] - (n > m ? (this.#c - ratios[n]) * values[n - 1] : 0)) / ratios[n];
  }

  #fillQ({ u, s }: SpheroidalPoint, orders: number): void {
    const [m, { values }, atSurface, own] = [this.#m, this, this.#qRatios, this.#ownRatios];
    this.#fillQRatios(own, u, s, orders);
    // The Wronskian gives qₘ from pₘ = sᵐ.
    const coupling = this.#coupling(m + 1);
    values[m] = ((this.#a / s) ** m * (this.#c - coupling * atSurface[m])) / (u - coupling * own[m]);
    for (let n = m; n + 1 < orders; n++) values[n + 1] = (values[n] * own[n]) / atSurface[n];
  }
}
