// One input's line.
import type { BatchSolver } from '@solvkit/batch';
import { convertEnergies, resultToJson } from '@solvkit/core';
import { tableToJson } from '@solvkit/io';
import type { Table } from '@solvkit/io';
import { loadProblem, loadRadii, problemFromStructure } from '@solvkit/registry';
import { version } from '../../package.json';
import { loadOptions, openRegistry } from '../files';
import { quantitiesFor } from './request';
import type { BatchRequest } from './request';

const listed = (table: Table) =>
  table.map((column) => ({ ...column, values: Array.from(column.values as ArrayLike<unknown>) }));

export async function solverFor(request: BatchRequest): Promise<BatchSolver> {
  const { method, option: options, units, by, format, parts } = request;
  const [registry, quantities] = [await openRegistry(request), quantitiesFor(request)];
  const common = await loadOptions('.', request);
  const radii = await loadRadii(common.solute, common);

  return async ({ input, part, content, reserve }) => {
    const reading = { ...(await loadOptions(input, { ...request, points: undefined })), points: common.points };
    const given = await (content instanceof Uint8Array
      ? loadProblem(content, reading)
      : problemFromStructure(content, reading));
    const plan = registry.plan(given, { method, quantities, options });
    await reserve(plan.cost.bytes);
    if (part && parts) {
      const { walkPart } = await import('@solvkit/analysis');
      return { ...(await walkPart(registry, plan, [part, parts])), solvkit: version };
    }
    const solved = await registry.run(plan, { threads: 1 });
    const result = units ? convertEnergies(solved, units) : solved;
    const totals = Object.entries(result.quantities).filter(([name]) => registry.quantity(name).per === 'solute');
    const whole = totals.length === Object.keys(result.quantities).length;
    if (by !== 'residue' && (format !== 'csv' || whole)) return { ...resultToJson(result), solvkit: version };

    const { residueSums, resultTable } = await import('@solvkit/analysis');
    const { problem } = plan.job;
    const table = by ? residueSums(registry, problem, result, radii) : resultTable(registry, problem, result);
    return {
      ...resultToJson({ ...result, quantities: Object.fromEntries(totals) }),
      ...(format === 'csv' ? { table: listed(table) } : { residues: tableToJson(table) }),
      solvkit: version,
    };
  };
}
