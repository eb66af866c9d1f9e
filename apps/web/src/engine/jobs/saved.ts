// The JSON that the page, `solvkit compare` or `solvkit run` wrote, opened again.
import { recordRefinement } from '@solvkit/analysis';
import type { RefinementPoint } from '@solvkit/analysis';
import { display, ENERGY_UNITS, InputError, parseComparison } from '@solvkit/core';
import type { Comparison, OptionSpecs, Quantity, Result } from '@solvkit/core';
import { readInput } from '@solvkit/io';
import type { Settings } from '../../model/settings';
import { FIELDS } from './catalogue';
import type { Compared } from './compare';
import { baseName, bytesOf, registry } from './open';

const isResult = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && ('results' in data || 'quantities' in data);

const methodOf = ({ method }: Result) => registry.methods.find(({ id }) => id === method);

/** The declared fields among these, as a form holds them. */
function asFields(values: Readonly<Record<string, unknown>>, specs: OptionSpecs): [string, string][] {
  return Object.entries(values)
    .filter(([name, value]) => Object.hasOwn(specs, name) && typeof value !== 'object')
    .map(([name, value]) => [name, String(value)]);
}

/** Settings that would give these results again. */
function settingsFrom({ results, verdicts }: Comparison, points: unknown): Settings {
  const solute = { ...FIELDS.solute, ...FIELDS.reading, ...FIELDS.preparing };
  const { ionicStrength, ...unsalted } = FIELDS.medium;
  const { medium } = results[0].settings;
  const options = results.flatMap((result) => {
    const specs = methodOf(result)?.options ?? {};
    return asFields(result.options, specs)
      .filter(([name, value]) => value !== String(specs[name].default))
      .map(([name, value]) => [`${result.method}.${name}`, value]);
  });
  return {
    solute: Object.fromEntries(results.flatMap(({ settings }) => asFields(settings.solute, solute))),
    medium: Object.fromEntries(asFields(medium, medium.ions ? unsalted : FIELDS.medium)),
    options: Object.fromEntries(options),
    quantities: verdicts
      .map(({ quantity }) => quantity)
      .filter((name) => registry.quantities.some((q) => q.name === name)),
    methods: results.filter(methodOf).map(({ method }) => method),
    points: typeof points === 'string' ? baseName(points) : undefined,
  };
}

/** A plugin's quantity is unknown here, and is shown by its name. */
function definitionOf(name: string, results: readonly Result[]): Quantity {
  const {
    unit = '',
    vector,
    value,
  } = results.find(({ quantities }) => Object.hasOwn(quantities, name))?.quantities[name] ?? {};
  const per = typeof value === 'number' ? 'solute' : 'point';
  return registry.quantities.find((known) => known.name === name) ?? { name, label: name, unit, vector, per };
}

function refinementOf(given: unknown, results: readonly Result[]): RefinementPoint[] {
  if (given === undefined) {
    const points: RefinementPoint[] = [];
    for (const result of results) recordRefinement(points).onResult?.(result);
    return points;
  }
  const isPoint = (point: RefinementPoint | null) =>
    typeof point?.method === 'string' &&
    typeof point.quantity === 'string' &&
    [point.seconds, point.error].every((size) => Number.isFinite(size) && size >= 0);
  if (Array.isArray(given) && given.every(isPoint)) return given;
  throw new InputError('refinement must be a list of { method, quantity, seconds, error }');
}

/** What a file holds if it is a saved result, and nothing if it is anything else. */
export async function openSaved(file: File): Promise<Compared | undefined> {
  if (
    !/^\s*\{/.test(
      await file
        .slice(0, 1000)
        .text()
        .catch(() => ''),
    )
  )
    return undefined;
  const input = await readInput(await bytesOf(file), file.name);
  if (!('problem' in input && isResult(input.problem))) return undefined;
  const data = input.problem;
  try {
    const comparison = parseComparison(data);
    const { results, verdicts } = comparison;
    if (results.length === 0) throw new InputError('it holds no results');
    const name = typeof data.input === 'string' ? baseName(data.input) : file.name;
    const sample = results.find(({ charge }) => charge !== undefined) ?? results[0];
    const electrostatic = results.some((result) => methodOf(result)?.needsCharges ?? true);
    const outcome = {
      name,
      heading: display.savedHeading(name, sample, electrostatic),
      notes: [...new Set(results.flatMap(({ warnings }) => warnings))],
      quantities: verdicts.map(({ quantity }) => definitionOf(quantity, results)),
      comparison,
      refinement: refinementOf(data.refinement, results),
      pending: [],
    };
    const own = results.flatMap(({ quantities }) => Object.values(quantities).map(({ unit }) => unit.split('/')[0]));
    const units = ENERGY_UNITS.slice(1).find((unit) => own.includes(unit.split('/')[0]));
    return { outcome, settings: settingsFrom(comparison, data.points), units };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file.name}: ${error.message}`) : error;
  }
}
