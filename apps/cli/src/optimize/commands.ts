import { InputError, MEDIUM_FIELDS, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { Command } from 'commander';
import { addFieldFlags, addFileFlags, addMethodFlags, addPrepareFlags, nameList, STRUCTURES } from '../flags';
import { examples } from '../help';
import type { Limits, Selected } from './constraints';

const CHARGE = { type: 'number', unit: 'e', min: -1000, max: 1000, help: '' } as const;
const METHODS = { type: 'choice', choices: ['reverse-schur', 'explicit-hessian'], help: '' } as const;

const charge = (text: string, place: string) => parseOption(CHARGE, text.trim(), place) as number;

/** A selection may hold "=" itself, so the last one ends it. */
function selected<Value>(text: string, parse: (rest: string) => Value): Selected<Value> {
  const at = text.lastIndexOf('=');
  return { text, selection: at < 0 ? undefined : text.slice(0, at), value: parse(text.slice(at + 1)) };
}

function limits(text: string): Limits {
  const parts = text.split(',');
  if (parts.length !== 2 || parts.join('').trim() === '')
    throw new InputError(`--bounds takes LO,HI or SELECTION=LO,HI, as in -0.85,0.85, not ${JSON.stringify(text)}`);
  const [lower, upper] = parts.map((part) => (part.trim() === '' ? undefined : charge(part, 'each side of --bounds')));
  return { lower, upper };
}

function group(text: string): Selected<number> {
  if (!text.includes('=')) throw new InputError(`--group-charge takes SELECTION=CHARGE, not ${JSON.stringify(text)}`);
  return selected(text, (rest) => charge(rest, 'the charge of --group-charge'));
}

const repeated =
  <Value>(parse: (text: string) => Value) =>
  (text: string, earlier: Value[] = []) => [...earlier, parse(text)];

function addProblemFlags(command: Command): Command {
  addMethodFlags(command).option('--json', 'print JSON in place of a table').helpOption('-h, --help', 'show this help');
  addFileFlags(command);
  addPrepareFlags(command);
  addFieldFlags(command, 'Solute:', SOLUTE_FIELDS);
  addFieldFlags(command, 'Medium:', MEDIUM_FIELDS);
  return command;
}

function addOptimize(program: Command): void {
  const command = program
    .command('optimize')
    .description('the charges with which a ligand would bind best')
    .argument('<complex>', `a structure (${STRUCTURES}), a problem in JSON, or - for standard input`)
    .option('--ligand <selection>', 'the atoms that form the ligand, such as "resn ACT" or "chain D"')
    .option('--net-charge <charge>', "the ligand's net charge in e; free if unset", (text) =>
      charge(text, '--net-charge'),
    )
    .option(
      '--bounds <[selection=]lo,hi>',
      'limits for each charge, in e; either may be left empty; repeatable, and all hold',
      repeated((text) => selected(text, limits)),
    )
    .option('--group-charge <selection=charge>', "the sum of some atoms' charges; repeatable", repeated(group))
    .option('--equivalent <selection>', 'atoms that must have equal charges; repeatable', repeated(String))
    .option('--fix <selection>', 'atoms that keep their present charges; repeatable', repeated(String))
    .option('-m, --method <id>', 'reverse-schur (the default) or explicit-hessian', (text) =>
      parseOption(METHODS, text, '--method'),
    )
    .option('--check', "confirm the optimum's binding energy with fd")
    .option('-o, --output <file>', 'the complex with its new charges, as PQR; by default NAME-optimized.pqr, here')
    .option('--no-output', 'write no PQR');
  addProblemFlags(command)
    .addHelpText(
      'after',
      examples(
        [
          'an anion, with plausible charges',
          'optimize complex.pqr --ligand "resn ACT" --net-charge -1 --bounds -0.85,0.85',
        ],
        [
          'a methyl group stays one, and the sulphur as it is',
          'optimize complex.pqr --ligand "resn ACT" --equivalent "name H2+H3+H4" --fix "name S12"',
        ],
        [
          'a second opinion, from a grid',
          'optimize complex.pqr --ligand "resn ACT" -m explicit-hessian --option solver=fd',
        ],
      ),
    )
    .action(async (input, flags) => (await import('./optimize-command')).optimizeCommand(input, flags));
}

function addBem(program: Command): void {
  const command = program
    .command('bem')
    .description('boundary elements on a surface mesh of your own')
    .argument('<input>', 'the charges: a structure or a problem, whose radii are not used')
    .requiredOption('--mesh <file>', "the dielectric boundary, closed: .ply, .obj, or MSMS's .vert or .face")
    .option('--layer-mesh <file>', 'the outer edge of the ion-free layer')
    .option(
      '-q, --quantity <names>',
      'polarEnergy (the default), reactionPotential, potential or polarForces',
      nameList,
    )
    .option('--points <file>', 'where potentials are wanted: a CSV of x, y and z in Å');
  addProblemFlags(command)
    .addHelpText('after', examples(["on MSMS's surface", 'bem protein.pqr --mesh protein.vert --ionic-strength 0.15']))
    .action(async (input, flags) => (await import('./bem-command')).bemCommand(input, flags));
}

export const optimizeCommands = [addOptimize, addBem];
