// What the user has set, and the same as a link and as a command line.
import { ENERGY_UNITS } from '@solvkit/core';
import type { EnergyUnit } from '@solvkit/core';

/** Values as they were typed. What is left out is as the file or the default has it. */
export type Fields = Readonly<Record<string, string>>;

export interface Settings {
  readonly solute: Fields;
  readonly medium: Fields;
  /** Keyed by `method.option`. */
  readonly options: Fields;
  /** If empty, the headline quantities. */
  readonly quantities: readonly string[];
  /** If empty, every method that applies and is quick. */
  readonly methods: readonly string[];
  /** The name of a CSV file of points, among the files that were given. */
  readonly points?: string;
}

export const NO_SETTINGS: Settings = { solute: {}, medium: {}, options: {}, quantities: [], methods: [] };

const COLOURINGS = ['potential', 'exposure', 'difference', 'off'] as const;
export type Colouring = (typeof COLOURINGS)[number];

/** All that a link holds. It is kept after the #, which browsers do not send to the host. */
export interface Link {
  readonly settings: Settings;
  readonly example?: string;
  readonly units?: EnergyUnit;
  readonly picture?: Colouring;
}

const GROUPS = ['solute', 'medium', 'options'] as const;

export function writeLink({ settings, example, units, picture }: Link): string {
  const entries = [
    ['example', example],
    ...GROUPS.flatMap((group) => Object.entries(settings[group]).map(([name, value]) => [`${group}.${name}`, value])),
    ['quantities', settings.quantities.join()],
    ['methods', settings.methods.join()],
    ['points', settings.points],
    ['units', units],
    ['picture', picture],
  ].filter((entry): entry is string[] => Boolean(entry[1]));
  return new URLSearchParams(entries).toString().replaceAll('%2C', ',');
}

/** Names and values are checked where they are used, as those that are typed are. */
export function readLink(hash: string): Link {
  const given = new URLSearchParams(hash.replace(/^#/, ''));
  const [solute, medium, options] = GROUPS.map((group) =>
    Object.fromEntries(
      [...given].flatMap(([key, value]) => (key.startsWith(`${group}.`) ? [[key.slice(group.length + 1), value]] : [])),
    ),
  );
  const [quantities, methods] = ['quantities', 'methods'].map(
    (key) => given.get(key)?.split(',').filter(Boolean) ?? [],
  );
  return {
    settings: { solute, medium, options, quantities, methods, points: given.get('points') ?? undefined },
    example: given.get('example') ?? undefined,
    units: ENERGY_UNITS.find((unit) => unit === given.get('units')),
    picture: COLOURINGS.find((colouring) => colouring === given.get('picture')),
  };
}

export const sameSettings = (a: Settings, b: Settings): boolean => {
  const [first, second] = [a, b].map((settings) => writeLink({ settings }).split('&').sort().join());
  return first === second;
};

/** One word for a POSIX shell, whatever it holds. */
const quoted = (word: string) => (/^[\w./,=:+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export const shellWords = (words: readonly string[]): string => words.map(quoted).join(' ');

/** A name that starts with a hyphen would be taken for a flag. */
const asPath = (name: string) => (name.startsWith('-') ? `./${name}` : name);

/**
 * The command that gives the same numbers.
 *
 * @param switches the fields that are true or false, whose flags take no value
 */
export function commandLine(file: string, settings: Settings, switches: readonly string[], units?: EnergyUnit): string {
  const { solute, medium, options, quantities, methods, points } = settings;
  const fields = Object.entries({ ...solute, ...medium }).flatMap(([name, value]) => {
    const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return switches.includes(name) ? [value === 'true' ? `--${flag}` : `--no-${flag}`] : [`--${flag}`, value];
  });
  return shellWords([
    ...['solvkit', 'compare', asPath(file), ...fields],
    ...(points ? ['--points', asPath(points)] : []),
    ...(quantities.length > 0 ? ['--quantity', quantities.join()] : []),
    ...(methods.length > 0 ? ['--method', methods.join()] : []),
    ...Object.entries(options).flatMap(([key, value]) => ['--option', `${key}=${value}`]),
    ...(units ? ['--units', units] : []),
  ]);
}
