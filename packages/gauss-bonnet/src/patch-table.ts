/**
 * The area of a triangular patch of the unit sphere (Drechsel et al. 2014, eq. 36). One corner is the pole; the
 * opposite side is an arc of angle Φ on a circle of opening angle λ, whose axis is ψ from the pole. The arc starts at
 * the circle's point nearest the pole. The paper integrates this numerically, but ∫(1 − cos Θ) dφ has a closed form.
 */
export function patchArea(phi: number, psi: number, lambda: number): number {
  return patchesOn(psi, lambda)(phi, Math.sin(phi / 2), Math.cos(phi / 2));
}

/** `patchArea` for one circle, as a function of Φ and the sine and cosine of its half. Cosines are most of a table's cost. */
function patchesOn(psi: number, lambda: number): (phi: number, sine: number, cosine: number) => number {
  const [far, near, opening] = [Math.cos((psi + lambda) / 2), Math.cos((psi - lambda) / 2), Math.cos(lambda)];
  return (phi, sine, cosine) => 2 * Math.atan2(sine * far, cosine * near) - phi * opening;
}

/** Irrational steps, which spread trial points evenly through a cube. */
const STEPS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
const TRIALS = 2000;

/**
 * `patchArea` at `grid` nodes along each of Φ and ψ from 0 to π, and λ from 0 to π/2, with one more beyond each end.
 * Look-ups are cubic in each angle, and so continuous from cell to cell.
 */
export class PatchTable {
  /** The root mean square error of a look-up in the pole's hemisphere. */
  readonly error: number;
  readonly #side: number;
  readonly #perRadian: number;
  readonly #values: Float64Array;
  readonly #weights = new Float64Array(12);

  constructor(readonly grid: number) {
    const side = (this.#side = grid + 2);
    this.#perRadian = (grid - 1) / Math.PI;
    const angle = (node: number) => (node - 1) / this.#perRadian;
    const values = (this.#values = new Float64Array(side ** 3));
    const phis = Float64Array.from({ length: side }, (_, node) => angle(node));
    const [sines, cosines] = [Math.sin, Math.cos].map((of) => phis.map((phi) => of(phi / 2)));
    for (let k = 0, at = 0; k < side; k++) {
      for (let j = 0; j < side; j++) {
        const area = patchesOn(angle(j), angle(k) / 2);
        for (let i = 0; i < side; i++) values[at++] = area(phis[i], sines[i], cosines[i]);
      }
    }

    let [squares, count] = [0, 0];
    for (let trial = 1; trial <= TRIALS; trial++) {
      const [phi, psi, double] = STEPS.map((step) => Math.PI * ((trial * step) % 1));
      const lambda = double / 2;
      if (Math.cos(psi) * Math.cos(lambda) + Math.sin(psi) * Math.sin(lambda) * Math.cos(phi) < 0) continue;
      squares += (this.lookUp(phi, psi, lambda) - patchArea(phi, psi, lambda)) ** 2;
      count++;
    }
    this.error = Math.sqrt(squares / count);
  }

  /** Writes Lagrange's four weights for an angle, and returns the first of their nodes. */
  #weigh(angle: number, at: number): number {
    const place = angle * this.#perRadian;
    const node = Math.min(this.grid - 2, Math.floor(place));
    const t = place - node;
    const weights = this.#weights;
    weights[at] = (-t * (t - 1) * (t - 2)) / 6;
    weights[at + 1] = ((t + 1) * (t - 1) * (t - 2)) / 2;
    weights[at + 2] = (-(t + 1) * t * (t - 2)) / 2;
    weights[at + 3] = ((t + 1) * t * (t - 1)) / 6;
    return node;
  }

  /** For Φ from −π to π. */
  lookUp(phi: number, psi: number, lambda: number): number {
    const side = this.#side;
    const values = this.#values;
    const w = this.#weights;
    const first = this.#weigh(Math.abs(phi), 0) + side * (this.#weigh(psi, 4) + side * this.#weigh(2 * lambda, 8));
    let sum = 0;
    for (let k = 0; k < 4; k++) {
      for (let j = 0; j < 4; j++) {
        const at = first + side * (j + side * k);
        sum +=
          w[8 + k] *
          w[4 + j] *
          (w[0] * values[at] + w[1] * values[at + 1] + w[2] * values[at + 2] + w[3] * values[at + 3]);
      }
    }
    return phi < 0 ? -sum : sum;
  }
}
