import { findInterface } from '@solvkit/analysis';
import type { Interface } from '@solvkit/analysis';
import { ComputationError } from '@solvkit/core';
import { tableToJson } from '@solvkit/io';
import { loadRadii } from '@solvkit/registry';
import { loadOptions, openProblem, openRegistry } from '../files';
import { FORMATS, threadsOf } from '../flags';
import type { SolveFlags } from '../flags';
import { heading } from '../heading';
import { duration, withUncertainty } from '../numbers';
import { asRemark, coloured, csv, deliver, formatOf, provenance, textTable } from '../report';
import { harmless, warn } from '../terminal';
import { watch } from '../watch';

function summary(
  { buriedArea, uncertainty, sides, residues, molecule, result }: Interface,
  between: readonly string[],
): string {
  const column = (title: string, part: 'total' | 'polar' | 'apolar') => ({
    name: part,
    title,
    unit: 'Å²',
    values: sides.map((side) => side[part]),
  });
  const rows = [
    { name: 'side', title: 'Side', values: [1, 2] },
    { name: 'selection', title: 'Selection', values: between },
    column('Buried', 'total'),
    ...(molecule.labels ? [column('Polar', 'polar'), column('Apolar', 'apolar')] : []),
  ];
  const total = uncertainty === undefined ? buriedArea.toFixed(1) : withUncertainty(buriedArea, uncertainty);
  return [
    residues[0].values.length > 0 ? textTable(residues) : 'The two sides do not touch.',
    textTable(rows),
    `${total} Å² buried on the two sides together, by ${result.method} in ${duration(result.seconds)}.`,
  ].join('\n\n');
}

export async function interfaceCommand(
  input: string,
  flags: SolveFlags & { method?: string; between: [string, string] },
): Promise<void> {
  const { between, method, output } = flags;
  const format = formatOf(flags, FORMATS, input);
  const [registry, problem, options] = [
    await openRegistry(flags),
    await openProblem(input, flags),
    await loadOptions(input, flags),
  ];
  const request = { between, method, options: flags.option, radii: await loadRadii(options.solute, options) };
  const found = await watch(threadsOf(flags), (context) => findInterface(registry, problem, request, context));
  const { buriedArea, uncertainty, sides, residues, result } = found;
  const { atoms, seconds, warnings, shortfall } = result;
  warn(warnings);
  const settings = provenance('interface', input, result, { between });
  const write = () => {
    if (format === 'csv') return csv(residues, settings);
    if (format === 'table')
      return `${harmless(heading(input, problem, result, false))}\n\n${summary(found, between)}\n${output === undefined ? '' : `${asRemark(settings)}\n`}`;
    if (format !== 'json') return coloured(format, found.molecule, 'buried area (Å²)', found.atomBuriedAreas, settings);
    const total = { value: buriedArea, unit: 'Å²', uncertainty };
    return `${JSON.stringify({ ...settings, atoms, buriedArea: total, sides, ...tableToJson(residues), seconds, warnings })}\n`;
  };
  await deliver(output, [write()]);
  if (shortfall) throw new ComputationError(`${result.method} fell short: ${shortfall}`);
}
