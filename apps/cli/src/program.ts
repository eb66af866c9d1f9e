import { Command } from 'commander';
import { version } from '../package.json';
import { addAreaCommands } from './areas/commands';
import { COMMANDS } from './commands';
import { addCommonFlags, addOutputFlags, addSolveFlags, FORMATS, nameList } from './flags';
import { examples } from './help';

const EXIT_STATUS = `
Exit status: 0 done; 1 the computation failed or missed its tolerance; 2 bad input or usage;
3 the method does not apply; 4 methods disagree; 130 interrupted.`;

export function createProgram(): Command {
  const program = new Command('solvkit')
    .description("A molecule's area, volume and solvation energy in water, with error bars and cross-checks.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'solvkit:')) })
    .addHelpText(
      'after',
      examples(
        ['area, volume and energy in 0.15 M salt, cross-checked', 'compare protein.pqr --ionic-strength 0.15'],
        ['the exposure of each residue', 'area protein.pdb --by residue'],
      ) + `\n${EXIT_STATUS}`,
    );

  addAreaCommands(program);

  const compare = program
    .command('compare')
    .description('run every method that applies, and say whether they agree')
    .option('-m, --method <ids>', 'only these methods, with commas between, however long they take', nameList)
    .option('--all', 'run the slow methods too')
    .option('--report <file>', 'also write the table and its plots as one HTML file that stands alone');
  addSolveFlags(compare)
    .addHelpText(
      'after',
      examples(
        ['area, volume and energy in 0.15 M salt', 'compare protein.pqr --ionic-strength 0.15'],
        ['the two exact methods, atom by atom', 'compare protein.cif.gz --quantity atomAreas,areaGradient'],
        ['a finer grid against the exact series', 'compare sphere.json --option fd.tolerance=0.001 --json'],
        ['with a report to keep or send', 'compare protein.pdb --report protein.html'],
      ),
    )
    .action(async (input, flags) => (await import('./compare-command')).compareCommand(input, flags));

  const run = program
    .command('run')
    .description('compute quantities by one method')
    .option('-m, --method <id>', 'the method; by default the most accurate that applies');
  addSolveFlags(addOutputFlags(run, FORMATS))
    .addHelpText(
      'after',
      examples(
        ['exact area and volume', 'run protein.pdb'],
        ['the polar energy to 0.3%', 'run protein.pqr --quantity polarEnergy --option tolerance=0.003'],
        ['van der Waals volumes per atom, as JSON', 'run protein.pdb --quantity atomVolumes --probe 0 --json'],
      ),
    )
    .action(async (input, flags) => (await import('./run-command')).runCommand(input, flags));

  addCommonFlags(program.command('methods').description('list the methods, their options and the quantities'))
    .addHelpText('after', examples(['with a method of your own', 'methods --plugin ./my-method.js']))
    .action(async (flags) => (await import('./methods-command')).methodsCommand(flags));
  for (const add of COMMANDS) add(program);
  return program;
}
