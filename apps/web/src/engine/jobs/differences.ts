// One method less another, on each atom or each vertex.
import { atomMeans, differencesOf } from '@solvkit/analysis';
import { atomCount, convertEnergies } from '@solvkit/core';
import type { Context, EnergyUnit, Estimate, Problem, QuantityResult } from '@solvkit/core';
import { withAtomNames } from '../../model/differences';
import type { Differences } from '../../model/outcome';
import type { Job, Source } from '../protocol';
import { withCharges } from './choices';
import { openProblem, optionsOf, planFor, registry } from './open';
import { meshOf, potentialOf } from './surface';

export interface Pair {
  /** A quantity per atom, or `potential` for that at the surface. */
  readonly quantity: string;
  readonly methods: readonly [string, string];
}

export interface PairRequest {
  readonly source: Source;
  readonly pair: Pair;
  readonly units?: EnergyUnit;
}

interface Found extends Omit<Differences, 'of' | 'worst'> {
  /** The one that the methods got, which may have been prepared. */
  readonly problem: Problem;
  readonly per: 'atom' | 'vertex';
}

export const POTENTIAL_UNIT = 'kT/e';

export async function subtract({ source, pair, units }: PairRequest, context: Context): Promise<Found> {
  const { quantity, methods } = pair;
  const given = await openProblem(source);
  if (quantity === 'potential') {
    const estimates: Estimate[] = [];
    const problem = withCharges(given);
    for (const method of methods) {
      const { values, uncertainties } = await potentialOf(problem, method, source.settings, context);
      estimates.push({ value: values, uncertainty: uncertainties });
    }
    const found = differencesOf(estimates[0], estimates[1]);
    return { ...found, problem, per: 'vertex', methods, label: 'Potential at the surface', unit: POTENTIAL_UNIT };
  }
  const plans = methods.map((method) => planFor(given, method, quantity, optionsOf(source.settings, method)));
  const results: QuantityResult[] = [];
  for (const plan of plans)
    results.push(convertEnergies(await registry.run(plan, context), units ?? 'kcal/mol').quantities[quantity]);
  const [{ unit, vector }, { label }] = [results[0], registry.quantity(quantity)];
  const found = differencesOf(results[0], results[1], vector);
  return { ...found, problem: plans[0].job.problem, per: 'atom', methods, label, unit };
}

export const differences: Job<PairRequest, Differences> = async (request, context) => {
  const { problem, per, ...found } = await subtract(request, context);
  const { solute } = problem;
  if (per === 'atom') return withAtomNames(solute, found);
  const mesh = await meshOf(problem, context);
  if (!mesh.atoms) return { ...found, of: 'Vertex of the surface', worst: [] };
  const [values, errors] = [found.values, found.errors].map((each) => atomMeans(mesh, atomCount(solute), each));
  return withAtomNames(solute, { ...found, values, errors });
};
