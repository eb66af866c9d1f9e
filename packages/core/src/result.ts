import type { Artifact } from './artifacts';
import type { Estimate } from './context';
import { ComputationError } from './errors';
import type { Job, Method, Solution } from './method';
import type { OptionValue, OptionValues } from './options';
import { atomCount } from './problem';
import { entriesOf, largestEntry, sizeOf } from './quantities';
import type { Quantity, Value } from './quantities';

export interface QuantityResult extends Estimate {
  readonly unit: string;
  /** The flat arrays hold rows of x, y, z. */
  readonly vector?: boolean;
  /** The method's declared model error, in `unit`. */
  readonly modelError?: number;
}

export interface Result {
  readonly method: string;
  readonly atoms: number;
  /** The net charge in e, if the atoms have charges. */
  readonly charge?: number;
  readonly quantities: Readonly<Record<string, QuantityResult>>;
  /** The solve alone, without loading and reading. */
  readonly seconds: number;
  readonly warnings: readonly string[];
  /** The method's options, defaults included. */
  readonly options: OptionValues;
  readonly details: Readonly<Record<string, OptionValue>>;
  readonly artifacts: Readonly<Record<string, Artifact>>;
  /** Set if the tolerance was not met, and says why. The values and uncertainties still hold. */
  readonly shortfall?: string;
}

/** Holds a solver to the interface, so that no caller ever sees a missing, misshapen or non-finite number. */
function checkedQuantity(method: Method, job: Job, quantity: Quantity, estimate?: Estimate): QuantityResult {
  const { name, unit, vector } = quantity;
  const fault = (what: string) => new ComputationError(`${method.id} gave ${what} for ${name}`);
  if (!estimate) throw fault('no value');
  const size = sizeOf(quantity, job.problem);
  const single = quantity.per === 'solute' && !vector;
  const { value, uncertainty } = estimate;
  for (const numbers of uncertainty === undefined ? [value] : [value, uncertainty]) {
    const fits = single ? typeof numbers === 'number' : numbers instanceof Float64Array && numbers.length === size;
    if (!fits) throw fault(`something other than ${single ? 'a number' : `a Float64Array of ${size}`}`);
    if (!entriesOf(numbers).every(Number.isFinite)) throw fault('a number that is not finite');
  }
  if (uncertainty !== undefined && entriesOf(uncertainty).some((entry) => entry < 0))
    throw fault('a negative uncertainty');
  const modelError = (method.modelError?.(job, name) ?? 0) * largestEntry(value);
  return {
    value,
    unit,
    ...(uncertainty !== undefined && { uncertainty }),
    ...(vector && { vector }),
    ...(modelError > 0 && { modelError }),
  };
}

function missedTolerance(quantities: Result['quantities'], tolerance: unknown): string | undefined {
  if (typeof tolerance !== 'number') return undefined;
  for (const [name, { value, uncertainty = 0 }] of Object.entries(quantities)) {
    const share = largestEntry(uncertainty) / largestEntry(value);
    if (share > tolerance)
      return `the uncertainty of ${name} is ${share.toPrecision(2)} of its size, above the tolerance of ${tolerance}`;
  }
  return undefined;
}

export function assembleResult(
  method: Method,
  job: Job,
  wanted: readonly Quantity[],
  solution: Solution,
  seconds: number,
): Result {
  const checked = wanted.map(
    (quantity) =>
      [quantity.name, checkedQuantity(method, job, quantity, solution.quantities?.[quantity.name])] as const,
  );
  const quantities = Object.fromEntries(checked);
  const shortfall = [missedTolerance(quantities, job.options.tolerance), solution.shortfall].filter(Boolean).join(': ');
  const { solute } = job.problem;
  // Rounding leaves a neutral molecule with 1e-15 e or so; adding 0 turns −0 into 0.
  const charge = solute.charges && Math.round(1e9 * solute.charges.reduce((sum, q) => sum + q, 0)) / 1e9 + 0;
  return {
    method: method.id,
    atoms: atomCount(solute),
    ...(charge !== undefined && { charge }),
    quantities,
    seconds,
    warnings: [...(job.problem.warnings ?? []), ...(solution.warnings ?? [])],
    options: job.options,
    details: solution.details ?? {},
    artifacts: solution.artifacts ?? {},
    ...(shortfall && { shortfall }),
  };
}

export type JsonValue = number | number[] | number[][];

export interface ResultJson extends Omit<Result, 'quantities' | 'artifacts'> {
  readonly formatVersion: 1;
  readonly quantities: Record<string, { value: JsonValue; unit: string; uncertainty?: JsonValue; modelError?: number }>;
}

/** A result as plain data: arrays in place of typed arrays, vectors as rows, and no artifacts. */
export function resultToJson({ artifacts, ...result }: Result): ResultJson {
  const quantities: ResultJson['quantities'] = {};
  for (const [name, { vector, value, uncertainty, ...rest }] of Object.entries(result.quantities)) {
    const plain = (numbers: Value): JsonValue => {
      if (typeof numbers === 'number') return numbers;
      if (!vector) return Array.from(numbers);
      return Array.from({ length: numbers.length / 3 }, (_, i) => [
        numbers[3 * i],
        numbers[3 * i + 1],
        numbers[3 * i + 2],
      ]);
    };
    quantities[name] = {
      value: plain(value),
      ...rest,
      ...(uncertainty !== undefined && { uncertainty: plain(uncertainty) }),
    };
  }
  return { formatVersion: 1, ...result, quantities };
}
