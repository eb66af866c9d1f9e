import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { VariationalParameters } from './parameters';
import type { SurfaceRule } from './quadrature';

/** Nearer than this to an atom's centre, in Å², the potential is held constant, so that it stays finite. */
const NEAREST = 0.01;

/** ρ₀U, the solvent's density times its Lennard-Jones energy with all the atoms: Cheng, Li & Wang (2010), eq. 1.2. */
export class LennardJones {
  /** x, y, z, 4ρ₀εσ¹² and 4ρ₀εσ⁶ of each atom. */
  readonly #rows: Float64Array;

  constructor(positions: Float64Array, { density, epsilon, sigma }: VariationalParameters) {
    this.#rows = new Float64Array(5 * sigma.length);
    sigma.forEach((size, atom) => {
      const attraction = 4 * density * epsilon[atom] * size ** 6;
      this.#rows.set([...positions.subarray(3 * atom, 3 * atom + 3), attraction * size ** 6, attraction], 5 * atom);
    });
  }

  /** Writes the value at a point, in kcal/(mol·Å³), and then its gradient, to `out` from `first` on. */
  evaluate(point: Float64Array, out: Float64Array, first: number): void {
    const rows = this.#rows;
    let value = 0;
    let gx = 0;
    let gy = 0;
    let gz = 0;
    for (let at = 0; at < rows.length; at += 5) {
      const x = point[0] - rows[at];
      const y = point[1] - rows[at + 1];
      const z = point[2] - rows[at + 2];
      const square = x * x + y * y + z * z;
      const inverse = 1 / (square > NEAREST ? square : NEAREST);
      const sixth = inverse * inverse * inverse;
      const repulsion = rows[at + 3] * sixth;
      const slope = (6 * rows[at + 4] - 12 * repulsion) * sixth * inverse;
      value += (repulsion - rows[at + 4]) * sixth;
      gx += slope * x;
      gy += slope * y;
      gz += slope * z;
    }
    out[first] = value;
    out[first + 1] = gx;
    out[first + 2] = gy;
    out[first + 3] = gz;
  }

  /**
   * The integral over all the solvent, to infinity, in kcal/mol. By the divergence theorem ∫ r⁻ᵏ dV outside a surface
   * round the atom is ∮ r⁻ᵏ r·n dA / (k − 3). That takes in the part beyond the box, which the paper's section 4 splits
   * off, and costs nothing for the box's inside.
   */
  *integrate({ positions, normals, weights }: SurfaceRule): Steps<number> {
    const rows = this.#rows;
    let total = 0;
    yield* inChunks('integrating', weights.length, 2e7 / rows.length, (begin, end) => {
      for (let i = begin; i < end; i++) {
        let flux = 0;
        for (let at = 0; at < rows.length; at += 5) {
          const x = positions[3 * i] - rows[at];
          const y = positions[3 * i + 1] - rows[at + 1];
          const z = positions[3 * i + 2] - rows[at + 2];
          const square = x * x + y * y + z * z + 1e-30;
          const sixth = 1 / (square * square * square);
          flux +=
            (rows[at + 3] * sixth - 3 * rows[at + 4]) *
            sixth *
            (x * normals[3 * i] + y * normals[3 * i + 1] + z * normals[3 * i + 2]);
        }
        total += (weights[i] * flux) / 9;
      }
    });
    return total;
  }
}
