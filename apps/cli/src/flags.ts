// The flags that `run` and `compare` share, and what they stand for.
import { availableParallelism } from 'node:os';
import { describeOption, InputError, MEDIUM_FIELDS, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { OptionSpec, OptionSpecs } from '@solvkit/core';
import type { Command } from 'commander';

export interface CommonFlags {
  readonly json?: boolean;
  readonly plugin?: string[];
}

export interface SolveFlags extends CommonFlags, Readonly<Record<string, unknown>> {
  readonly quantity?: string[];
  readonly option?: Record<string, string>;
  readonly threads?: number;
}

const THREADS = { type: 'integer', min: 1, max: 256, help: '' } as const;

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

function addFieldFlags(command: Command, title: string, specs: OptionSpecs): void {
  command.optionsGroup(title);
  for (const [name, spec] of Object.entries(specs)) {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    command.option(`${flag} <${spec.type === 'choice' ? 'name' : 'number'}>`, helpFor(spec), (text) =>
      parseOption(spec, text, flag),
    );
  }
}

export function addCommonFlags(command: Command): Command {
  return command
    .option('--json', 'print JSON in place of a table')
    .option(
      '--plugin <module>',
      'add the methods that a module exports by default; repeatable',
      (path, earlier: string[] = []) => [...earlier, path],
    );
}

export function addSolveFlags(command: Command): Command {
  command
    .argument('<input>', 'a structure (PQR, PDB, mmCIF, BinaryCIF, XYZR; gzipped or not) or a problem in JSON')
    .option('-q, --quantity <names>', 'what to compute, with commas between; "solvkit methods" lists them', nameList)
    .option('--option <key=value>', "set a method's option; repeatable", keyAndValue)
    .option(
      '--threads <count>',
      `the most threads to use; by default one per core, up to ${MOST_DEFAULT_THREADS}`,
      (text) => parseOption(THREADS, text, '--threads'),
    );
  addCommonFlags(command).helpOption('-h, --help', 'show this help');
  addFieldFlags(command, 'Solute:', SOLUTE_FIELDS);
  addFieldFlags(command, 'Medium:', MEDIUM_FIELDS);
  return command;
}

/** The fields of solute and medium that flags have set. */
export function fieldsOf(flags: SolveFlags): Record<'solute' | 'medium', Record<string, unknown>> {
  const given = (specs: OptionSpecs) => Object.fromEntries(Object.keys(specs).map((name) => [name, flags[name]]));
  return { solute: given(SOLUTE_FIELDS), medium: given(MEDIUM_FIELDS) };
}
