import { InputError } from '@solvkit/core';
import { writePqr } from '@solvkit/io';
import { PREPARE_FIELDS } from '@solvkit/registry';
import { version } from '../../package.json';
import { nameOf, openProblem } from '../files';
import type { SolveFlags } from '../flags';
import { grouped } from '../numbers';
import { checkOutput } from '../output';
import { asRemark, deliver } from '../report';
import { print, warn } from '../terminal';

export async function prepareCommand(input: string, flags: SolveFlags): Promise<void> {
  const { output } = flags;
  if (output !== undefined) checkOutput(output, input);
  const { prepare } = await openProblem(input, { forceField: PREPARE_FIELDS.forceField.default, ...flags });
  const { solute, warnings = [] } = prepare?.() ?? {};
  if (solute?.kind !== 'molecule') throw new InputError(`${nameOf(input)} has no named atoms to prepare`);
  warn(warnings);
  await deliver(output, [
    writePqr(solute, [asRemark({ solvkit: version, command: 'prepare', ...solute.origin }), ...warnings]),
  ]);
  const charge = Number(solute.charges?.reduce((a, b) => a + b).toFixed(2)) + 0;
  if (output !== undefined)
    print(`Wrote ${output}: ${grouped(solute.radii.length)} atoms, net charge ${charge > 0 ? '+' : ''}${charge} e.`);
}
