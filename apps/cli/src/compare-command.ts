import { compareMethods, comparisonToJson, convertComparison, display } from '@solvkit/core';
import { version } from '../package.json';
import { nameOf, openProblem, openRegistry } from './files';
import { threadsOf } from './flags';
import type { SolveFlags } from './flags';
import { heading } from './heading';
import { table } from './table';
import { complain, EXIT, print, printJson, warn } from './terminal';
import { watch } from './watch';

export async function compareCommand(
  input: string,
  flags: SolveFlags & { method?: string[]; all?: boolean; report?: string },
): Promise<void> {
  const registry = await openRegistry(flags);
  const problem = await openProblem(input, flags);
  const inputs = [input, flags.points].filter((path) => path !== undefined);
  const report =
    flags.report === undefined ? undefined : (await import('./web/report-file')).openReport(flags.report, inputs);
  const request = { methods: flags.method, quantities: flags.quantity, options: flags.option, all: flags.all };
  const judged = await watch(threadsOf(flags), (context) =>
    compareMethods(registry, problem, request, report?.watching(context) ?? context),
  );
  const comparison = flags.units ? convertComparison(judged, flags.units) : judged;
  const { results, skipped } = comparison;
  warn(results.flatMap(({ warnings }) => warnings));
  const electrostatic = results.some(({ method }) => registry.method(method).needsCharges);
  const about = heading(
    input,
    problem,
    results.find(({ charge }) => charge !== undefined) ?? results[0],
    electrostatic,
  );
  if (flags.json) printJson({ ...comparisonToJson(comparison), solvkit: version, input, points: flags.points });
  else {
    print(
      about,
      table('lrllrl', display.comparisonRows(registry, comparison)),
      display
        .conclusions(registry, comparison)
        .map(({ sentence }) => sentence)
        .join('\n'),
      skipped.length > 0 ? ['Not run:', ...display.notRun(comparison)].join('\n  ') : undefined,
    );
  }
  report?.write({ name: nameOf(input), heading: about, registry, problem, comparison });

  const failures = display.failures(comparison);
  for (const message of [...failures, ...display.disagreements(registry, comparison)]) complain(message);
  if (comparison.agree === false) process.exitCode = EXIT.disagreement;
  else if (failures.length > 0) process.exitCode = EXIT.failed;
}
