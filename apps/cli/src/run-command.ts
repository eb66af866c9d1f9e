import { ComputationError, convertEnergies, resultToJson } from '@solvkit/core';
import type { AnyMethod, Problem, Quantity, QuantityResult, Result } from '@solvkit/core';
import { openProblem, openRegistry } from './files';
import { FORMATS, threadsOf } from './flags';
import type { SolveFlags } from './flags';
import { heading } from './heading';
import { brief, duration, plain, summarise } from './numbers';
import { asRemark, coloured, csv, deliver, formatOf, provenance } from './report';
import { table } from './table';
import { harmless, warn } from './terminal';
import { watch } from './watch';

interface Column {
  readonly title: string;
  readonly cell: (row: number) => string;
}

/** The columns that say which atom or point a row is about. */
function keyColumns(per: Quantity['per'], { solute, points = new Float64Array() }: Problem): Column[] {
  if (per === 'point')
    return [
      { title: 'Point', cell: String },
      ...[...'xyz'].map((axis, k) => ({ title: `${axis} (Å)`, cell: (row: number) => String(points[3 * row + k]) })),
    ];
  if (solute.kind !== 'molecule') return [{ title: 'Charge', cell: String }];
  const { labels, ligand } = solute;
  const atom = (row: number) => (per === 'ligandAtom' && ligand ? ligand[row] : row);
  const index = { title: 'Atom', cell: (row: number) => String(atom(row)) };
  if (!labels) return [index];
  return [
    index,
    { title: 'Chain', cell: (row) => labels.chains[atom(row)] },
    {
      title: 'Residue',
      cell: (row) =>
        `${labels.residueNames[atom(row)]} ${labels.residueNumbers[atom(row)]}${labels.insertionCodes[atom(row)]}`,
    },
    { title: 'Name', cell: (row) => labels.names[atom(row)] },
  ];
}

function valueColumns(name: string, { value, uncertainty, unit, vector }: QuantityResult): Column[] {
  const values = value as Float64Array;
  const scale = values.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return (vector ? [' x', ' y', ' z'] : ['']).map((axis, k, { length }) => ({
    title: `${name}${axis} (${unit})`,
    cell: (row) =>
      plain(values[length * row + k], scale) +
      (uncertainty instanceof Float64Array ? ` ± ${brief(uncertainty[length * row + k])}` : ''),
  }));
}

/** One table for the single numbers, one for the values per atom, and one for those per point. */
function tables(quantities: readonly Quantity[], problem: Problem, result: Result): string[] {
  return [...new Set(quantities.map(({ per }) => per))]
    .sort()
    .reverse()
    .map((per) => {
      const group = quantities.filter((quantity) => quantity.per === per);
      if (per === 'solute')
        return table(
          'lrl',
          group.map(({ name, label, unit }) => [label, summarise(result.quantities[name]), unit]),
        );
      const columns = [
        ...keyColumns(per, problem),
        ...group.flatMap(({ name }) => valueColumns(name, result.quantities[name])),
      ];
      const count = (result.quantities[group[0].name].value as Float64Array).length / (group[0].vector ? 3 : 1);
      const rows = Array.from({ length: count }, (_, row) => columns.map(({ cell }) => cell(row)));
      return table('r'.repeat(columns.length), [columns.map(({ title }) => title), ...rows]);
    });
}

/** The pockets behind `voidArea` and `voidVolume`, each with the residues or the atoms that line it. */
function voidsOf({ solute }: Problem, { artifacts: { voids } }: Result) {
  const labels = solute.kind === 'molecule' ? solute.labels : undefined;
  const nameOf = (atom: number) =>
    labels
      ? `${labels.residueNames[atom]} ${labels.chains[atom]}${labels.residueNumbers[atom]}${labels.insertionCodes[atom]}`
      : String(atom);
  if (voids?.kind !== 'voids') return undefined;
  return voids.voids.map(({ area, volume, atoms }) => ({
    ...{ area, volume, atoms: Array.from(atoms) },
    lining: [...new Set(Array.from(atoms, nameOf))].join(', '),
  }));
}

function voidTable(voids: ReturnType<typeof voidsOf> = []): string[] {
  const rows = voids.map(({ area, volume, lining }, k) => [String(k), brief(area), brief(volume), lining]);
  return rows.length > 0 ? [table('rrrl', [['Void', 'Area (Å²)', 'Volume (Å³)', 'Lined by'], ...rows])] : [];
}

export function footer({ method, seconds, details }: Pick<Result, 'method' | 'seconds' | 'details'>): string {
  const facts = Object.entries(details).map(
    ([name, value]) => `${name} ${typeof value === 'number' ? Number(value.toPrecision(3)) : value}`,
  );
  return `By ${method} in ${duration(seconds)}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}.`;
}

/** @param standIn a method to run in place of the one that is named */
export async function runCommand(
  input: string,
  flags: SolveFlags & { method?: string },
  standIn?: AnyMethod,
): Promise<void> {
  const format = formatOf(flags, FORMATS, input, flags.points);
  const registry = await openRegistry(flags);
  const asked = flags.quantity ?? (format === 'pdb' || format === 'cif' ? ['atomAreas'] : undefined);
  const plan = registry.plan(await openProblem(input, flags), {
    method: flags.method,
    quantities: asked,
    options: flags.option,
  });
  const { problem, quantities } = plan.job;
  const solved = await watch(threadsOf(flags), (context) =>
    registry.run({ ...plan, method: standIn ?? plan.method }, context),
  );
  const result = flags.units ? convertEnergies(solved, flags.units) : solved;
  warn(result.warnings);
  const settings = provenance('run', input, result, {
    quantity: quantities,
    units: flags.units,
    points: flags.points,
    mesh: flags.mesh,
    layerMesh: flags.layerMesh,
  });

  async function write() {
    const voids = voidsOf(problem, result);
    if (format === 'json') return `${JSON.stringify({ ...resultToJson(result), voids, ...settings })}\n`;
    if (format === 'table') {
      const blocks = [
        heading(input, problem, result, plan.method.needsCharges),
        ...tables(
          quantities.map((name) => ({ ...registry.quantity(name), unit: result.quantities[name].unit })),
          problem,
          result,
        ),
        ...voidTable(voids),
        footer(result),
        ...(flags.output === undefined ? [] : [asRemark(settings)]),
      ];
      return `${harmless(blocks.join('\n\n'))}\n`;
    }
    const { atomValues, resultTable } = await import('@solvkit/analysis');
    if (format === 'csv') return csv(resultTable(registry, problem, result), settings);
    const { label, values } = atomValues(registry, problem, result);
    return coloured(format, problem.solute, label, values, settings);
  }
  await deliver(flags.output, [await write()]);
  if (result.shortfall) throw new ComputationError(`${result.method} fell short: ${result.shortfall}`);
}
