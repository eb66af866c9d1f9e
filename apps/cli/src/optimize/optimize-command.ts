import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { explicitHessian, reverseSchur } from '@solvkit/charge-optim';
import type { Measured } from '@solvkit/charge-optim';
import { ComputationError, InputError, judge, settingsOf } from '@solvkit/core';
import type { Context, MoleculeSolute, Problem, Registry, Result } from '@solvkit/core';
import { writePqr } from '@solvkit/io';
import { version } from '../../package.json';
import { openProblem, openRegistry } from '../files';
import { threadsOf } from '../flags';
import type { SolveFlags } from '../flags';
import { heading } from '../heading';
import { checkOutput, writeOutput } from '../output';
import { asRemark } from '../report';
import { footer } from '../run-command';
import { complain, EXIT, print, printJson, warn } from '../terminal';
import { watch } from '../watch';
import { constraintsFrom } from './constraints';
import type { ConstraintFlags } from './constraints';
import { atomRows, atomTable, energyTable, measured, ROW_UNITS } from './tables';

interface OptimizeFlags extends ConstraintFlags {
  readonly method?: string;
  readonly check?: boolean;
}

/** A name in the working folder that no file has yet. */
function freeName(input: string): string {
  const stem = input === '-' ? 'complex' : basename(input).replace(/(\.[^.]*)?(\.gz)?$/i, '');
  for (let count = 1; ; count++) {
    const name = `${stem}-optimized${count > 1 ? `-${count}` : ''}.pqr`;
    if (!existsSync(name)) return name;
  }
}

/** fd's binding energy for the same charges, and whether the two agree. */
async function confirm(registry: Registry, problem: Problem, binding: Measured<number>, context: Context) {
  const grid = await registry.solve(problem, { method: 'fd', quantities: ['bindingEnergy'] }, context);
  const { value, uncertainty, unit } = grid.quantities.bindingEnergy;
  const ours: Result = { ...grid, quantities: { bindingEnergy: { ...binding, unit } } };
  const agree = judge('bindingEnergy', [grid, ours]).verdict === 'agree';
  return { method: 'fd', value: value as number, uncertainty: uncertainty as number, agree };
}

export async function optimizeCommand(input: string, flags: SolveFlags & OptimizeFlags): Promise<void> {
  const { method = 'reverse-schur' } = flags;
  const output = (flags.output as string | false | undefined) ?? freeName(input);
  if (output !== false) checkOutput(output, input);
  const [registry, given] = [await openRegistry(flags), await openProblem(input, flags)];
  if (
    given.solute.kind === 'molecule' &&
    !given.solute.ligand &&
    !given.solute.origin?.ligand &&
    flags.ligand === undefined
  )
    throw new InputError('say which atoms are the ligand, as in --ligand "resn ACT"');
  const { problem, options } = registry.plan(given, {
    method,
    quantities: ['optimalCharges'],
    options: flags.option,
  }).job;
  const solute = problem.solute as MoleculeSolute & Required<Pick<MoleculeSolute, 'ligand' | 'charges'>>;
  const constraints = constraintsFrom(flags, solute, solute.ligand);
  warn(problem.warnings ?? []);

  const start = performance.now();
  const found = await watch(threadsOf(flags), (context) =>
    (method === 'reverse-schur' ? reverseSchur : explicitHessian)(
      { solute, medium: problem.medium, constraints },
      options,
      {
        ...context,
        onProgress: (progress) => context.onProgress?.({ ...progress, method }),
      },
    ),
  );
  const seconds = (performance.now() - start) / 1000;
  const { present, optimal, receptorDesolvation, details, shortfall } = found;
  warn(found.warnings);
  const optimised = { ...solute, charges: solute.charges.slice() };
  solute.ligand.forEach((atom, k) => (optimised.charges[atom] = found.charges.value[k]));
  const made = {
    formatVersion: 1,
    solvkit: version,
    command: 'optimize',
    input,
    method,
    options,
    constraints: constraints.map(({ name }) => name),
    settings: settingsOf(problem),
  };
  if (output !== false) writeOutput(output, writePqr(optimised, [asRemark(made)]));
  const check = flags.check
    ? await watch(threadsOf(flags), (context) =>
        confirm(registry, { ...problem, solute: optimised }, optimal.binding, context),
      )
    : undefined;

  const rows = atomRows(solute, solute.ligand, found);
  if (flags.json) {
    const energies = { unit: 'kcal/mol', present, optimal, receptorDesolvation };
    const warnings = [...(problem.warnings ?? []), ...found.warnings];
    printJson({
      ...made,
      units: ROW_UNITS,
      rows,
      energies,
      check,
      output: output || undefined,
      details,
      seconds,
      warnings,
      shortfall,
    });
  } else {
    const verdict =
      check &&
      `On a grid, fd gives the optimum ${measured(check)} kcal/mol, which ${check.agree ? 'agrees' : 'disagrees'}.`;
    print(
      heading(input, problem, undefined, true),
      atomTable(rows),
      "Slope: how the binding energy changes with the present charge. Gain: the atom's share of the energy's change.",
      energyTable(found),
      [footer({ method, seconds, details }), verdict, output && `Wrote ${output}.`].filter(Boolean).join('\n'),
    );
  }
  if (shortfall) throw new ComputationError(`${method} fell short: ${shortfall}`);
  if (check?.agree !== false) return;
  complain(`fd and ${method} disagree on the optimum's binding energy`);
  process.exitCode = EXIT.disagreement;
}
