import { parseOption } from '@solvkit/core';
import type { NumberOption } from '@solvkit/core';
import { Option } from 'commander';
import type { Command } from 'commander';
import { addSolveFlags } from '../flags';
import { examples } from '../help';

const repeatable = (text: string, earlier: string[] = []) => [...earlier, text];

function addNumber(command: Command, flag: string, help: string, spec: Omit<NumberOption, 'help'>): void {
  command.option(flag, help, (text) => parseOption({ ...spec, help }, text, flag.split(' ')[0]));
}

const GIGABYTES: Record<string, number> = { '': 1, M: 2 ** 20 / 1e9, G: 2 ** 30 / 1e9, T: 2 ** 40 / 1e9 };

/** A number of GB, or a size as Slurm writes it. */
function gigabytes(text: string): number {
  const [, number = text, unit = ''] = /^([\d.]+)([MGT])i?B?$/i.exec(text) ?? [];
  return (
    Number(parseOption({ type: 'number', min: 0.001, help: '' }, number, '--memory')) * GIGABYTES[unit.toUpperCase()]
  );
}

function addSlurmFlags(command: Command): void {
  command
    .optionsGroup('With --engine slurm:')
    .option('--partition <name>', 'where the shards run')
    .option('--account <name>', 'whom they are charged to')
    .option('--time <limit>', 'for each shard: minutes, H:MM:SS or D-H')
    .option('--sbatch <flag>', 'a further flag for sbatch, as in --sbatch=--qos=long; repeatable', repeatable);
  const count = { type: 'integer', min: 1 } as const;
  addNumber(command, '--shards <count>', 'by default the square root of the number of inputs', count);
  addNumber(command, '--most-running <count>', 'the most shards of an array that run at once', count);
  addNumber(command, '--retries <count>', 'how often a shard that gets no further is resubmitted; by default 2', {
    ...count,
    min: 0,
  });
  command
    .option('--dry-run', 'print the script, and submit nothing')
    .option('--detach', 'submit and return; the same command later resubmits and merges')
    .option('--status', 'say where each shard stands')
    .option('--cancel', 'take the shards off the queue, and keep what they finished');
}

function addBatch(program: Command): void {
  const command = program
    .command('batch')
    .description('many structures, on every core or a Slurm cluster; the same command again resumes')
    .argument(
      '<input...>',
      'files, folders, quoted globs, tar archives, or lists: FILE.txt, @FILE or - for standard input',
    )
    .requiredOption('-o, --output <file>', 'a line of JSON for each input, or a table if it ends in .csv')
    .option('-m, --method <id>', 'the method; by default the most accurate that applies')
    .addOption(new Option('--by <level>', 'what a row is; by default a structure').choices(['structure', 'residue']))
    .option('--include <glob>', 'take only these names from folders and archives; repeatable', repeatable)
    .option('--all-models', 'a line for every model of each input')
    .option('--trajectory <file>', "a line for every frame of a DCD, XTC or multi-model file, with the input's atoms")
    .option('--retry-failed', 'try the inputs whose lines hold an error again')
    .option(
      '--memory <size>',
      "for all workers, or for each shard: GB, or as in 800M; by default the machine's",
      gigabytes,
    )
    .addOption(new Option('--engine <name>', 'where it runs; by default here').choices(['local', 'slurm']));
  addNumber(command, '--timeout <seconds>', 'the longest that one input may take', { type: 'number', min: 0.001 });
  addNumber(command, '--parts <count>', 'split the walks of wos on each input, and merge them', {
    type: 'integer',
    min: 1,
    max: 1e5,
  });
  addSolveFlags(command, 'how many workers; by default one per core, and on Slurm one per shard');
  addSlurmFlags(command);
  command
    .addHelpText(
      'after',
      examples(
        ['a folder', 'batch structures/ -q area,volume -o areas.jsonl'],
        ["a proteome's residues", "batch UP000005640.tar --include '*.cif.gz' --by residue -o residues.csv"],
        ['a simulation', 'batch start.gro --trajectory run.xtc -q area -o frames.csv'],
        ['on a cluster', 'batch @files -q polarEnergy -o energies.jsonl --engine slurm --time 2:00:00 --memory 4G'],
        ['one long run of walks', 'batch p.pqr -m wos --surface vdw --option tolerance=1e-4 --parts 64 -o p.jsonl'],
      ),
    )
    .action(async (inputs, flags) => (await import('./batch-command')).batchCommand(inputs, flags));
}

export const batchCommands = [addBatch];
