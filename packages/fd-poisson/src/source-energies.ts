import type { GridSolution } from './one-grid';
import { SOLUTE } from './regions';
import { Sampler } from './sampler';
import { forMultipole, forShares } from './stencils';
import { locateNode } from './stretched-grid';
import { referencePotential } from './sources';

/** ½ q·φ_reaction of each charge among the sources, and the total with the multipoles', in e²/Å. */
export function sourceEnergies(
  { job, model, sources, reaction }: Pick<GridSolution, 'job' | 'model' | 'sources' | 'reaction'>,
  formulation: string,
): { each: Float64Array; total: number } {
  const { grid, labels } = model;
  const [sampler, point, out] = [new Sampler(grid, labels.data), new Float64Array(3), new Float64Array(4)];
  // Outside the solute, a source-free solution is the whole potential.
  const isWhole = (node: number) => formulation === 'source-free' && labels.data[node] !== SOLUTE;
  const each = sources.charges.map((charge, i) => {
    let [potential, spills] = [0, false];
    forShares(grid, sources, i, job.settings.charging, (node, share) => {
      potential += share * reaction[node];
      spills ||= isWhole(node);
    });
    if (spills && sampler.read(reaction, SOLUTE, sources.positions.subarray(3 * i, 3 * i + 3), out)) potential = out[0];
    return (charge * potential) / 2;
  });
  let total = each.reduce((sum, energy) => sum + energy, 0);
  for (const multipole of sources.multipoles) {
    forMultipole(grid, multipole, (node, charge) => {
      const coulomb = isWhole(node) ? referencePotential(sources, locateNode(grid, node, point), out)[0] : 0;
      total += (charge * (reaction[node] - coulomb)) / 2;
    });
  }
  return { each, total };
}
