import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { readStructure, writePdb, writePlot } from '@solvkit/io';
import { Folding } from '@solvkit/simulate';
import type { FoldResult, FoldRun, NamedAtoms } from '@solvkit/simulate';
import { SEARCH_OPTIONS } from '@solvkit/simulate/method';
import { version } from '../../package.json';
import { nameOf, readBytes } from '../files';
import { threadsOf } from '../flags';
import { checkOutput, writeOutput } from '../output';
import { asRemark } from '../report';
import type { Piece } from '../report';
import { table } from '../table';
import { print, printJson, warn } from '../terminal';
import { given } from './fields';
import { finishRuns } from './fold-runs';
import { filesAmong, forceFieldFrom, minimizeOptions, openMolecule, readCheckpoint, readParameters } from './inputs';
import type { MovingFlags } from './inputs';
import { longRun } from './long-run';

interface FoldFlags extends MovingFlags {
  readonly reference?: string;
  readonly plot?: string;
  readonly checkpoint?: string;
}

function checkFiles(
  input: string | undefined,
  { output, plot, checkpoint, reference, parameters, resume }: FoldFlags,
): void {
  const outputs = filesAmong(output, plot, checkpoint);
  for (const path of outputs) checkOutput(path, ...filesAmong(input, reference, parameters));
  if (new Set(outputs.map((path) => resolve(path))).size < outputs.length)
    throw new InputError('--output, --plot and --checkpoint must be different files');
  if (resume && checkpoint === undefined) throw new InputError('--resume needs --checkpoint');
  if (!resume && checkpoint !== undefined && existsSync(checkpoint))
    throw new InputError(`${checkpoint} exists; go on from it with --resume, or remove it`);
}

async function openReference(path: string): Promise<NamedAtoms> {
  const { positions, labels } = await readStructure(await readBytes(path), nameOf(path));
  if (!labels) throw new InputError(`${nameOf(path)} has no named atoms`);
  return { positions, labels };
}

function* models({ minima }: FoldResult, labels: AtomLabels, made: object): Generator<Piece> {
  const text = (positions: Float64Array, remarks: string[]) =>
    new TextDecoder().decode(writePdb({ positions, labels }, { remarks })).replace(/END\n$/, '');
  for (const [rank, { positions, energy, rmsd }] of minima.entries()) {
    if (rank === 0) yield text(positions, [asRemark(made)]).replace(/^(?!REMARK).*\n/gm, '');
    const remark = `energy ${energy.toFixed(3)} kcal/mol, backbone rmsd ${rmsd.toFixed(2)} A`;
    yield `MODEL     ${String(rank + 1).padStart(4)}\n${text(positions, [remark])}ENDMDL\n`;
  }
  yield 'END\n';
}

function tableOf({ minima, runs }: FoldResult): string {
  const terms = Object.keys(minima[0].terms).filter((name) => minima.some((minimum) => minimum.terms[name] !== 0));
  const helices = minima[0].helixRmsd === undefined ? [] : ['Helix rmsd'];
  const heads = ['Rank', 'Run', 'Energy', ...terms, 'Start rmsd', 'Rmsd', ...helices];
  const rows = minima.map(({ run, energy, terms: own, rmsd, helixRmsd }, rank) => {
    const values = [energy, ...terms.map((name) => own[name]), runs[run].rmsd, rmsd, helixRmsd];
    return [String(rank + 1), String(run + 1), ...values.map((value) => value?.toFixed(2) ?? '')];
  });
  return table('r'.repeat(heads.length), [heads, ...rows]);
}

export async function foldCommand(input: string | undefined, flags: FoldFlags): Promise<void> {
  const { output, plot, checkpoint, sequence, sigmas } = flags;
  checkFiles(input, flags);
  const parameters = await readParameters(flags);
  const forceField = forceFieldFrom(parameters);
  const atoms = await openMolecule(input, flags);
  const reference = flags.reference === undefined ? undefined : await openReference(flags.reference);
  const options = { ...minimizeOptions(flags), ...given(SEARCH_OPTIONS, flags) };
  const folding = new Folding(atoms, { ...options, forceField, reference });

  const restored = flags.resume ? await readCheckpoint(checkpoint as string, (data) => folding.restore(data)) : [];
  const states = new Map<number, FoldRun>(restored.map((state) => [state.run, state]));
  const inOrder = () => [...states.values()].sort((a, b) => a.run - b.run);
  const save = () => writeOutput(checkpoint as string, `${JSON.stringify(folding.checkpoint(inOrder()))}\n`);
  await longRun(
    'fold',
    threadsOf(flags),
    (context) => finishRuns(folding, { atoms, options, parameters }, states, context),
    checkpoint === undefined ? undefined : { save, every: flags.saveEvery },
  );

  const result = folding.rank(inOrder());
  const { minima, runs, steps, warnings } = result;
  warn(warnings);
  const settings = { forceField: forceField.name, ...result.settings, sigmas };
  const made = {
    formatVersion: 1,
    solvkit: version,
    command: 'fold',
    input,
    sequence,
    reference: flags.reference,
    settings,
  };
  if (output !== undefined) writeOutput(output, models(result, atoms.labels, made));
  if (plot !== undefined) {
    const series = [
      { x: minima.map(({ rmsd }) => rmsd), y: minima.map(({ energy }) => energy), style: 'points' as const },
    ];
    writeOutput(
      plot,
      writePlot({
        title: 'Distinct minima',
        x: { label: 'Backbone rmsd (Å)' },
        y: { label: 'Energy (kcal/mol)' },
        series,
      }),
    );
  }
  if (flags.json) {
    const ranked = minima.map(({ positions, run, ...rest }, rank) => ({ rank: rank + 1, run: run + 1, ...rest }));
    return printJson({
      ...made,
      unit: 'kcal/mol',
      steps,
      minima: ranked,
      runs: runs.map((each) => ({ ...each, run: each.run + 1 })),
      warnings,
    });
  }
  const accepted = runs.reduce((sum, run) => sum + run.accepted, 0);
  print(
    `${input === undefined ? sequence : nameOf(input)}: ${accepted} of ${runs.length} × ${steps} moves accepted, with ${forceField.name}`,
    tableOf(result),
    `Energies are in kcal/mol, and the backbone's rmsd in Å from ${flags.reference ?? 'the structure given'}.`,
  );
}
