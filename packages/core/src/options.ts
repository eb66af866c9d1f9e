import { InputError } from './errors';
import { listOf, show, unknownName } from './wording';

interface Described<Value> {
  /** One line, without the unit, the range or the default. */
  readonly help: string;
  /** Without a default the option may stay unset, and `help` says what happens then. */
  readonly default?: Value;
}

export interface NumberOption extends Described<number> {
  readonly type: 'number' | 'integer';
  readonly unit?: string;
  readonly min?: number;
  readonly max?: number;
}

export interface ChoiceOption extends Described<string> {
  readonly type: 'choice';
  readonly choices: readonly string[];
}

export interface BooleanOption extends Described<boolean> {
  readonly type: 'boolean';
}

export interface TextOption extends Described<string> {
  readonly type: 'text';
}

/** An option, declared once as plain data. Validation, help and forms all derive from it. */
export type OptionSpec = NumberOption | ChoiceOption | BooleanOption | TextOption;
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;
export type OptionValue = number | string | boolean;

type ValueOf<Spec> = Spec extends { readonly choices: readonly (infer Choice)[] }
  ? Choice
  : Spec extends NumberOption
    ? number
    : Spec extends BooleanOption
      ? boolean
      : string;

/** The values of declared options once they are checked and their defaults filled in. */
export type OptionValues<Specs extends OptionSpecs = OptionSpecs> = {
  readonly [Name in keyof Specs]: Specs[Name] extends { readonly default: OptionValue }
    ? ValueOf<Specs[Name]>
    : ValueOf<Specs[Name]> | undefined;
};

/** What an option accepts, in words: "a number from 0 to 10 (Å)". */
export function describeOption(spec: OptionSpec): string {
  if (spec.type === 'choice') return listOf(spec.choices, 'or');
  if (spec.type === 'boolean') return 'true or false';
  if (spec.type === 'text') return 'text';
  const { min, max, unit } = spec;
  let range = '';
  if (min !== undefined) range = max === undefined ? ` of at least ${min}` : ` from ${min} to ${max}`;
  else if (max !== undefined) range = ` of at most ${max}`;
  return `${spec.type === 'integer' ? 'a whole number' : 'a number'}${range}${unit ? ` (${unit})` : ''}`;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function accepted(spec: OptionSpec, given: unknown): OptionValue | undefined {
  if (spec.type === 'choice') return spec.choices.find((choice) => choice === given || Number(choice) === given);
  if (spec.type === 'boolean') return [true, false].find((truth) => truth === given || String(truth) === given);
  if (spec.type === 'text') return typeof given === 'string' ? given : undefined;
  const value = typeof given === 'string' && DECIMAL.test(given) ? Number(given) : given;
  if (typeof value !== 'number' || !Number.isFinite(value)) return undefined;
  if (spec.type === 'integer' && !Number.isInteger(value)) return undefined;
  return value >= (spec.min ?? -Infinity) && value <= (spec.max ?? Infinity) ? value : undefined;
}

/**
 * Checks one value against its declaration. Text stands for the number or truth that it spells, as on a command line.
 *
 * @param place what a message should call the option
 */
export function parseOption(spec: OptionSpec, given: unknown, place: string): OptionValue {
  const value = accepted(spec, given);
  if (value === undefined) throw new InputError(`${place} must be ${describeOption(spec)}, not ${show(given)}`);
  return value;
}

/**
 * Checks values against their declarations and fills in the defaults.
 *
 * @param owner put before an option's name in messages: "fd" gives "fd.spacing must be…"
 */
export function resolveOptions<const Specs extends OptionSpecs>(
  specs: Specs,
  given: Readonly<Record<string, unknown>>,
  owner: string,
): OptionValues<Specs> {
  const stranger = Object.keys(given).find((name) => !Object.hasOwn(specs, name));
  if (stranger !== undefined) throw new InputError(unknownName(`${owner} option`, stranger, Object.keys(specs)));
  const values: Record<string, OptionValue> = {};
  for (const [name, spec] of Object.entries(specs)) {
    const value = given[name] === undefined ? spec.default : parseOption(spec, given[name], `${owner}.${name}`);
    if (value !== undefined) values[name] = value;
  }
  return values as OptionValues<Specs>;
}
