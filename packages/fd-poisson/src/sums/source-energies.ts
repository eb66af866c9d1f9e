import { atomCount, COULOMB, residueStarts } from '@solvkit/core';
import type { GridSolution } from '../one-grid';
import { formulationOf } from '../options';
import { SOLUTE } from '../solute/regions';
import { Sampler } from '../grid/sampler';
import { forMultipole, forShares } from '../grid/stencils';
import { locateNode } from '../grid/stretched-grid';
import { referencePotential } from '../solute/sources';

/** ½ q·φ_reaction of each charge among the sources, and the total with the multipoles', in e²/Å. */
export function sourceEnergies({
  job,
  model,
  sources,
  reaction,
}: Pick<GridSolution, 'job' | 'model' | 'sources' | 'reaction'>): { each: Float64Array; total: number } {
  const { grid, labels } = model;
  const [sampler, point, out] = [new Sampler(grid, labels.data), new Float64Array(3), new Float64Array(4)];
  // Outside the solute, a source-free solution is the whole potential.
  const isWhole = (node: number) => formulationOf(job) === 'source-free' && labels.data[node] !== SOLUTE;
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

/** In kcal/mol. */
export function atomEnergies(solution: GridSolution): Float64Array {
  const { solute, charged } = solution.job.solute;
  const { each } = sourceEnergies(solution);
  const energies = new Float64Array(atomCount(solute));
  for (const [i, atom] of charged.entries()) energies[atom] = COULOMB * each[i];
  return energies;
}

/** In kcal/mol; none if the atoms have no names. */
export function residueEnergies(solution: GridSolution): Float64Array {
  const { solute } = solution.job.solute;
  const starts = solute.kind === 'molecule' && solute.labels ? residueStarts(solute.labels) : [0];
  const energies = atomEnergies(solution);
  return Float64Array.from(starts.slice(1), (end, i) =>
    energies.subarray(starts[i], end).reduce((sum, own) => sum + own, 0),
  );
}
