// Energies and ion densities from a solved box, in kcal/mol and mol/L.
import { COULOMB, GAS_CONSTANT } from '@solvkit/core';
import type { BoxProblem, BoxSolution } from '@solvkit/fd-poisson';
import { forShares } from './coefficients';
import type { Elec } from './elec';
import { spanOf } from './grids';
import type { Span } from './grids';
import type { Atoms } from './molecules';

export interface Solved extends BoxSolution, Pick<BoxProblem, 'permittivities' | 'access'> {}

/** Particles per Å³ at 1 mol/L. */
const PER_CUBIC_ANGSTROM = 6.02214076e-4;

const holds = ({ min, max }: Span, k: number, x: number) => x >= min[k] && x < max[k];

/** The ions' Σ c·zⁿ·exp(−z·φ/kT) where they can come, with the exponential cut to 1 + x in the linear equation. */
export function ionMoment({ ions, temp, equation }: Elec, power: number, potential: number): number {
  let sum = 0;
  for (const { charge, concentration } of ions) {
    const exponent = (-charge * potential) / (GAS_CONSTANT * temp);
    sum += concentration * charge ** power * (equation === 'linear' ? 1 + exponent : Math.exp(Math.min(exponent, 60)));
  }
  return sum;
}

/** q·φ of each atom in `share`, from the finest grid that holds it; NaN if none does. */
export function chargeEnergies(levels: readonly Solved[], atoms: Atoms, elec: Elec, share: Span): Float64Array {
  return atoms.charges.map((q, atom) => {
    if (q === 0 || ![0, 1, 2].every((k) => holds(share, k, atoms.positions[3 * atom + k]))) return 0;
    let sum = 0;
    const read = ({ grid, potential }: Solved) =>
      forShares(grid, atoms, atom, elec, (node, part) => (sum += part * potential[node]));
    return levels.findLast(read) ? q * sum : NaN;
  });
}

/** ∫ (ε·|∇φ|²/8π + the ions' excess pressure) dV, over the nodes of one grid that are in `share` and not in `finer`. */
function fieldEnergy(
  { grid, potential, permittivities, access }: Solved,
  elec: Elec,
  share: Span,
  finer?: Span,
): number {
  const [nx, ny, nz] = grid.map((nodes) => nodes.length);
  const steps = grid.map((nodes) => nodes[1] - nodes[0]);
  const stride = [1, nx, nx * ny];
  const within = (span?: Span) =>
    grid.map((nodes, k) => Uint8Array.from(nodes, (x) => Number(span !== undefined && holds(span, k, x))));
  const [[ownX, ownY, ownZ], [lostX, lostY, lostZ]] = [within(share), within(finer)];
  const bulk = ionMoment(elec, 0, 0);
  let [dielectric, pressure] = [0, 0];
  for (let k = 0; k < nz - 1; k++) {
    for (let j = 0; j < ny - 1; j++) {
      for (let i = 0, node = (k * ny + j) * nx; i < nx - 1; i++, node++) {
        if (!(ownX[i] & ownY[j] & ownZ[k]) || lostX[i] & lostY[j] & lostZ[k]) continue;
        for (let axis = 0; axis < 3; axis++)
          dielectric +=
            permittivities[axis][node] * ((potential[node + stride[axis]] - potential[node]) / steps[axis]) ** 2;
        if (access[node] > 0) pressure += access[node] * (ionMoment(elec, 0, potential[node]) - bulk);
      }
    }
  }
  const density = dielectric / (8 * Math.PI * COULOMB) + pressure * PER_CUBIC_ANGSTROM * GAS_CONSTANT * elec.temp;
  return density * steps[0] * steps[1] * steps[2];
}

/** What the nonlinear equation's free energy takes from Σ q·φ. Each part of space counts on the finest grid that has it. */
export function fieldEnergies(levels: readonly Solved[], elec: Elec, share: Span): number {
  return levels.reduce(
    (sum, level, i) => sum + fieldEnergy(level, elec, share, levels[i + 1] && spanOf(levels[i + 1].grid)),
    0,
  );
}
