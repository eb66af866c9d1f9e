import { throwIfCancelled } from './context';
import type { Context } from './context';
import { ComputationError, InputError, isSolvkitError, NotApplicableError } from './errors';
import type { Accuracy, AnyMethod, Cost, Job, Method, Solution, SoluteKind } from './method';
import { resolveOptions } from './options';
import { withCharges } from './preparation';
import type { PreparableProblem } from './preparation';
import { extensionInUse } from './problem';
import { sizeOf, STANDARD_QUANTITIES } from './quantities';
import type { Quantity } from './quantities';
import { assembleResult } from './result';
import type { Result } from './result';
import { listOf, show, unknownName } from './wording';

export interface SolveRequest {
  /** If unset, the most accurate method that applies, and of those the quickest. */
  readonly method?: string;
  /** If unset, the method's headline quantities. */
  readonly quantities?: readonly string[];
  readonly options?: Readonly<Record<string, unknown>>;
}

/** A method with a job that it can do. */
export interface Plan {
  readonly method: Method;
  readonly job: Job;
  readonly cost: Cost;
}

/** Why a method cannot do a job. */
export interface Refusal {
  /** Words that follow the method's id. */
  readonly reason: string;
  /** The fault is the input's: the molecule could not be prepared. */
  readonly badInput?: boolean;
}

const ACCURACIES: readonly Accuracy[] = ['exact', 'numerical', 'model'];
const SOLUTES: Record<SoluteKind, string> = {
  molecule: 'a molecule',
  cavity: 'a cavity',
  spheres: 'dielectric spheres',
};

/** Plugins may be plain JavaScript, so their shape is checked when they arrive and not when they first fail. */
function checkDescriptor(method: Method): void {
  if (typeof method?.id !== 'string' || !/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(method.id)) {
    throw new InputError(`a method's id must be lower-case words joined by hyphens, not ${show(method?.id)}`);
  }
  const sound = {
    quantities: Array.isArray(method.quantities) && method.quantities.length > 0,
    options: typeof method.options === 'object' && method.options !== null,
    solutes: Array.isArray(method.solutes) && method.solutes.every((kind) => Object.hasOwn(SOLUTES, kind)),
    accuracy: ACCURACIES.includes(method.accuracy),
    modelError: method.accuracy !== 'model' || typeof method.modelError === 'function',
    cost: typeof method.cost === 'function',
    load: typeof method.load === 'function',
  };
  const faults = Object.entries(sound).flatMap(([field, ok]) => (ok ? [] : [field]));
  if (faults.length > 0) throw new InputError(`method ${method.id} has a missing or wrong ${listOf(faults, 'and')}`);
}

/** A set of methods and the quantities that they compute. */
export class Registry {
  readonly #methods = new Map<string, Method>();
  #quantities = new Map(STANDARD_QUANTITIES.map((quantity) => [quantity.name, quantity]));

  constructor(methods: readonly AnyMethod[] = []) {
    for (const method of methods) this.register(method);
  }

