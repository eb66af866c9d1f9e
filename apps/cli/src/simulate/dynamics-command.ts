import { join } from 'node:path';
import { drive, InputError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { Dynamics, ionSolute, rigidSolute } from '@solvkit/simulate';
import type { RigidSolute } from '@solvkit/simulate';
import { DYNAMICS_OPTIONS } from '@solvkit/simulate/method';
import { version } from '../../package.json';
import { threadsOf } from '../flags';
import { writeOutput } from '../output';
import { print, printJson, warn } from '../terminal';
import { given, MOLECULE_FIELDS, RUN_FIELDS } from './fields';
import { forceFieldFrom, openMolecule, readCheckpoint, readParameters } from './inputs';
import type { MovingFlags } from './inputs';
import { longRun } from './long-run';
import { checkUnused, FILES, recordingFrom, RunFolder } from './run-folder';
import type { Recording } from './run-folder';
import { analyse, summarise, summaryTable, writeCurves } from './water-report';

interface DynamicsFlags extends MovingFlags {
  readonly output: string;
  readonly ion?: string;
  readonly time?: number;
  readonly interval?: number;
}

async function openSolute(input: string | undefined, flags: DynamicsFlags): Promise<RigidSolute | undefined> {
  if (input !== undefined || flags.sequence !== undefined) {
    if (flags.ion) throw new InputError('give a solute or --ion, not both');
    return rigidSolute(await openMolecule(input, flags), forceFieldFrom(await readParameters(flags)));
  }
  const stranger = ['parameters', ...MOLECULE_FIELDS].find((name) => flags[name] !== undefined);
  if (stranger) throw new InputError(`--${stranger} applies to a solute from a structure or a sequence`);
  return flags.ion === undefined ? undefined : ionSolute(flags.ion);
}

/** How many `part`s make a `whole`, which must come out even. */
function wholeRatio(whole: number, part: number, least: number, problem: string): number {
  const count = Math.round(whole / part);
  if (count < least || Math.abs(whole / part - count) > 1e-6) throw new InputError(problem);
  return count;
}

/** The recording that the flags ask for, on top of one that has begun. */
function plan({ settings }: Dynamics, flags: DynamicsFlags, begun?: Recording): Recording {
  const step = settings.timeStep / 1000;
  const { interval = begun ? Number((begun.stepsPerFrame * step).toPrecision(12)) : RUN_FIELDS.interval.default } =
    flags;
  const stepsPerFrame = wholeRatio(
    interval,
    step,
    1,
    `--interval, ${interval} ps, must be a whole number of steps of ${settings.timeStep} fs`,
  );
  const { time = begun ? begun.lastFrame * interval : RUN_FIELDS.time.default } = flags;
  const lastFrame = wholeRatio(
    time,
    interval,
    2,
    `--time, ${time} ps, must be two or more whole intervals of ${interval} ps`,
  );
  if (begun && begun.stepsPerFrame !== stepsPerFrame) throw new InputError('a resumed run must keep its --interval');
  if (begun && begun.frames > lastFrame) throw new InputError(`the run is already past --time ${time}`);
  return { frames: 0, logBytes: 0, ...begun, stepsPerFrame, lastFrame };
}

async function openRun(input: string | undefined, flags: DynamicsFlags): Promise<[Dynamics, Recording | undefined]> {
  const [options, resources] = [given(DYNAMICS_OPTIONS, flags), { threads: threadsOf(flags) }];
  if (!flags.resume) checkUnused(flags.output);
  const solute = await openSolute(input, flags);
  if (!flags.resume) return [await Dynamics.start({ ...options, solute }, resources), undefined];
  return readCheckpoint(join(flags.output, FILES.checkpoint), async (data): Promise<[Dynamics, Recording]> => {
    const run = await Dynamics.resume(data, resources);
    const stored: Record<string, unknown> = run.settings;
    for (const [name, value] of Object.entries(options))
      if (value !== stored[name] && value !== 'auto')
        throw new InputError(`the run has ${name} ${stored[name] ?? 'unset'}, which cannot change to ${value}`);
    const identity = (of?: RigidSolute) => String(of && [of.charges, of.sigmas]);
    if (solute && identity(solute) !== identity(run.solute)) throw new InputError('the run has another solute');
    return [run, recordingFrom(data)];
  });
}

function* simulate(folder: RunFolder): Steps<void> {
  const { run, recording } = folder;
  const [first, last] = [run.step, recording.lastFrame * recording.stepsPerFrame];
  while (run.step < last) {
    yield run.step < 0
      ? { stage: 'equilibrating', fraction: 1 - run.step / first }
      : { stage: 'running', fraction: run.step / last };
    run.advance();
    if (run.step > 0 && run.step % recording.stepsPerFrame === 0) folder.addFrame();
  }
}

export async function dynamicsCommand(input: string | undefined, flags: DynamicsFlags): Promise<void> {
  const [run, begun] = await openRun(input, flags);
  const folder = new RunFolder(flags.output, run, plan(run, flags, begun));
  const properties = await longRun(
    'dynamics',
    threadsOf(flags),
    (context) => drive(simulate(folder), context).then(() => (folder.save(), analyse(folder, context))),
    { save: () => folder.save(), every: flags.saveEvery },
  ).finally(() => (folder.close(), run.close()));

  const { settings, waters } = run;
  const [{ frames }, time] = [folder.recording, Number(((run.step * settings.timeStep) / 1000).toPrecision(12))];
  const soluteAtoms = run.solute?.charges.length ?? 0;
  const warnings = [
    ...(properties.diffusion ? [] : ['the run is too short for a diffusion coefficient, which takes some 25 ps']),
    ...(soluteAtoms > 1 ? ["the density and g(r) count the solute's volume as the water's"] : []),
  ];
  warn(warnings);
  writeCurves(flags.output, properties);
  const measures = summarise(properties);
  const summary = {
    formatVersion: 1,
    solvkit: version,
    command: 'dynamics',
    settings,
    waters,
    soluteAtoms,
    time,
    frames,
    ...measures,
    warnings,
  };
  writeOutput(join(flags.output, 'summary.json'), `${JSON.stringify(summary)}\n`);
  if (flags.json) return printJson(summary);
  print(
    `${waters} waters${soluteAtoms ? ' and a solute' : ''} in a box of ${settings.width} × ${settings.height} Å, reaction field ${settings.reactionField}: ${time} ps in ${frames} frames`,
    summaryTable(measures),
    `Wrote the trajectory, the energy log, tables and plots in ${flags.output}.`,
  );
}
