// Saved results, read back.
import { judgeAll } from './compare';
import type { Comparison, Skipped } from './compare';
import { InputError } from './errors';
import { readObject } from './fields';
import { entriesOf } from './quantities';
import type { Value } from './quantities';
import type { QuantityResult, Result } from './result';
import { show } from './wording';

const FORMAT_VERSION = 1;

function wrong(place: string, wanted: string, given: unknown): InputError {
  return new InputError(given === undefined ? `${place} is missing` : `${place} must be ${wanted}, not ${show(given)}`);
}

function list<Item>(given: unknown, place: string, read: (item: unknown, place: string) => Item): Item[] {
  if (!Array.isArray(given)) throw wrong(place, 'a list', given);
  return given.map((item, i) => read(item, `${place}[${i}]`));
}

function text(given: unknown, place: string): string {
  if (typeof given !== 'string') throw wrong(place, 'text', given);
  return given;
}

function number(given: unknown, place: string): number {
  if (typeof given !== 'number' || !Number.isFinite(given)) throw wrong(place, 'a number', given);
  return given;
}

function size(given: unknown, place: string): number {
  if (number(given, place) < 0) throw wrong(place, 'at least 0', given);
  return given as number;
}

function readQuantity(given: unknown, place: string): QuantityResult {
  const { value, uncertainty, unit, modelError } = readObject(given, place);
  const vector = Array.isArray(value) && Array.isArray(value[0]);
  const read = (numbers: unknown, name: string, entry: typeof number): Value => {
    const at = `${place}.${name}`;
    if (!Array.isArray(value)) return entry(numbers, at);
    const rows = list(numbers, at, (row, within) => (vector ? list(row, within, entry) : [entry(row, within)]));
    if (rows.length === 0) throw new InputError(`${at} is empty`);
    if (rows.length !== value.length) throw new InputError(`${at} has ${rows.length} entries, not ${value.length}`);
    if (vector && rows.some(({ length }) => length !== 3)) throw new InputError(`${at} must be rows of x, y, z`);
    return Float64Array.from(rows.flat());
  };
  return {
    value: read(value, 'value', number),
    unit: text(unit, `${place}.unit`),
    ...(uncertainty !== undefined && { uncertainty: read(uncertainty, 'uncertainty', size) }),
    ...(vector && { vector }),
    ...(modelError !== undefined && { modelError: size(modelError, `${place}.modelError`) }),
  };
}

function readResult(given: unknown, place: string): Result {
  const fields = readObject(given, place);
  const quantities = Object.entries(readObject(fields.quantities, `${place}.quantities`));
  const settings = readObject(fields.settings, `${place}.settings`);
  const medium = readObject(settings.medium, `${place}.settings.medium`);
  for (const name of ['soluteDielectric', 'solventDielectric', 'ionicStrength', 'ionRadius', 'temperature'])
    size(medium[name], `${place}.settings.medium.${name}`);
  return {
    method: text(fields.method, `${place}.method`),
    atoms: size(fields.atoms, `${place}.atoms`),
    ...(fields.charge !== undefined && { charge: number(fields.charge, `${place}.charge`) }),
    quantities: Object.fromEntries(
      quantities.map(([name, quantity]) => [name, readQuantity(quantity, `${place}.quantities.${name}`)]),
    ),
    seconds: size(fields.seconds, `${place}.seconds`),
    warnings: list(fields.warnings ?? [], `${place}.warnings`, text),
    options: readObject(fields.options ?? {}, `${place}.options`) as Result['options'],
    settings: { solute: readObject(settings.solute, `${place}.settings.solute`), medium } as Result['settings'],
    details: readObject(fields.details ?? {}, `${place}.details`) as Result['details'],
    artifacts: {},
    ...(fields.shortfall !== undefined && { shortfall: text(fields.shortfall, `${place}.shortfall`) }),
  };
}

function readSkipped(given: unknown, place: string): Skipped {
  const { method, reason, failed } = readObject(given, place);
  return {
    method: text(method, `${place}.method`),
    reason: text(reason, `${place}.reason`),
    ...(failed === true && { failed }),
  };
}

/** Results can be judged together only if they are by different methods, and alike in each quantity's unit and shape. */
function checkAlike(results: readonly Result[]): void {
  const forms = new Map<string, string>();
  for (const [i, { method, quantities }] of results.entries()) {
    if (results.findIndex((result) => result.method === method) < i)
      throw new InputError(`results[${i}] is a second result by ${method}`);
    for (const [name, { value, unit, vector }] of Object.entries(quantities)) {
      const form = [unit, entriesOf(value).length, typeof value, vector].join();
      if ((forms.get(name) ?? form) !== form)
        throw new InputError(`results[${i}] has ${name} in another unit or shape than the results before it`);
      forms.set(name, form);
    }
  }
}

/**
 * The inverse of `comparisonToJson`, and of `resultToJson` as a comparison of one. The verdicts are worked out again.
 * Throws an `InputError` that names the field at fault.
 */
export function parseComparison(data: unknown): Comparison {
  const fields = readObject(data, 'the result');
  if (fields.formatVersion !== FORMAT_VERSION)
    throw wrong('formatVersion', `${FORMAT_VERSION}, the latest that this solvkit reads`, fields.formatVersion);
  const results = 'results' in fields ? list(fields.results, 'results', readResult) : [readResult(fields, 'result')];
  checkAlike(results);
  const judged = list(fields.verdicts ?? [], 'verdicts', (verdict, place) =>
    text(readObject(verdict, place).quantity, `${place}.quantity`),
  );
  const computed = results.flatMap(({ quantities }) => Object.keys(quantities));
  return judgeAll([...judged, ...computed], results, list(fields.skipped ?? [], 'skipped', readSkipped));
}
