import type { Artifact } from './artifacts';
import type { Estimate } from './context';
import { ComputationError } from './errors';
import type { Job, Method, Solution } from './method';
import type { OptionValue, OptionValues } from './options';
import { atomCount } from './problem';
import type { Problem } from './problem';
import { entriesOf, largestEntry, sizeOf } from './quantities';
import type { Quantity, Value } from './quantities';
import { energyFactor } from './units';
import type { EnergyUnit } from './units';

/** A problem as JSON with every default filled in, less the atoms, charges and points that its own file lists. */
export interface Settings {
  readonly solute: Readonly<Record<string, unknown>>;
  readonly medium: Readonly<Record<string, unknown>> & { readonly temperature: number };
}

export function settingsOf({ solute, medium: { kappa, variational, ...medium } }: Problem): Settings {
  const listed = (value: unknown) => (ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value);
  const molecule = solute.kind === 'molecule' && {
    probe: solute.probe,
    surface: solute.surface,
    ...(solute.ligand && { ligand: solute.origin?.ligand ?? listed(solute.ligand) }),
    ...solute.origin,
  };
  const parameters = Object.entries(variational ?? {}).map(([name, value]) => [name, listed(value)]);
  return {
    solute: { kind: solute.kind, ...molecule },
    medium: { ...medium, ...(variational && { variational: Object.fromEntries(parameters) }) },
  };
}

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
  readonly settings: Settings;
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
  const spread =
    (solute.kind === 'molecule' && solute.distributions?.reduce((sum, { charge }) => sum + charge, 0)) || 0;
  // Rounding leaves a neutral molecule with 1e-15 e or so; adding 0 turns −0 into 0.
  const charge = solute.charges && Math.round(1e9 * solute.charges.reduce((sum, q) => sum + q, spread)) / 1e9 + 0;
  return {
    method: method.id,
    atoms: atomCount(solute),
    ...(charge !== undefined && { charge }),
    quantities,
    seconds,
    warnings: [...(job.problem.warnings ?? []), ...(solution.warnings ?? [])],
    options: job.options,
    settings: settingsOf(job.problem),
    details: solution.details ?? {},
    artifacts: solution.artifacts ?? {},
    ...(shortfall && { shortfall }),
  };
}

/** The result with its energies, potentials and forces in another unit of energy. kT is at its own temperature. */
export function convertEnergies(result: Result, to: EnergyUnit): Result {
  const factor = energyFactor(to, result.settings.medium.temperature);
  const scale = (value: Value) => (typeof value === 'number' ? factor * value : value.map((entry) => factor * entry));
  const convert = (quantity: QuantityResult): QuantityResult => {
    const { value, unit, uncertainty, modelError } = quantity;
    if (!unit.startsWith('kcal/')) return quantity;
    return {
      ...quantity,
      value: scale(value),
      unit:
        to === 'kT'
          ? unit
              .replace(/^kcal\/(?:mol|\(mol·([^·]*)\))$/, (_, per) => (per ? `kT/${per}` : 'kT'))
              .replace('kcal/(mol·', 'kT/(')
          : unit.replace('kcal', to.split('/')[0]),
      ...(uncertainty !== undefined && { uncertainty: scale(uncertainty) }),
      ...(modelError !== undefined && { modelError: factor * modelError }),
    };
  };
  const entries = Object.entries(result.quantities).map(([name, quantity]) => [name, convert(quantity)]);
  return { ...result, quantities: Object.fromEntries(entries) };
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
