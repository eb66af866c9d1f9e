// The flags that `run` and `compare` share, and what they stand for.
import { availableParallelism } from 'node:os';
import { describeOption, ENERGY_UNITS, InputError, MEDIUM_FIELDS, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { EnergyUnit, OptionSpec, OptionSpecs } from '@solvkit/core';
import { FILE_FIELDS, PREPARE_FIELDS } from '@solvkit/registry';
import type { Command } from 'commander';

export interface CommonFlags {
  readonly json?: boolean;
  readonly plugin?: string[];
}

export const FORMATS = ['table', 'csv', 'json', 'pdb', 'cif'] as const;
export type Format = (typeof FORMATS)[number] | 'rsa';

export interface SolveFlags extends CommonFlags, Readonly<Record<string, unknown>> {
  readonly quantity?: string[];
  readonly option?: Record<string, string>;
  readonly threads?: number;
  readonly format?: Format;
  readonly output?: string;
  readonly units?: EnergyUnit;
  /** A CSV file. */
  readonly points?: string;
}

export const THREADS = { type: 'integer', min: 1, max: 256, help: '' } as const;

/** Grid sweeps are bound by memory, and more threads than this only get in each other's way. */
const MOST_DEFAULT_THREADS = 8;

export const threadsOf = ({ threads }: SolveFlags): number =>
  threads ?? Math.min(MOST_DEFAULT_THREADS, availableParallelism());

/** Gathers the names of a flag that takes a list, or is repeated. */
export const nameList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((name) => name.trim()),
];

function keyAndValue(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`--option takes KEY=VALUE, not ${JSON.stringify(text)}`);
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

export function helpFor(spec: OptionSpec): string {
  return `${spec.help}; ${describeOption(spec)}${spec.default === undefined ? '' : `, by default ${spec.default}`}`;
}

/** What a flag's value is called in the help, where its type does not say. */
const VALUES: Record<string, string> = {
  assembly: 'id',
  chains: 'names',
  select: 'selection',
  radiiConfig: 'file',
  states: 'list',
  keep: 'names',
  omit: 'names',
  ligandCharges: 'files',
};

export function addFieldFlags(command: Command, title: string, specs: OptionSpecs): void {
  command.optionsGroup(title);
  for (const [name, spec] of Object.entries(specs)) {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    const value = VALUES[name] ?? (spec.type === 'choice' ? 'name' : spec.type === 'text' ? 'text' : 'number');
    // A flag that is not given leaves its field unset, so a truth that is the default needs both forms too.
    if (spec.type === 'boolean')
      command
        .option(flag, spec.help)
        .option(
          `--no-${flag.slice(2)}`,
          spec.help.startsWith('keep') ? spec.help.replace('keep', 'leave out') : `do not ${spec.help}`,
        );
    else
      command.option(`${flag} <${value}>`, spec.type === 'text' ? spec.help : helpFor(spec), (text) =>
        parseOption(spec, text, flag),
      );
  }
}

export function addCommonFlags(command: Command): Command {
  return command
    .option('--json', 'print JSON in place of a table')
    .option(
      '--plugin <module>',
      'add the methods that a file or a package exports by default; repeatable',
      (path, earlier: string[] = []) => [...earlier, path],
    );
}

export const STRUCTURES = 'PDB, mmCIF, BinaryCIF, PQR, GRO, XYZ, MOL2, SDF, XYZR or CSV; gzipped or not';

const THREADS_HELP = `the most threads to use; by default one per core, up to ${MOST_DEFAULT_THREADS}`;

export function addMethodFlags(command: Command, threadsHelp = THREADS_HELP): Command {
  return command
    .option('--option <key=value>', "set a method's option; repeatable", keyAndValue)
    .option('--threads <count>', threadsHelp, (text) => parseOption(THREADS, text, '--threads'));
}

export function addOutputFlags(command: Command, formats: readonly Format[]): Command {
  const format = { type: 'choice', choices: formats, help: '' } as const;
  return command
    .option('-o, --output <file>', 'write to a file, in the format that its name ends in')
    .option('-f, --format <name>', `${describeOption(format)}; pdb and cif hold the values as B-factors`, (text) =>
      parseOption(format, text, '--format'),
    );
}

export const addFileFlags = (command: Command): void => addFieldFlags(command, 'Atoms:', FILE_FIELDS);

export const addPrepareFlags = (command: Command): void =>
  addFieldFlags(command, 'Hydrogens and charges:', PREPARE_FIELDS);

/** With one input, unless the command has its arguments already. */
export function addSolveFlags(command: Command, threadsHelp?: string): Command {
  if (command.registeredArguments.length === 0)
    command.argument('<input>', `a structure (${STRUCTURES}), a problem in JSON, or - for standard input`);
  command
    .option('-q, --quantity <names>', 'what to compute, with commas between; "solvkit methods" lists them', nameList)
    .option('--points <file>', 'where potentials are wanted: a CSV of x, y and z in Å')
    .option('--units <name>', 'for energies, potentials and forces: kcal/mol (the default), kJ/mol or kT', (text) => {
      const unit = ENERGY_UNITS.find((name) =>
        [name, name.split('/')[0]].some((as) => as.toLowerCase() === text.toLowerCase()),
      );
      return parseOption({ type: 'choice', choices: ENERGY_UNITS, help: '' }, unit ?? text, '--units');
    });
  addCommonFlags(addMethodFlags(command, threadsHelp)).helpOption('-h, --help', 'show this help');
  addFileFlags(command);
  addPrepareFlags(command);
  addFieldFlags(command, 'Solute:', SOLUTE_FIELDS);
  command.option('--ligand <selection>', 'the atoms that form the ligand, such as "resn REA" or "chain D"');
  addFieldFlags(command, 'Medium:', MEDIUM_FIELDS);
  return command;
}

/** The fields of solute and medium that flags have set. */
export function fieldsOf(flags: SolveFlags): Record<'solute' | 'medium', Record<string, unknown>> {
  const given = (specs: OptionSpecs) => Object.fromEntries(Object.keys(specs).map((name) => [name, flags[name]]));
  return {
    solute: { ...given(SOLUTE_FIELDS), ...given(FILE_FIELDS), ...given(PREPARE_FIELDS), ligand: flags.ligand },
    medium: given(MEDIUM_FIELDS),
  };
}
