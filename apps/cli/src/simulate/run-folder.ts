// The files of a dynamics run. The trajectory and the log grow in place, and the checkpoint, which is replaced
// atomically, says how much of each is sound. Whatever a crash leaves beyond that is cut off and made again.
import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readdirSync,
  statSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { ComputationError, InputError } from '@solvkit/core';
import { writeCsv, writePdb } from '@solvkit/io';
import { dcdFrame, dcdHeader } from '@solvkit/simulate';
import type { Dynamics, Energies } from '@solvkit/simulate';
import { writeOutput } from '../output';

export const FILES = {
  checkpoint: 'checkpoint.json',
  trajectory: 'trajectory.dcd',
  log: 'energy.csv',
  topology: 'topology.pdb',
} as const;

/** What is recorded, and how much has been. It is part of the checkpoint. */
export interface Recording {
  readonly stepsPerFrame: number;
  /** How many frames the run is to have. */
  readonly lastFrame: number;
  frames: number;
  logBytes: number;
}

const TITLES: Record<keyof Energies, string> = {
  temperature: 'Temperature',
  kinetic: 'Kinetic',
  potential: 'Potential',
  coulomb: 'Coulomb',
  reaction: 'Reaction field',
  lennardJones: 'Lennard-Jones',
  wall: 'Wall',
};

function logLines(time: number[], energies: Energies[], header: boolean): Uint8Array {
  const columns = (Object.keys(TITLES) as (keyof Energies)[]).map((name) => ({
    name,
    title: TITLES[name],
    unit: name === 'temperature' ? 'K' : 'kcal/mol',
    values: energies.map((each) => Number(each[name].toFixed(3))),
  }));
  return writeCsv([{ name: 'time', title: 'Time', unit: 'ps', values: time }, ...columns], { header });
}

/** Throws unless a new run can start there without anything being lost. */
export function checkUnused(folder: string): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is not a folder`);
  if (existsSync(join(folder, FILES.checkpoint)))
    throw new InputError(`${folder} holds a run; go on with it by --resume, or choose another folder`);
  if (readdirSync(folder).length > 0) throw new InputError(`${folder} is not empty; a run needs a folder of its own`);
}

export function recordingFrom(checkpoint: unknown): Recording {
  const { stepsPerFrame, lastFrame, frames, logBytes } =
    (checkpoint as { recording?: Recording }).recording ?? ({} as Recording);
  const step = Math.max(0, (checkpoint as { step: number }).step);
  const whole = [stepsPerFrame, lastFrame, frames, logBytes].every(
    (count) => Number.isSafeInteger(count) && count >= 0,
  );
  if (!whole || frames !== Math.floor(step / stepsPerFrame))
    throw new InputError('the checkpoint is damaged: recording is wrong');
  return { stepsPerFrame, lastFrame, frames, logBytes };
}

export class RunFolder {
  readonly #trajectory: number;
  readonly #log: number;
  readonly #frameBytes: number;

  /** Starts the files if nothing has been logged, and else cuts them back to the recording. */
  constructor(
    readonly path: string,
    readonly run: Dynamics,
    readonly recording: Recording,
  ) {
    this.#frameBytes = dcdFrame(run.positions).length;
    if (recording.logBytes === 0) this.#begin();
    this.#trajectory = this.#reopen(FILES.trajectory, this.#trajectoryBytes());
    this.#log = this.#reopen(FILES.log, recording.logBytes);
    this.#write(this.#trajectory, this.#header(), 0);
  }

  addFrame(): void {
    const { run, recording } = this;
    const line = logLines(
      [Number(((run.step * run.settings.timeStep) / 1000).toPrecision(12))],
      [run.energies()],
      false,
    );
    this.#write(this.#trajectory, dcdFrame(run.positions), this.#trajectoryBytes());
    this.#write(this.#log, line, recording.logBytes);
    recording.frames++;
    recording.logBytes += line.length;
    this.#write(this.#trajectory, this.#header(), 0);
  }

  save(): void {
    for (const file of [this.#trajectory, this.#log]) fsyncSync(file);
    writeOutput(
      join(this.path, FILES.checkpoint),
      `${JSON.stringify({ ...this.run.checkpoint(), recording: this.recording })}\n`,
    );
  }

  close(): void {
    for (const file of [this.#trajectory, this.#log]) closeSync(file);
  }

  #header(): Uint8Array {
    return dcdHeader({ ...this.recording, atoms: this.run.positions.length / 3, timeStep: this.run.settings.timeStep });
  }

  #trajectoryBytes(): number {
    return this.#header().length + this.recording.frames * this.#frameBytes;
  }

  #begin(): void {
    try {
      mkdirSync(this.path, { recursive: true });
    } catch (cause) {
      throw new InputError(`cannot make the folder ${this.path}: ${(cause as Error).message}`, { cause });
    }
    const heading = logLines([], [], true);
    writeOutput(
      join(this.path, FILES.topology),
      writePdb({ positions: this.run.positions, labels: this.run.labels() }),
    );
    writeOutput(join(this.path, FILES.trajectory), this.#header());
    writeOutput(join(this.path, FILES.log), heading);
    this.recording.logBytes = heading.length;
  }

  #reopen(name: string, bytes: number): number {
    const path = join(this.path, name);
    if (!existsSync(path)) throw new InputError(`${path} is missing, so the run cannot go on`);
    const file = openSync(path, 'r+');
    if (fstatSync(file).size < bytes)
      throw new InputError(`${path} is shorter than the checkpoint says, so the run cannot go on`);
    ftruncateSync(file, bytes);
    return file;
  }

  #write(file: number, bytes: Uint8Array, position: number): void {
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, position + done);
    } catch (cause) {
      throw new ComputationError(`cannot write in ${this.path}: ${(cause as Error).message}`, { cause });
    }
  }
}
