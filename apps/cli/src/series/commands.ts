import { MEDIUM_FIELDS } from '@solvkit/core';
import type { OptionSpecs } from '@solvkit/core';
import type { Command } from 'commander';
import { addFieldFlags, addFileFlags, addPrepareFlags } from '../flags';
import { examples } from '../help';

export const REFERENCE_OPTIONS = {
  radius: {
    type: 'number',
    unit: 'Å',
    default: 1,
    min: 1e-3,
    max: 1e4,
    help: "of the sphere that a molecule's charges are scaled into",
  },
  fill: {
    type: 'number',
    default: 0.8,
    min: 0.01,
    max: 0.9999,
    help: 'how far out the farthest of them lies, over the radius',
  },
  nonlocal: { type: 'choice', choices: ['1', '2'], help: "the nonlocal model; if unset, the problem's own solvent" },
  highFrequencyDielectric: { type: 'number', default: 1.8, min: 1, help: 'of the nonlocal solvent' },
  length: { type: 'number', unit: 'Å', default: 10, min: 0, help: 'of the nonlocal solvent' },
  grid: {
    type: 'integer',
    default: 41,
    min: 2,
    max: 201,
    help: 'points along each side of a cube twice as wide as the sphere',
  },
  terms: { type: 'integer', min: 1, max: 1e6, help: 'orders of the series; if unset, as many as reach rounding' },
} as const satisfies OptionSpecs;

function addReference(program: Command): void {
  const { soluteDielectric, solventDielectric, ionicStrength, kappa, ionRadius } = MEDIUM_FIELDS;
  const command = program
    .command('reference')
    .description('write the exact potential of charges in a sphere, to test another solver against')
    .argument('<input>', 'a molecule, whose charges are scaled into a sphere, or a problem with a spherical cavity')
    .option('--points <file>', 'a CSV of x, y and z in Å, such as the nodes of a mesh, in place of the grid')
    .option(
      '-o, --output <file>',
      'a CSV of all values; or, ending in .dx, .ccp4 or .mrc, a map of the reaction potential',
    )
    .option('--save-problem <file>', 'write the scaled charges and the medium as a problem in JSON')
    .helpOption('-h, --help', 'show this help');
  addFieldFlags(command, 'Set-up:', REFERENCE_OPTIONS);
  addFieldFlags(command, 'Medium:', { soluteDielectric, solventDielectric, ionicStrength, kappa, ionRadius });
  addFileFlags(command);
  addPrepareFlags(command);
  command
    .addHelpText(
      'after',
      examples(
        [
          'the test of Xie, Volkmer & Ying',
          'reference protein.pqr --nonlocal 1 --solvent-dielectric 80 -o values.csv --save-problem test.json',
        ],
        ["Kirkwood's series at the nodes of your mesh", 'reference sphere.json --points nodes.csv -o values.csv'],
      ),
    )
    .action(async (input, flags) => (await import('./reference-command')).referenceCommand(input, flags));
}

export const seriesCommands = [addReference];
