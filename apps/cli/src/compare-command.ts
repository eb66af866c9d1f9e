import { compareMethods, comparisonToJson, convertEnergies, energyFactor } from '@solvkit/core';
import type { Comparison, EnergyUnit, Registry, Verdict } from '@solvkit/core';
import { version } from '../package.json';
import { openProblem, openRegistry } from './files';
import { threadsOf } from './flags';
import type { SolveFlags } from './flags';
import { heading } from './heading';
import { brief, duration, summarise } from './numbers';
import { table } from './table';
import { complain, EXIT, print, printJson, warn } from './terminal';
import { watch } from './watch';

function check({ verdict, methods, pairs }: Verdict): string {
  if (verdict === 'unchecked') return methods.length > 0 ? 'unchecked' : 'not computed';
  const closest = Math.min(...pairs.map(({ difference }) => difference));
  if (verdict === 'disagree') return 'DISAGREE';
  return `agree${pairs.length > 1 ? ', the closest' : ''} ${closest === 0 ? 'exactly' : `to ${brief(closest)}`}`;
}

function resultTable(registry: Registry, { results, verdicts }: Comparison): string {
  const rows = verdicts.flatMap((verdict) => {
    const { name, label } = registry.quantity(verdict.quantity);
    const having = results.filter(({ method }) => verdict.methods.includes(method));
    const cells = having.map(({ method, quantities, seconds }) => [
      summarise(quantities[name]),
      quantities[name].unit,
      method,
      duration(seconds),
    ]);
    return (cells.length > 0 ? cells : [['', '', '', '']]).map((row, i) =>
      i === 0 ? [label, ...row, check(verdict)] : ['', ...row],
    );
  });
  return table('lrllrl', [['Quantity', 'Value', 'Unit', 'Method', 'Time', 'Check'], ...rows]);
}

function conclusion(registry: Registry, { verdicts }: Comparison): string {
  const sentence = (kind: Verdict['verdict'], opening: string) => {
    const labels = verdicts
      .filter(({ verdict, methods }) => verdict === kind && methods.length > 0)
      .map(({ quantity }) => registry.quantity(quantity).label.toLowerCase());
    return labels.length > 0 ? [`${opening} ${new Intl.ListFormat('en-GB').format(labels)}.`] : [];
  };
  return [
    ...sentence('disagree', 'The methods DISAGREE on'),
    ...sentence('agree', 'Independent methods agree on'),
    ...sentence('unchecked', 'No second method checked'),
  ].join('\n');
}

/** The methods that were left out, together where they have the same reason. */
function notRun({ skipped }: Comparison): string | undefined {
  const line = (reason: string) =>
    `  ${skipped.flatMap((one) => (one.reason === reason ? [one.method] : [])).join(', ')}: ${reason}`;
  const reasons = [...new Set(skipped.map(({ reason }) => reason))];
  return reasons.length > 0 ? ['Not run:', ...reasons.map(line)].join('\n') : undefined;
}

function disagreements(registry: Registry, { results, verdicts }: Comparison): string[] {
  return verdicts.flatMap(({ quantity, pairs }) => {
    const { per, vector } = registry.quantity(quantity);
    const unit = results.find(({ quantities }) => quantity in quantities)?.quantities[quantity].unit;
    return pairs
      .filter(({ difference, allowed }) => difference > allowed)
      .map(({ methods, entry, difference, allowed }) => {
        const place = per === 'solute' ? '' : ` at index ${vector ? Math.floor(entry / 3) : entry}`;
        return `${methods.join(' and ')} disagree on ${quantity}${place} by ${brief(difference)} ${unit}; their errors allow ${brief(allowed)}`;
      });
  });
}

function inUnits(registry: Registry, comparison: Comparison, unit: EnergyUnit, temperature: number): Comparison {
  const verdicts = comparison.verdicts.map((verdict) => {
    const factor = registry.quantity(verdict.quantity).unit.startsWith('kcal/') ? energyFactor(unit, temperature) : 1;
    const pairs = verdict.pairs.map((pair) => ({
      ...pair,
      difference: factor * pair.difference,
      allowed: factor * pair.allowed,
    }));
    return { ...verdict, pairs };
  });
  return { ...comparison, verdicts, results: comparison.results.map((result) => convertEnergies(result, unit)) };
}

export async function compareCommand(
  input: string,
  flags: SolveFlags & { method?: string[]; all?: boolean },
): Promise<void> {
  const registry = await openRegistry(flags);
  const problem = await openProblem(input, flags);
  const request = { methods: flags.method, quantities: flags.quantity, options: flags.option, all: flags.all };
  const judged = await watch(threadsOf(flags), (context) => compareMethods(registry, problem, request, context));
  const comparison = flags.units ? inUnits(registry, judged, flags.units, problem.medium.temperature) : judged;
  const { results, skipped } = comparison;
  warn(results.flatMap(({ warnings }) => warnings));
  if (flags.json) printJson({ ...comparisonToJson(comparison), solvkit: version, input, points: flags.points });
  else {
    const electrostatic = results.some(({ method }) => registry.method(method).needsCharges);
    print(
      heading(input, problem, results.find(({ charge }) => charge !== undefined) ?? results[0], electrostatic),
      resultTable(registry, comparison),
      conclusion(registry, comparison),
      notRun(comparison),
    );
  }

  const failures = [
    ...skipped.flatMap(({ failed, reason }) => (failed ? [reason] : [])),
    ...results.flatMap(({ method, shortfall }) => (shortfall ? [`${method} fell short: ${shortfall}`] : [])),
  ];
  for (const message of [...failures, ...disagreements(registry, comparison)]) complain(message);
  if (comparison.agree === false) process.exitCode = EXIT.disagreement;
  else if (failures.length > 0) process.exitCode = EXIT.failed;
}
