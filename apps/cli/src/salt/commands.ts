import { InputError, MEDIUM_FIELDS, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { Command } from 'commander';
import { addCommonFlags, addFieldFlags, addFileFlags, addMethodFlags, addPrepareFlags, nameList } from '../flags';
import { examples } from '../help';

const { ionicStrength, kappa, ...MEDIUM } = MEDIUM_FIELDS;
const COUNT = { type: 'integer', min: 1, max: 100, help: '' } as const;

/** Two numbers with a mark between them. */
const pair = (flag: string, form: string) => (text: string) => {
  const parts = text.split(/[:/]/);
  if (parts.length !== 2) throw new InputError(`${flag} takes ${form}, not ${JSON.stringify(text)}`);
  return parts.map((part) => parseOption({ type: 'number', min: 0, help: '' }, part, `each side of ${flag}`));
};

function addSalt(program: Command): void {
  const command = program
    .command('salt')
    .description('the polar energy, and potentials at sites, over a range of salt concentrations')
    .argument('<input...>', 'a structure or a problem; with --merge, the JSON of each part')
    .option(
      '--range <least:most>',
      'in mol/L, by default 0.001:1; no salt is always included',
      pair('--range', 'LEAST:MOST, as in 0.001:1'),
    )
    .option('--count <number>', 'how many concentrations in the range, by default 13', (text) =>
      parseOption(COUNT, text, '--count'),
    )
    .option('--at <concentrations>', 'these concentrations, with commas between, in place of a range', nameList)
    .option('-m, --method <id>', 'by default wos where it applies; fd solves once at each concentration')
    .option('--points <file>', 'sites whose potentials are wanted too: a CSV of x, y and z in Å')
    .option('--plot <file>', 'draw the curve as SVG')
    .option('-o, --output <file>', 'write to a file: .csv, .json, or else a table')
    .option(
      '--part <k/n>',
      "walk only one part of a run, for --merge to put together with other machines' parts",
      pair('--part', 'K/N, as in 2/8'),
    )
    .option('--merge', 'put parts together');
  addCommonFlags(addMethodFlags(command)).helpOption('-h, --help', 'show this help');
  addFileFlags(command);
  addPrepareFlags(command);
  addFieldFlags(command, 'Solute:', { ...SOLUTE_FIELDS, surface: { ...SOLUTE_FIELDS.surface, default: 'vdw' } });
  addFieldFlags(command, 'Medium:', MEDIUM);
  command
    .addHelpText(
      'after',
      examples(
        [
          'by walks, with formal charges, and a plot',
          'salt protein.pdb --range 0.001:1 --force-field formal --plot salt.svg',
        ],
        ['by grids, on the excluded surface', 'salt protein.pdb --method fd --surface ses'],
        ['the second of eight parts', 'salt protein.pqr --option tolerance=0.001 --part 2/8 -o part2.json'],
        ['and all of them together', 'salt --merge part*.json'],
      ),
    )
    .action(async (inputs, flags) => (await import('./salt-command')).saltCommand(inputs, flags));
}

export const saltCommands = [addSalt];
