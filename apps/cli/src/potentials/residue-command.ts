import { ComputationError } from '@solvkit/core';
import { solveResidueEnergies } from '@solvkit/fd-poisson';
import type { SolveFlags } from '../flags';
import { withUncertainty } from '../numbers';
import { table } from '../table';
import { print, printJson, warn } from '../terminal';
import { openGridJob, watchGrid } from './grid-job';

export async function residueCommand(input: string, flags: SolveFlags): Promise<void> {
  const { problem, options } = await openGridJob(input, flags);
  const { residues, shortfall } = await watchGrid(flags, (context) => solveResidueEnergies(problem, options, context));
  if (flags.json) printJson({ formatVersion: 1, unit: 'kcal/mol', residues });
  else {
    const rows = residues.map(({ chain, name, number, insertionCode, value, uncertainty }) => [
      chain,
      `${name} ${number}${insertionCode}`,
      uncertainty > 0 ? withUncertainty(value, uncertainty) : String(value),
    ]);
    print(table('llr', [['Chain', 'Residue', 'Polar energy (kcal/mol)'], ...rows]));
  }
  if (shortfall && options.tolerance !== undefined) throw new ComputationError(`fd fell short: ${shortfall}`);
  if (shortfall) warn([shortfall]);
}
