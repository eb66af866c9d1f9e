import { MEDIUM_FIELDS, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { OptionSpec } from '@solvkit/core';
import { MAP_OPTIONS } from '@solvkit/fd-poisson/method';
import type { Command } from 'commander';
import { addFieldFlags, addFileFlags, addMethodFlags, addPrepareFlags, helpFor } from '../flags';
import { examples } from '../help';

const DISCRETISATION = {
  type: 'choice',
  choices: ['apbs', 'solvkit'],
  default: 'apbs',
  help: "whose grids and surfaces to use: the deck's, with APBS's grid error, or fd's, on the same physical problem",
} as const;

const addOption = (command: Command, flag: string, value: string, spec: OptionSpec) =>
  command.option(`${flag} <${value}>`, helpFor(spec), (text) => parseOption(spec, text, flag));

function addProblemFlags(command: Command): Command {
  addMethodFlags(command.argument('<input>', 'a structure, or a problem in JSON')).helpOption(
    '-h, --help',
    'show this help',
  );
  addFileFlags(command);
  addPrepareFlags(command);
  addFieldFlags(command, 'Solute:', SOLUTE_FIELDS);
  addFieldFlags(command, 'Medium:', MEDIUM_FIELDS);
  return command;
}

function addMap(program: Command): void {
  const command = program
    .command('map')
    .description('write maps of the potential, the dielectric and the ions, as OpenDX or CCP4/MRC')
    .option(
      '-o, --potential <file>',
      'the potential in kT/e; a name ends in .dx, .ccp4, .map or .mrc, and then perhaps .gz',
    )
    .option('--dielectric <file>', 'the relative permittivity')
    .option('--ion-charge <file>', "the ions' charge density, in e·mol/L")
    .option('--ion-density <file>', "the ions' concentration, in mol/L");
  addOption(command, '--map-spacing', 'number', MAP_OPTIONS.spacing);
  addOption(command, '--map-margin', 'number', MAP_OPTIONS.margin);
  addProblemFlags(command)
    .addHelpText(
      'after',
      examples(
        ['the potential in 0.15 M salt, for PyMOL or ChimeraX', 'map protein.pqr --ionic-strength 0.15 -o protein.dx'],
        [
          'the ions round DNA',
          'map dna.pqr --ionic-strength 0.15 --ion-radius 2 --equation nonlinear --ion-density ions.mrc',
        ],
      ),
    )
    .action(async (input, flags) => (await import('./map-command')).mapCommand(input, flags));
}

function addEnergies(program: Command): void {
  const command = program
    .command('residue-energies')
    .description("list each residue's share of the polar solvation energy")
    .option('--json', 'print JSON in place of a table');
  addProblemFlags(command)
    .addHelpText('after', examples(['in 0.15 M salt', 'residue-energies protein.pqr --ionic-strength 0.15']))
    .action(async (input, flags) => (await import('./residue-command')).residueCommand(input, flags));
}

function addApbs(program: Command): void {
  const command = program
    .command('apbs')
    .description('run an APBS input deck, and report as APBS does')
    .argument('<deck>', 'the deck; the files that it names are taken from the current folder, or else from its own')
    .option('--skip-unsupported', 'run what is supported, and name the rest, in place of refusing the deck');
  addMethodFlags(addOption(command, '--discretisation', 'name', DISCRETISATION))
    .addHelpText(
      'after',
      examples(
        ["APBS's numbers", 'apbs solvation.in'],
        ['the same problem without their grid error', 'apbs solvation.in --discretisation solvkit'],
      ),
    )
    .action(async (deck, flags) => (await import('./apbs-command')).apbsCommand(deck, flags));
}

export const potentialCommands: ((program: Command) => void)[] = [addMap, addEnergies, addApbs];
