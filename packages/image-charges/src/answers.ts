// From a job to the plain functions' options, and from their answers to its quantities.
import { COULOMB, drive, pointOnCharge } from '@solvkit/core';
import type { Context, Estimate, Job, OptionSpecs, Solution } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import { needsPoints } from './reaction';
import type { Reaction, ReactionOptions } from './reaction';

export { ellipsoidReactionSteps } from './ellipsoid';
export { hybridReactionSteps } from './hybrid';
export { sphereReactionSteps } from './sphere';

type ChargesJob = Pick<Job<OptionSpecs, 'cavity' | 'spheres'>, 'problem' | 'quantities'>;

export function wantedBy({ problem, quantities }: ChargesJob, { threads }: Context): ReactionOptions {
  return {
    points: needsPoints(quantities) ? problem.points : undefined,
    forces: quantities.includes('polarForces'),
    threads,
  };
}

/** Coulomb's potential at the job's points, in the medium that holds the charges. */
async function coulomb(
  { problem: { solute, medium } }: ChargesJob,
  targets: Float64Array,
  context: Context,
): Promise<Float64Array> {
  const key = (rows: Float64Array, i: number) => `${rows[3 * i]} ${rows[3 * i + 1]} ${rows[3 * i + 2]}`;
  const taken = new Set(Array.from(solute.charges, (q, i) => (q ? key(solute.positions, i) : '')));
  for (let i = 0; i < targets.length / 3; i++) {
    if (!taken.has(key(targets, i))) continue;
    throw pointOnCharge(i);
  }
  const sum = {
    sources: solute.positions,
    charges: solute.charges,
    targets,
    tolerance: 1e-9,
    threads: context.threads,
  };
  const factor = COULOMB / (solute.kind === 'cavity' ? medium.soluteDielectric : medium.solventDielectric);
  return (await drive(sumSteps(sum), context)).potentials.map((value) => factor * value);
}

export async function solutionOf(
  job: ChargesJob,
  reaction: Reaction & { readonly uncertainty?: Omit<Reaction, 'warnings'> },
  context: Context,
): Promise<Solution> {
  const quantities: Record<string, Estimate> = {};
  for (const name of ['polarEnergy', 'polarForces', 'reactionPotential'] as const) {
    quantities[name] = { value: reaction[name], uncertainty: reaction.uncertainty?.[name] };
  }
  if (job.problem.points && job.quantities.includes('potential')) {
    const direct = await coulomb(job, job.problem.points, context);
    const value = direct.map((potential, i) => potential + reaction.reactionPotential[i]);
    quantities.potential = { ...quantities.reactionPotential, value };
  }
  return { quantities, warnings: reaction.warnings };
}
