// The polar energy, and potentials at sites, as salt is added.
import { debyeKappa, InputError, MEDIUM_FIELDS, parseOption, settingsOf } from '@solvkit/core';
import type {
  Context,
  OptionValues,
  Plan,
  PreparableProblem,
  Problem,
  Registry,
  Result,
  Settings,
} from '@solvkit/core';
import type { SaltResponse, Sampled, WalkEstimates, WalkSolute, WalkTallies } from '@solvkit/wos-monte-carlo';

export interface SaltRequest {
  /** In mol/L. Zero is always added. */
  readonly ionicStrengths: readonly number[];
  /** If unset, `wos` where it applies, and else the best that does. */
  readonly method?: string;
  readonly options?: Readonly<Record<string, unknown>>;
  /** For `wos`: do only this part, from 1, of so many. */
  readonly part?: readonly [part: number, parts: number];
}

export interface SaltCurve {
  readonly method: string;
  readonly options: OptionValues;
  readonly settings: Settings;
  /** Ascending from 0, in mol/L, and the inverse Debye length of each, in Å⁻¹. */
  readonly ionicStrengths: readonly number[];
  readonly kappas: readonly number[];
  /** In kcal/mol. */
  readonly polarEnergy: SaltResponse;
  /** The reaction potential at each of the problem's points, in kcal/(mol·e). */
  readonly reactionPotentials: readonly SaltResponse[];
  readonly warnings: readonly string[];
  readonly shortfall?: string;
  /** From `wos`, for `mergeSaltCurves`. */
  readonly tallies?: WalkTallies;
}

/** The grid that shows the error of the differences is this much coarser. */
const SECOND_GRID = 1.4;

/** Dilute salt acts far from the solute, where the usual grid is coarse enough to overstate it by 6%. */
const STRETCH = 0.4;

/** `count` concentrations from `least` to `most`, evenly spaced in their logarithm, to three digits. */
export function saltSeries(least: number, most: number, count: number): number[] {
  if (!(least > 0 && most >= least))
    throw new InputError(`a range of salt runs upward from above 0, as 0.001:1 does, and not ${least}:${most}`);
  return Array.from({ length: count }, (_, k) =>
    Number((most * (least / most) ** (1 - (k + 1 === count ? 1 : k / (count - 1)))).toPrecision(3)),
  );
}

function atStrength<Kind extends Problem>(problem: Kind, ionicStrength: number): Kind {
  const { solventDielectric, temperature } = problem.medium;
  return {
    ...problem,
    medium: { ...problem.medium, ionicStrength, kappa: debyeKappa(ionicStrength, solventDielectric, temperature) },
  };
}

/** The slope at each κ of the parabola through it and its neighbours, and a third of its distance from a chord's. */
function slopesOf(kappas: readonly number[], values: Float64Array): Sampled {
  const chord = (k: number) => (values[k + 1] - values[k]) / (kappas[k + 1] - kappas[k]);
  const bends = values.map((_, k) => {
    const first = Math.max(0, Math.min(k - 1, kappas.length - 3));
    return kappas.length < 3
      ? NaN
      : ((chord(first + 1) - chord(first)) * (2 * kappas[k] - kappas[first] - kappas[first + 1])) /
          (kappas[first + 2] - kappas[first]);
  });
  const chords = values.map((_, k) => chord(Math.max(0, Math.min(k - 1, kappas.length - 3))));
  return {
    values: chords.map((slope, k) => slope + (bends[k] || 0)),
    errors: bends.map((bend, k) => (Number.isNaN(bend) ? Math.abs(chords[k]) : Math.abs(bend) / 3)),
  };
}

/** From separate solves. On one grid their errors mostly cancel, and a coarser grid shows what is left. */
function responseOf(kappas: readonly number[], value: Sampled, coarse?: Sampled): SaltResponse {
  const gridError = (fine: Float64Array, rough: Float64Array, k: number) =>
    Math.abs(fine[k] - rough[k]) / (SECOND_GRID - 1);
  const difference = (from: (k: number) => number): Sampled => {
    const of = ({ values }: Sampled) => values.map((own, k) => own - values[from(k)]);
    const [values, rough] = [of(value), coarse && of(coarse)];
    return {
      values,
      errors: values.map((_, k) =>
        rough ? gridError(values, rough, k) : from(k) === k ? 0 : Math.hypot(value.errors[k], value.errors[from(k)]),
      ),
    };
  };
  const [slope, rough] = [slopesOf(kappas, value.values), coarse && slopesOf(kappas, coarse.values).values];
  const errors = slope.errors.map((error, k) => Math.hypot(error, rough ? gridError(slope.values, rough, k) : 0));
  return {
    value,
    change: difference(() => 0),
    step: difference((k) => Math.max(0, k - 1)),
    slope: { ...slope, errors },
  };
}

