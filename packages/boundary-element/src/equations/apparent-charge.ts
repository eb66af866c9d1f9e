// The apparent surface charge (Bardhan et al., eqs. 8 and 9): σ/2 − γ·K′σ = γ·∂φ/∂n, with φ the charges' own potential
// and γ = (ε_out − ε_in)/(ε_out + ε_in). The unknowns are 4πσ, in e/Å².
import { COULOMB } from '@solvkit/core';
import type { Electrolyte, Steps } from '@solvkit/core';
import type { Nodes } from '../surface/nodes';
import { Green } from './green';
import type { SumSettings } from './green';
import { scaled, SiteSums } from './sites';
import type { Coupling, SurfaceSystem } from './system';

const contrastOf = ({ soluteDielectric, solventDielectric }: Electrolyte) =>
  (solventDielectric - soluteDielectric) / (solventDielectric + soluteDielectric);

export function chargeCoupling(
  nodes: Nodes,
  medium: Electrolyte,
  sites: Float64Array,
  settings: SumSettings,
): Coupling {
  const { weights } = nodes;
  const sums = new SiteSums(nodes, sites, settings);
  const factor = contrastOf(medium) / medium.soluteDielectric;
  return {
    toSurface: {
      apply: (charges) => scaled(sums.densities(charges).flux, factor),
      transposed: (v) => sums.collect({ potential: v.map((value, i) => (-factor * value) / weights[i]) }).potentials,
    },
    toPotentials: {
      apply: (flux) => scaled(sums.collect({ flux }).potentials, COULOMB),
      transposed: (charges) => sums.potential(charges).map((value, i) => COULOMB * weights[i] * value),
    },
    toFields: (flux) => scaled(sums.collect({ flux }, true).fields, COULOMB),
  };
}

/** The inverse of the equation's diagonal. As the nodes shrink, their own part of K′ vanishes and leaves ½. */
export const inverseDiagonal = (v: Float64Array): Float64Array => scaled(v, 2);

/** K′ is the adjoint of the double layer, whose diagonal makes each node's charge obey Gauss's law exactly. */
export function* apparentCharge(nodes: Nodes, medium: Electrolyte, settings: SumSettings): Steps<SurfaceSystem> {
  const { weights } = nodes;
  const green = yield* Green.on(nodes, settings, 'double');
  const contrast = contrastOf(medium);
  const diagonal = (1 + contrast) / 2;
  return {
    size: weights.length,
    nodes,
    matrix: {
      apply: (v) =>
        green
          .transposed(v.map((value, i) => value * weights[i]))
          .potential.map((value, i) => diagonal * v[i] + (contrast * value) / weights[i]),
      transposed: (v) =>
        green
          .outside({ potential: v.map((value, i) => value / weights[i]) })
          .map((value, i) => diagonal * v[i] + contrast * value * weights[i]),
    },
    preconditioner: { apply: inverseDiagonal, transposed: inverseDiagonal },
    couple: (sites) => chargeCoupling(nodes, medium, sites, settings),
    represent: (flux) => ({ nodes, flux, kappa: 0, reaction: true }),
    close: () => green.close(),
  };
}
