import { mergeSaltCurves, saltCurve, saltPlot, saltSeries, saltTable } from '@solvkit/analysis';
import type { SaltCurve } from '@solvkit/analysis';
import { ComputationError, InputError, MEDIUM_FIELDS, parseOption } from '@solvkit/core';
import { readInput, tableToJson, writePlot } from '@solvkit/io';
import type { Table } from '@solvkit/io';
import { loadProblem } from '@solvkit/registry';
import { version } from '../../package.json';
import { loadOptions, nameOf, openRegistry, readBytes } from '../files';
import { threadsOf } from '../flags';
import type { SolveFlags } from '../flags';
import { plain, withUncertainty } from '../numbers';
import { checkOutput, writeOutput } from '../output';
import { csv, deliver, formatOf } from '../report';
import { table } from '../table';
import { harmless, warn } from '../terminal';
import { watch } from '../watch';

interface SaltFlags extends SolveFlags {
  readonly range?: [number, number];
  readonly count?: number;
  readonly at?: string[];
  readonly method?: string;
  readonly plot?: string;
  readonly part?: [number, number];
  readonly merge?: boolean;
}

async function compute(input: string, flags: SaltFlags): Promise<SaltCurve> {
  const { range = [0.001, 1], count = 13, at, method, option: options, part } = flags;
  if (at && (flags.range || flags.count)) throw new InputError('give --at, or --range and --count, not both');
  const ionicStrengths =
    at?.map((text) => parseOption(MEDIUM_FIELDS.ionicStrength, text, '--at') as number) ?? saltSeries(...range, count);
  const [registry, bytes] = [await openRegistry(flags), await readBytes(input)];
  // A problem file says which surface it means. A structure gets the one that walks can take.
  const surface = flags.surface ?? ('structure' in (await readInput(bytes, nameOf(input))) ? 'vdw' : undefined);
  const problem = await loadProblem(bytes, await loadOptions(input, { ...flags, surface }));
  return watch(threadsOf(flags), (context) =>
    saltCurve(registry, problem, { ionicStrengths, method, options, part }, context),
  );
}

async function readPart(path: string): Promise<SaltCurve> {
  const input = await readInput(await readBytes(path), path);
  if (!('problem' in input && (input.problem as SaltCurve | null)?.tallies))
    throw new InputError(`${path} is not the JSON of a salt curve by wos`);
  return input.problem as SaltCurve;
}

function textOf(columns: Table): string {
  const [salt, , ...measured] = columns;
  const pairs = measured.flatMap((column, k) => (k % 2 === 0 ? [[column, measured[k + 1]]] : []));
  const cell = (value: number, error: number) => (error > 0 ? withUncertainty(value, error) : plain(value));
  const rows = Array.from(salt.values as number[], (strength, row) => [
    String(strength),
    ...pairs.map(([{ values }, errors]) => cell(Number(values[row]), Number(errors.values[row]))),
  ]);
  const heads = [salt, ...pairs.map(([column]) => column)];
  return table('r'.repeat(heads.length), [
    heads.map(({ title }) => title),
    heads.map(({ unit }) => `(${unit})`),
    ...rows,
  ]);
}

/** The energy's columns, and then each site's, in one table. */
function sideBySide([energy, ...sites]: readonly Table[]): Table {
  return [
    ...energy,
    ...sites.flatMap((columns, p) =>
      columns.slice(2).map((column) => ({ ...column, title: `Site ${p}: ${column.title}` })),
    ),
  ];
}

export async function saltCommand(inputs: string[], flags: SaltFlags): Promise<void> {
  const format = formatOf(flags, ['csv', 'json'], ...inputs, flags.points);
  if (flags.plot !== undefined) checkOutput(flags.plot, ...inputs);
  if (inputs.length > 1 && !flags.merge)
    throw new InputError('salt takes one input, or with --merge the parts of one run');
  if (flags.part && format !== 'json')
    throw new InputError('a part can be merged only as JSON; add --json, or --output FILE.json');
  const curve = flags.merge
    ? await mergeSaltCurves(await Promise.all(inputs.map(readPart)))
    : await compute(inputs[0], flags);
  const { method, options, settings, ionicStrengths, warnings, shortfall, tallies } = curve;
  warn(warnings);
  const tables = [saltTable(curve), ...curve.reactionPotentials.map((_, p) => saltTable(curve, p))];
  const made = {
    formatVersion: 1,
    solvkit: version,
    command: 'salt',
    input: inputs.join(' '),
    points: flags.points,
    method,
    options,
    settings,
    ionicStrengths,
  };
  const write = () => {
    if (format === 'csv') return csv(sideBySide(tables), made);
    const [energy, ...sites] = tables;
    if (format === 'json')
      return `${JSON.stringify({ ...made, surface: settings.solute.surface, ...tableToJson(energy), sites: sites.map(tableToJson), warnings, shortfall, tallies })}\n`;
    const boundary = settings.solute.surface ? `the ${settings.solute.surface} surface` : "the cavity's surface";
    const title = `${nameOf(inputs[0])}: by ${method} on ${boundary}, permittivity ${settings.medium.soluteDielectric} inside and ${settings.medium.solventDielectric} outside`;
    return `${harmless([title, textOf(energy), ...sites.map((site, p) => `Site ${p}\n${textOf(site)}`)].join('\n\n'))}\n`;
  };
  await deliver(flags.output, [write()]);
  if (flags.plot !== undefined) writeOutput(flags.plot, writePlot(saltPlot(curve)));
  if (shortfall) throw new ComputationError(`${method} fell short: ${shortfall}`);
}
