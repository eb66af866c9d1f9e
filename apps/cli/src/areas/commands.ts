import { SOLUTE_FIELDS } from '@solvkit/core';
import { Option } from 'commander';
import type { Command } from 'commander';
import {
  addCommonFlags,
  addFieldFlags,
  addFileFlags,
  addMethodFlags,
  addOutputFlags,
  FORMATS,
  STRUCTURES,
} from '../flags';
import type { Format } from '../flags';
import { examples } from '../help';

export const AREA_FORMATS = [...FORMATS, 'rsa'] as const;

function addAreaFlags(command: Command, formats: readonly Format[]): Command {
  command
    .argument('<input>', `a structure (${STRUCTURES}), or - for standard input`)
    .option('-m, --method <id>', 'the method; by default the quickest exact one');
  addCommonFlags(addMethodFlags(addOutputFlags(command, formats))).helpOption('-h, --help', 'show this help');
  addFileFlags(command);
  addFieldFlags(command, 'Solvent:', { probe: SOLUTE_FIELDS.probe });
  return command;
}

export function addAreaCommands(program: Command): void {
  const area = program
    .command('area')
    .description('a table of accessible areas, by chain, residue, atom or selection')
    .addOption(
      new Option('--by <level>', 'what a row is; by default a chain').choices(['total', 'chain', 'residue', 'atom']),
    )
    .option(
      '--sum <selection>',
      'a row for these atoms, within the whole; repeatable',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--all-models', 'every model of the input, one after another')
    .option('--trajectory <file>', "every frame of a DCD, XTC or multi-model file, with the input's atoms");
  addAreaFlags(area, AREA_FORMATS)
    .addHelpText(
      'after',
      examples(
        [
          'residues with their relative accessibility, for a spreadsheet',
          'area protein.cif --by residue -o residues.csv',
        ],
        ['a loop', 'area protein.pdb --sum "chain A and resi 30-38"'],
        ['areas as B-factors, to colour by', 'area protein.pdb -o coloured.pdb'],
        ['a simulation, frame by frame', 'area start.gro --trajectory run.xtc --format csv'],
      ),
    )
    .action(async (input, flags) => (await import('./area-command')).areaCommand(input, flags));

  const contact = program
    .command('interface')
    .description('the area buried between two parts, and the residues that lose it')
    .requiredOption('--between <selections...>', 'the two parts');
  addAreaFlags(contact, FORMATS)
    .addHelpText(
      'after',
      examples(
        ['two chains', 'interface complex.pdb --between "chain A" "chain D"'],
        ['a protein and its ligand', 'interface complex.cif --hetero --between polymer "resn REA"'],
      ),
    )
    .action(async (input, flags) => (await import('./interface-command')).interfaceCommand(input, flags));

  // FreeSASA's words are read by its own rules, so main.ts hands them over before the program sees them.
  program
    .command('freesasa')
    .description("FreeSASA's flags and formats, with exact areas")
    .addHelpText('after', examples(['list the flags', 'freesasa --help']));
}
