import type { Command } from 'commander';
import { addFileFlags, addPrepareFlags } from '../flags';
import { examples } from '../help';

function addPrepare(program: Command): void {
  const command = program
    .command('prepare')
    .description('add hydrogens, charges and radii to a structure, and write it as PQR')
    .argument('<input>', 'a structure, or - for standard input')
    .option('-o, --output <file>', 'the PQR file; standard output if unset')
    .helpOption('-h, --help', 'show this help');
  addPrepareFlags(command);
  addFileFlags(command);
  command
    .addHelpText(
      'after',
      examples(
        ['AMBER charges at pH 7', 'prepare protein.pdb --output protein.pqr'],
        [
          'PARSE at pH 5, with one histidine kept neutral',
          'prepare protein.cif --force-field parse --ph 5 --states A:57=HID -o protein.pqr',
        ],
        [
          'with a ligand, and without the sugars',
          'prepare complex.pdb --ligand-charges drug.mol2 --omit NAG -o complex.pqr',
        ],
      ),
    )
    .action(async (input, flags) => (await import('./prepare-command')).prepareCommand(input, flags));
}

export const prepareCommands = [addPrepare];
