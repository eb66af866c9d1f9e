import type { Method, Registry } from '@solvkit/core';
import { openRegistry } from './files';
import { helpFor } from './flags';
import type { CommonFlags } from './flags';
import { table } from './table';
import { print, printJson } from './terminal';

function describe(registry: Registry, method: Method) {
  const { id, summary, sources, options, solutes, needsCharges, accuracy } = method;
  const quantities = registry.quantitiesOf(method).map(({ name }) => name);
  return { id, package: method.package, summary, quantities, solutes, needsCharges, accuracy, options, sources };
}

function paragraph({
  id,
  summary,
  quantities,
  solutes,
  needsCharges,
  options,
  sources = [],
}: ReturnType<typeof describe>): string {
  const rows = [
    ['computes', quantities.join(', ')],
    ['takes', `${solutes.join(' or ')}${needsCharges ? ', with charges' : ''}`],
    ...Object.entries(options).map(([name, spec]) => ['option', `${name}: ${helpFor(spec)}`]),
    ...sources.map((source) => ['source', source]),
  ];
  return `${id}: ${summary}\n${table('ll', rows).replace(/^/gm, '  ')}`;
}

export async function methodsCommand(flags: CommonFlags): Promise<void> {
  const registry = await openRegistry(flags);
  const methods = registry.methods.map((method) => describe(registry, method));
  if (flags.json) return printJson(methods);
  const quantities = registry.quantities.map(({ name, label, unit }) => [name, label, unit]);
  print(...methods.map(paragraph), table('lll', [['Quantity', 'Meaning', 'Unit'], ...quantities]));
}
