// Which methods can serve the picture and the plots.
import { atomCount, debyeKappa, LIMITS, planComparison } from '@solvkit/core';
import type { Plan, PreparableProblem, Problem } from '@solvkit/core';
import type { Job, Source } from '../protocol';
import { openProblem, registry, whyTooLarge } from './open';

/** The salt curve's concentrations, in mol/L. */
export const SALT = { least: 0.001, most: 1, count: 7 };

const ACCURACIES = ['exact', 'numerical', 'model'];

/** The plans for a quantity that a page can hold: the most accurate first, and among equals the quickest. */
export function plansFor(problem: Problem, quantity: string): Plan[] {
  const rank = ({ method }: Plan) => ACCURACIES.indexOf(method.accuracy);
  return planComparison(registry, problem, { quantities: [quantity], all: true })
    .plans.filter((plan) => !whyTooLarge(plan))
    .sort((a, b) => rank(a) - rank(b) || a.cost.seconds - b.cost.seconds);
}

/** The problem as methods that need charges get it, or as it is if none of them applies. */
export const withCharges = (problem: PreparableProblem): Problem =>
  plansFor(problem, 'polarEnergy')[0]?.job.problem ?? { ...problem, prepare: undefined };

export interface Choices {
  /** For each quantity per atom, and for the potential at the surface, the methods that can give it, the best first. */
  readonly fields: readonly {
    readonly quantity: string;
    readonly label: string;
    readonly methods: readonly string[];
    /** The quickest method that is less accurate than the best, if there is one: a difference worth seeing. */
    readonly rougher?: string;
  }[];
  /** The methods that can give a salt curve, and whether each is drawn unasked. */
  readonly salt: readonly { readonly method: string; readonly usual: boolean }[];
}

/** Of the plans that take no longer than this the most accurate, and failing those the quickest of all. */
export const bestWithin = (plans: readonly Plan[], seconds: number): Plan | undefined =>
  plans.find(({ cost }) => cost.seconds <= seconds) ?? plans.toSorted((a, b) => a.cost.seconds - b.cost.seconds)[0];

/** A salt curve takes some fifteen solves, of at most this many seconds unless it is asked for. */
const SALT_SECONDS = 2;

export const choices: Job<Source, Choices> = async (source) => {
  const problem = await openProblem(source);
  const field = (on: Problem, quantity: string, label: string) => {
    const methods = plansFor(on, quantity).map(({ method }) => method);
    const rougher = methods.find(({ accuracy }) => accuracy !== methods[0].accuracy)?.id;
    return { quantity, label, methods: methods.map(({ id }) => id), rougher };
  };
  const perAtom = registry.quantities.filter(({ per }) => per === 'atom' && atomCount(problem.solute) > 0);
  const charged = withCharges(problem);
  const { solventDielectric, temperature } = charged.medium;
  const salt = { ionicStrength: SALT.most, kappa: debyeKappa(SALT.most, solventDielectric, temperature) };
  const salty = plansFor({ ...charged, medium: { ...charged.medium, ...salt } }, 'polarEnergy');
  const best = bestWithin(salty, SALT_SECONDS);
  const second = bestWithin(
    salty.filter((plan) => plan !== best),
    0,
  );
  return {
    fields: [
      ...perAtom.map(({ name, label }) => field(problem, name, label)),
      field({ ...charged, points: Float64Array.of(LIMITS.coordinate, 0, 0) }, 'potential', 'Potential at the surface'),
    ],
    salt: salty.map((plan) => ({
      method: plan.method.id,
      usual: plan === best || (plan === second && plan.cost.seconds <= SALT_SECONDS),
    })),
  };
};
