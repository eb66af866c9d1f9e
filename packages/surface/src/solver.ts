import { drive } from '@solvkit/core';
import type { Solution, Solver } from '@solvkit/core';
import { measureMesh } from '@solvkit/geometry';
import { measureExcludedSteps } from './measure';
import type { EXCLUDED_OPTIONS } from './options';

type ExcludedSolver = Solver<typeof EXCLUDED_OPTIONS, 'molecule'>;

/** The error falls at least as fast as the spacing, so the change from a grid twice as coarse bounds it. */
const solveOnGrid: ExcludedSolver = async ({ problem: { solute }, options: { spacing } }, context) => {
  const { smoothedNumericalSurfaceSteps: steps } = await import('./sns');
  const { mesh, cycles, boundaryNodes } = await drive(steps(solute, { probe: solute.probe, spacing }), context);
  const coarser = await drive(steps(solute, { probe: solute.probe, spacing: 2 * spacing }), context);
  const [fine, coarse] = [measureMesh(mesh), measureMesh(coarser.mesh)];
  const estimate = (name: 'area' | 'volume') => ({
    value: fine[name],
    uncertainty: Math.abs(fine[name] - coarse[name]),
  });
  return {
    quantities: { excludedArea: estimate('area'), excludedVolume: estimate('volume') },
    details: { cycles, boundaryNodes: boundaryNodes.length },
    artifacts: { mesh },
  };
};

export const solveExcluded: ExcludedSolver = async (job, context): Promise<Solution> => {
  if (job.options.algorithm === 'sns') return solveOnGrid(job, context);
  const { solute } = job.problem;
  const perAtom = job.quantities.some((name) => name.startsWith('atom'));
  const steps = measureExcludedSteps(solute, { probe: solute.probe, perAtom });
  const { area, volume, atomAreas, atomVolumes, ...parts } = await drive(steps, context);
  return {
    quantities: {
      excludedArea: { value: area },
      excludedVolume: { value: volume },
      atomExcludedAreas: atomAreas && { value: atomAreas },
      atomExcludedVolumes: atomVolumes && { value: atomVolumes },
    },
    details: parts,
  };
};
