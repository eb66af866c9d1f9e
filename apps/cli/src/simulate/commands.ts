import { InputError, parseOption } from '@solvkit/core';
import type { OptionSpecs } from '@solvkit/core';
import { FILE_FIELDS, PREPARE_FIELDS } from '@solvkit/registry';
import { DYNAMICS_OPTIONS, ENERGY_OPTIONS, MINIMIZER_OPTIONS, SEARCH_OPTIONS } from '@solvkit/simulate/method';
import type { Command } from 'commander';
import { addFieldFlags, THREADS } from '../flags';
import { examples } from '../help';
import { MOLECULE_FIELDS, RUN_FIELDS, SAVING_FIELDS } from './fields';

const STRUCTURE = 'a structure with named atoms, or - for standard input';

function sigmaList(text: string): Record<string, number> {
  const entries = text.split(',').map((entry) => {
    const [key, value, ...more] = entry.split('=');
    if (value === undefined || more.length > 0)
      throw new InputError(`--sigmas takes a list like C=0.02,charged-o=-0.1, not ${JSON.stringify(text)}`);
    return [key.trim(), parseOption({ type: 'number', min: -100, max: 100, help: '' }, value, `--sigmas ${key}`)];
  });
  return Object.fromEntries(entries);
}

/** The flags that all three commands have. */
function addShared(command: Command, threadsHelp: string): Command {
  const fields: OptionSpecs = { ...FILE_FIELDS, ...PREPARE_FIELDS };
  command
    .option('--sequence <letters>', 'build a peptide from its one-letter codes, in place of a structure')
    .option('--parameters <file>', "a force field in OpenMM's XML, in place of ff14SB")
    .option('--json', 'print JSON in place of a table')
    .option('--threads <count>', threadsHelp, (text) => parseOption(THREADS, text, '--threads'))
    .helpOption('-h, --help', 'show this help');
  addFieldFlags(command, 'Atoms:', Object.fromEntries(MOLECULE_FIELDS.map((name) => [name, fields[name]])));
  return command;
}

function addEnergy(command: Command): Command {
  addFieldFlags(command, 'Energy:', ENERGY_OPTIONS);
  command.option(
    '--sigmas <list>',
    "σ in kcal/(mol·Å²) by element or atom type, in place of the set's, as in C=0.02,S=0.02",
    sigmaList,
  );
  addFieldFlags(command, 'Minimiser:', MINIMIZER_OPTIONS);
  return command;
}

function addMinimize(program: Command): void {
  const command = program
    .command('minimize')
    .description('take a peptide to its nearest energy minimum, in torsion space, with a surface term')
    .argument('[input]', STRUCTURE)
    .option('-o, --output <file>', 'write the structure: mmCIF for .cif, and else PDB');
  addEnergy(addShared(command, 'taken for the sake of scripts; a minimisation uses one thread'))
    .addHelpText(
      'after',
      examples(
        ['with ff14SB and the apolar surface term', 'minimize protein.pdb --output relaxed.pdb'],
        ['in vacuo, by Newton–Raphson', 'minimize protein.pdb --solvation none --minimizer newton --json'],
        ['a helix from its sequence', 'minimize --sequence AEAAAKEAAAKA --helices 1-12 -o helix.pdb'],
      ),
    )
    .action(async (input, flags) => (await import('./minimize-command')).minimizeCommand(input, flags));
}

function addFold(program: Command): void {
  const command = program
    .command('fold')
    .description("search for a peptide's lowest minima, by Monte Carlo with minimisation")
    .argument('[input]', STRUCTURE)
    .option('-o, --output <file>', 'write the minima as the models of a PDB file, lowest first')
    .option('--reference <file>', 'the structure that the rmsd is measured from; by default the start')
    .option('--plot <file>', "draw the minima's energy against their rmsd, as SVG")
    .option('--checkpoint <file>', 'save the search there as it goes')
    .option('--resume', 'go on from that checkpoint');
  addFieldFlags(addShared(command, 'how many runs go on at once; by default one per core, up to 8'), 'Search:', {
    ...SEARCH_OPTIONS,
    ...SAVING_FIELDS,
  });
  addEnergy(command)
    .addHelpText(
      'after',
      examples(
        ['open the loops and fold them again', 'fold protein.pdb --helices auto --open --runs 8 -o minima.pdb'],
        [
          'from a sequence, with a checkpoint',
          'fold --sequence NLYIQWLKDGGPSSGRPPPS --helices 2-8 --checkpoint fold.json',
        ],
        ['small moves round a structure', 'fold protein.pdb --variable "backbone chi" --stages 1000:10:0:90'],
      ),
    )
    .action(async (input, flags) => (await import('./fold-command')).foldCommand(input, flags));
}

function addDynamics(program: Command): void {
  const command = program
    .command('dynamics')
    .description('simulate water, with an ion or a rigid solute if wanted, in a hybrid solvent with a reaction field')
    .argument('[solute]', STRUCTURE)
    .requiredOption('-o, --output <folder>', 'for the trajectory, the energy log, the checkpoint, tables and plots')
    .option('--resume', 'go on from the checkpoint in that folder, to the same end or a later one');
  addShared(command, 'the most threads to use; by default one per core, up to 8');
  addFieldFlags(command, 'Run:', { ...RUN_FIELDS, ...SAVING_FIELDS });
  addFieldFlags(command, 'Model:', DYNAMICS_OPTIONS);
  command
    .addHelpText(
      'after',
      examples(
        ['water in an elongated box', 'dynamics --width 30 --height 45 --time 100 -o water'],
        ['and for longer', 'dynamics --resume --time 200 -o water'],
        ['a sodium ion', 'dynamics --ion Na --time 50 -o sodium'],
      ),
    )
    .action(async (input, flags) => (await import('./dynamics-command')).dynamicsCommand(input, flags));
}

export const simulateCommands = [addMinimize, addFold, addDynamics];