async function bySolves(registry: Registry, plan: Plan, problems: readonly Problem[], context: Context) {
  const gentle = 'stretch' in plan.method.options && {
    stretch: plan.job.options.stretch ?? STRETCH,
  };
  const solve = (problem: Problem, options: object, own: Context) =>
    registry.run(
      { ...plan, job: { ...plan.job, problem, options: { ...plan.job.options, ...gentle, ...options } } },
      own,
    );
  const solveAll = async (options: object, last?: Result) => {
    const results: Result[] = [];
    for (const problem of last ? problems.slice(0, -1) : problems) {
      const stage = `at ${problem.medium.ionicStrength} M`;
      const onProgress: Context['onProgress'] = (progress) =>
        context.onProgress?.({ ...progress, stage: `${stage}, ${progress.stage}` });
      results.push(await solve(problem, options, { ...context, onProgress }));
    }
    return last ? [...results, last] : results;
  };
  // The saltiest solve chooses the grid, and the others keep it.
  const saltiest = await solve(plan.job.problem, {}, context);
  const { spacing } = 'spacing' in plan.method.options ? saltiest.details : { spacing: undefined };
  const fine = await solveAll(spacing ? { spacing, tolerance: undefined } : {}, saltiest);
  const coarse = spacing ? await solveAll({ spacing: SECOND_GRID * Number(spacing), tolerance: undefined }) : undefined;
  const kappas = problems.map(({ medium }) => medium.kappa);
  const response = (name: string, entry: number) => {
    const column = (results: Result[], part: 'value' | 'uncertainty') =>
      Float64Array.from(results, ({ quantities }) => {
        const numbers = quantities[name][part] ?? 0;
        return typeof numbers === 'number' ? numbers : numbers[entry];
      });
    const sampled = (results: Result[]) => ({
      values: column(results, 'value'),
      errors: column(results, 'uncertainty'),
    });
    return responseOf(kappas, sampled(fine), coarse && sampled(coarse));
  };
  const reactionPotentials = Array.from({ length: (plan.job.problem.points?.length ?? 0) / 3 }, (_, p) =>
    response('reactionPotential', p),
  );
  return {
    polarEnergy: response('polarEnergy', 0),
    reactionPotentials,
    warnings: saltiest.warnings,
    shortfall: saltiest.shortfall,
  };
}

const fromWalks = ({ polarEnergy, reactionPotentials }: WalkEstimates) => ({
  polarEnergy: polarEnergy as SaltResponse,
  reactionPotentials,
});

/** A change that is less than this many standard errors is mostly noise. */
const RESOLVED = 5;

/** The tolerance holds for the energies, and a nearly neutral molecule's hardly change. */
function noiseWarnings({ change: { values, errors } }: SaltResponse): string[] {
  const [change, error] = [values, errors].map((column) => Math.abs(column[column.length - 1]));
  const advice = 'ask for a lower tolerance, or for the method fd';
  return change < RESOLVED * error ? [`the change with salt is hardly above its noise; ${advice}`] : [];
}

async function byWalks(
  { job: { problem, options } }: Plan,
  kappas: readonly number[],
  [part, parts]: readonly number[],
  context: Context,
) {
  const { walk } = await import('@solvkit/wos-monte-carlo');
  const onProgress: Context['onProgress'] = (progress) => context.onProgress?.({ ...progress, method: 'wos' });
  const result = await walk(
    problem.solute as WalkSolute,
    { ...problem.medium, kappas },
    { ...options, points: problem.points, part, parts },
    { ...context, onProgress },
  );
  const shortfall = result.outOfTime
    ? `its ${options.seconds} s ran out before the tolerance was met; set its option seconds higher`
    : undefined;
  const found = fromWalks(result);
  const warnings = [...(problem.warnings ?? []), ...(parts ? [] : noiseWarnings(found.polarEnergy))];
  return { ...found, tallies: result.tallies, warnings, shortfall };
}

/** The curve, from one set of walks by `wos`, or by any other method from a solve at each concentration. */
export async function saltCurve(
  registry: Registry,
  given: PreparableProblem,
  request: SaltRequest,
  context: Context = {},
): Promise<SaltCurve> {
  for (const strength of request.ionicStrengths)
    parseOption(MEDIUM_FIELDS.ionicStrength, strength, 'each concentration');
  const ionicStrengths = [...new Set([0, ...request.ionicStrengths])].sort((a, b) => a - b);
  if (ionicStrengths.length < 2) throw new InputError('a salt curve needs a concentration above 0');
  if (given.medium.ions) throw new InputError('a salt curve is of a 1:1 salt; leave out medium.ions');
  const most = ionicStrengths[ionicStrengths.length - 1];
  const { prepare } = given;
  const saltiest = atStrength(prepare ? prepare() : given, most);
  const quantities = ['polarEnergy', ...(given.points ? ['reactionPotential'] : [])];
  const walks = registry.methods.find(({ id }) => id === 'wos');
  const method =
    request.method ?? (walks && 'job' in registry.assess(walks, saltiest, { quantities }) ? 'wos' : undefined);
  const plan = registry.plan(saltiest, { method, quantities, options: request.options });
  if (request.part && plan.method.id !== 'wos')
    throw new InputError(`only wos can be split into parts, not ${plan.method.id}`);
  const problems = ionicStrengths.map((strength) => atStrength(plan.job.problem, strength));
  const kappas = problems.map(({ medium }) => medium.kappa);
  const found =
    plan.method.id === 'wos'
      ? await byWalks(plan, kappas, request.part ?? [], context)
      : await bySolves(registry, plan, problems, context);
  return {
    method: plan.method.id,
    options: plan.job.options,
    settings: settingsOf(problems[0]),
    ionicStrengths,
    kappas,
    ...found,
  };
}

/** The curve of all the walks in these parts of one run. Only their settings and `tallies` are read. */
export async function mergeSaltCurves(parts: readonly SaltCurve[]): Promise<SaltCurve> {
  const { estimatesOf, mergeTallies } = await import('@solvkit/wos-monte-carlo');
  const tallies = mergeTallies(parts.map((part) => part?.tallies as WalkTallies));
  const [{ method, options, settings, ionicStrengths }] = parts;
  if (ionicStrengths?.length !== tallies.kappas.length || !settings?.solute)
    throw new InputError('run 1 is not a salt curve');
  const warnings =
    tallies.included.length < tallies.parts ? [`merged ${tallies.included.length} of ${tallies.parts} parts`] : [];
  return {
    method,
    options,
    settings,
    ionicStrengths,
    kappas: tallies.kappas,
    ...fromWalks(estimatesOf(tallies)),
    tallies,
    warnings,
  };
}
