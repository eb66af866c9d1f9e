import { AreaBreakdown, moleculeOf } from '@solvkit/analysis';
import type { AreaLevel } from '@solvkit/analysis';
import { ComputationError, InputError } from '@solvkit/core';
import type { Problem, Result } from '@solvkit/core';
import { readModels, readStructure, readTrajectory, tableToJson, writeRsa } from '@solvkit/io';
import type { Table } from '@solvkit/io';
import { loadRadii, problemFromStructure, readOptionsOf } from '@solvkit/registry';
import { loadOptions, openProblem, openRegistry, readBytes, readPieces } from '../files';
import { threadsOf } from '../flags';
import type { Format, SolveFlags } from '../flags';
import { heading } from '../heading';
import { duration, withUncertainty } from '../numbers';
import { asRemark, coloured, csv, deliver, formatOf, provenance, textTable } from '../report';
import type { Piece } from '../report';
import { harmless, warn } from '../terminal';
import { watch } from '../watch';
import { AREA_FORMATS } from './commands';

interface AreaFlags extends SolveFlags {
  readonly method?: string;
  readonly by?: AreaLevel;
  readonly sum?: string[];
  readonly allModels?: boolean;
  readonly trajectory?: string;
}

interface Measured {
  readonly problem: Problem;
  readonly result: Result;
  readonly areas: AreaBreakdown;
  readonly settings: object;
  readonly rows: () => Table;
}

async function* framesOf(input: string, flags: AreaFlags): AsyncGenerator<[number, Problem]> {
  const options = await loadOptions(input, flags);
  const reading = readOptionsOf(options.solute);
  const { trajectory } = flags;
  const structures =
    trajectory === undefined
      ? readModels(readPieces(input), options.name, reading)
      : readTrajectory(
          await readStructure(await readBytes(input), options.name, reading),
          readPieces(trajectory),
          trajectory,
        );
  for await (const structure of structures) yield [structure.model, await problemFromStructure(structure, options)];
}

function toJson({ result, settings, rows }: Measured): object {
  const { atoms, quantities, seconds, warnings } = result;
  return { ...settings, atoms, area: quantities.area, ...tableToJson(rows()), seconds, warnings };
}

function single(input: string, format: Format, measured: Measured, saved: boolean): Piece {
  const { problem, result, areas, settings, rows } = measured;
  if (format === 'json') return `${JSON.stringify(toJson(measured))}\n`;
  if (format === 'csv') return csv(rows(), settings);
  if (format === 'rsa')
    return writeRsa(areas.residues(), [
      'Accessible areas: ABS in A^2, REL in % of that in Ala-X-Ala',
      asRemark(settings),
    ]);
  if (format !== 'table') return coloured(format, areas.molecule, 'accessible area (Å²)', areas.atomAreas, settings);
  const { value, uncertainty } = result.quantities.area as { value: number; uncertainty?: number };
  const total = uncertainty === undefined ? value.toFixed(2) : withUncertainty(value, uncertainty);
  const footer = `${total} Å² in all, by ${result.method} in ${duration(result.seconds)}.`;
  return `${harmless(heading(input, problem, result, false))}\n\n${textTable(rows())}\n\n${footer}\n${saved ? `${asRemark(settings)}\n` : ''}`;
}

/** One frame's share of the output. */
function part(format: Format, frame: number, measured: Measured, first: boolean): Piece {
  if (format === 'json')
    return `${first ? `${JSON.stringify(measured.settings).slice(0, -1)},"frames":[` : ','}\n${JSON.stringify({ frame, ...toJson({ ...measured, settings: {} }) })}`;
  if (format === 'pdb') {
    const text = new TextDecoder().decode(single('', format, measured, true) as Uint8Array);
    const atoms = text.search(/^(ATOM|HETATM)/m);
    return `${first ? text.slice(0, atoms) : ''}MODEL ${String(frame).padStart(8)}\n${text.slice(atoms).trimEnd()}MDL\n`;
  }
  const rows = measured.rows();
  const numbered = [
    { name: 'frame', title: 'Frame', values: new Int32Array(rows[0].values.length).fill(frame) },
    ...rows,
  ];
  return format === 'csv' ? csv(numbered, measured.settings, first) : `${textTable(numbered, first)}\n`;
}

export async function areaCommand(input: string, flags: AreaFlags): Promise<void> {
  const { by, sum, allModels, trajectory, output } = flags;
  const format = formatOf(flags, AREA_FORMATS, input, trajectory);
  const many = allModels || trajectory !== undefined;
  if (by && sum) throw new InputError('--by and --sum each say what the rows are; give one of them');
  if (allModels && trajectory !== undefined) throw new InputError('give --all-models or --trajectory, not both');
  if (many && (format === 'rsa' || format === 'cif'))
    throw new InputError(`${format} holds one frame; choose it with --model, or write table, csv, json or pdb`);
  const registry = await openRegistry(flags);
  const options = await loadOptions(input, flags);
  const radii = await loadRadii(options.solute, options);
  const request = { method: flags.method, quantities: ['area', 'atomAreas'], options: flags.option };
  let shortfall: string | undefined;

  async function measure(problem: Problem, first = true): Promise<Measured> {
    const molecule = moleculeOf(problem);
    const result = await watch(threadsOf(flags), (context) => registry.solve(problem, request, context));
    request.method = result.method;
    shortfall ??= result.shortfall;
    const areas = new AreaBreakdown(molecule, result.quantities.atomAreas.value as Float64Array, radii);
    const level = by ?? (molecule.labels && !many ? 'chain' : 'total');
    if (first) warn(result.warnings);
    if (first && (level === 'residue' || format === 'rsa') && molecule.labels && !areas.hasReference)
      warn(["relative areas need ProtOr's or NACCESS's radii, no hydrogens and a probe of 1.4 Å"]);
    const settings = provenance('area', input, result, { ...(sum ? { sum } : { by: level }), allModels, trajectory });
    return { problem, result, areas, settings, rows: () => (sum ? areas.selectionTable(sum) : areas.table(level)) };
  }

  async function* frames(): AsyncGenerator<Piece> {
    let last: Measured | undefined;
    for await (const [frame, problem] of framesOf(input, flags)) {
      const first = !last;
      yield part(format, frame, (last = await measure(problem, first)), first);
    }
    if (format === 'json') yield '\n]}\n';
    if (format === 'pdb') yield 'END\n';
    if (format === 'table' && last && output !== undefined) yield `\n${asRemark(last.settings)}\n`;
  }

  await deliver(
    output,
    many ? frames() : [single(input, format, await measure(await openProblem(input, flags)), output !== undefined)],
  );
  if (shortfall) throw new ComputationError(`${request.method} fell short: ${shortfall}`);
}