  /** Adds a method, and any quantities that it defines. */
  register(plugin: AnyMethod): this {
    const method: Method = plugin;
    checkDescriptor(method);
    if (this.#methods.has(method.id)) throw new InputError(`a method named ${method.id} is already registered`);
    const quantities = new Map(this.#quantities);
    for (const declared of method.quantities) {
      const quantity = typeof declared === 'string' ? this.quantity(declared) : declared;
      const known = quantities.get(quantity.name) ?? quantity;
      if (known.unit !== quantity.unit || known.per !== quantity.per || !known.vector !== !quantity.vector) {
        throw new InputError(`${method.id} redefines the quantity ${quantity.name} with another unit or shape`);
      }
      quantities.set(known.name, known);
    }
    this.#quantities = quantities;
    this.#methods.set(method.id, method);
    return this;
  }

  /** In the order of their registration. */
  get methods(): readonly Method[] {
    return [...this.#methods.values()];
  }

  /** Those that at least one method computes. */
  get quantities(): readonly Quantity[] {
    const computed = new Set(this.methods.flatMap((method) => this.quantitiesOf(method)));
    return [...this.#quantities.values()].filter((quantity) => computed.has(quantity));
  }

  method(id: string): Method {
    const method = this.#methods.get(id);
    if (!method) throw new InputError(unknownName('method', id, [...this.#methods.keys()]));
    return method;
  }

  quantity(name: string): Quantity {
    const quantity = this.#quantities.get(name);
    if (!quantity)
      throw new InputError(
        unknownName(
          'quantity',
          name,
          this.quantities.map((known) => known.name),
        ),
      );
    return quantity;
  }

  quantitiesOf(method: Method): Quantity[] {
    return method.quantities.map((declared) => this.quantity(typeof declared === 'string' ? declared : declared.name));
  }

  /** Throws unless every name is a quantity, and the problem has the points or the ligand that it needs. */
  checkQuantities(names: readonly string[], problem: PreparableProblem): void {
    for (const quantity of names.map((name) => this.quantity(name))) {
      // The ligand may be among the atoms that only the prepared molecule has.
      if (sizeOf(quantity, problem) > 0 || (quantity.per === 'ligandAtom' && problem.prepare)) continue;
      throw new InputError(
        `${quantity.name} needs ${{ point: 'points', ligandAtom: 'solute.ligand' }[quantity.per as string] ?? 'atoms'}, and the problem has none`,
      );
    }
  }

  /** The plan by which one method would meet the request, or, as words that follow its id, why it cannot. */
  assess(method: Method, given: PreparableProblem, request: Omit<SolveRequest, 'method'> = {}): Plan | Refusal {
    const own = this.quantitiesOf(method);
    const headlines = own.filter(({ headline }) => headline);
    const usual = (headlines.length > 0 ? headlines : own.slice(0, 1)).map(({ name }) => name);
    const quantities = request.quantities?.length ? [...new Set(request.quantities)] : usual;
    const options = resolveOptions(method.options, request.options ?? {}, method.id);

    const foreign = quantities.filter((name) => !own.includes(this.quantity(name)));
    if (foreign.length > 0) return { reason: `does not compute ${listOf(foreign, 'or')}` };
    const { solute } = given;
    if (!method.solutes.includes(solute.kind)) {
      return {
        reason: `needs ${listOf(
          method.solutes.map((kind) => SOLUTES[kind]),
          'or',
        )}, not ${SOLUTES[solute.kind]}`,
      };
    }
    const extension = method.extended ? undefined : extensionInUse(given, method.needsCharges);
    if (extension) return { reason: `does not handle ${extension}` };
    const problem = method.needsCharges ? withCharges(given) : given;
    if (problem instanceof Error) return { reason: `needs charges, but ${problem.message}`, badInput: true };
    if (method.needsCharges && !problem.solute.charges)
      return { reason: 'needs charges, and these atoms have none (PQR and MOL2 files have them)' };
    this.checkQuantities(quantities, problem);
    const job = { problem, quantities, options };
    const reason = method.whyNot?.(job);
    return reason ? { reason } : { method, job, cost: method.cost(job) };
  }

  /** Chooses the method, if the request leaves that open. Throws a `NotApplicableError` that says why none will do. */
  plan(problem: PreparableProblem, request: SolveRequest = {}): Plan {
    const wanted = (request.quantities ?? []).map((name) => this.quantity(name));
    const able = (method: Method) => wanted.every((quantity) => this.quantitiesOf(method).includes(quantity));
    let candidates = request.method === undefined ? this.methods.filter(able) : [this.method(request.method)];
    if (candidates.length === 0) {
      const names = listOf(
        wanted.map(({ name }) => name),
        'and',
      );
      const apart = wanted.length > 0 && wanted.every((quantity) => this.quantities.includes(quantity));
      throw new NotApplicableError(
        apart
          ? `no one method computes ${names}; ask for them one at a time, or compare`
          : `no method computes ${names}`,
      );
    }
    // Options narrow the choice. If no method has them all, the first one explains what is wrong with them.
    const takers = candidates.filter(({ options }) =>
      Object.keys(request.options ?? {}).every((name) => Object.hasOwn(options, name)),
    );
    if (takers.length > 0) candidates = takers;

    const outcomes = candidates.map((method) => this.assess(method, problem, request));
    const rank = ({ method }: Plan) => ACCURACIES.indexOf(method.accuracy);
    const [best] = outcomes
      .filter((outcome) => 'job' in outcome)
      .sort((a, b) => rank(a) - rank(b) || a.cost.seconds - b.cost.seconds);
    if (best) return best;
    const reasons = outcomes.flatMap((outcome, i) =>
      'reason' in outcome ? [`${candidates[i].id} ${outcome.reason}`] : [],
    );
    const unprepared = outcomes.findIndex((outcome) => 'reason' in outcome && outcome.badInput);
    if (unprepared >= 0) throw new InputError(reasons[unprepared]);
    throw new NotApplicableError(`${reasons.length > 1 ? 'no method applies: ' : ''}${reasons.join('; ')}`);
  }

  /** Loads the plan's solver, runs it and checks what it gives. */
  async run({ method, job }: Plan, context: Context = {}): Promise<Result> {
    const { onProgress, onEstimate } = context;
    const labelled: Context = {
      ...context,
      onProgress: onProgress && ((progress) => onProgress({ ...progress, method: method.id })),
      onEstimate: onEstimate && ((estimate) => onEstimate({ ...estimate, method: method.id })),
    };
    try {
      const solver = await method.load();
      throwIfCancelled(context);
      const start = performance.now();
      const solution: Solution = await solver(job, labelled);
      const seconds = (performance.now() - start) / 1000;
      return assembleResult(
        method,
        job,
        job.quantities.map((name) => this.quantity(name)),
        solution,
        seconds,
      );
    } catch (error) {
      throwIfCancelled(context);
      if (isSolvkitError(error)) throw error;
      throw new ComputationError(`${method.id} failed: ${error instanceof Error ? error.message : String(error)}`, {
        cause: error,
      });
    }
  }

  /** Plans and runs. */
  async solve(problem: PreparableProblem, request: SolveRequest = {}, context: Context = {}): Promise<Result> {
    return this.run(this.plan(problem, request), context);
  }
}
