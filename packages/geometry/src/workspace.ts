import { checkAtoms, InputError, LIMITS } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { createTeamSync, Layout } from '@solvkit/parallel';
import type { Team } from '@solvkit/parallel';
import * as header from './workspace-header';

/** A WebAssembly kernel that visits each ball with its neighbours, built on this package's assembly/neighbours.ts. */
export interface BallKernels {
  readonly binaries: { readonly shared: string; readonly unshared: string };
  /** The export to call, as `(begin, end, firstSlot, argument)`. */
  readonly name: string;
  readonly argument?: number;
  /** The scratch space that it needs for each neighbour. */
  readonly bytesPerNeighbour: number;
  /** Roughly what it takes for an atom of a protein. */
  readonly microseconds: number;
}

export interface WorkspaceOptions {
  /** Added to every radius. */
  readonly probe: number;
  /** The most threads to use. Fewer are started if they would not pay. */
  readonly threads?: number;
  /** It will run many times, on positions that change little, so neighbour lists are worth keeping. */
  readonly repeated?: boolean;
  /** Copied in before each run. */
  readonly inputs: readonly (Float64Array | undefined)[];
  /** Filled by each run. */
  readonly outputs: readonly Float64Array[];
}

type BallTeam = Team<Record<string, (begin: number, end: number, first: number, argument: number) => void>>;

/** In Å. The lists hold until some ball has moved half as far. */
const SKIN = 0.6;
/** For more balls than this, stored lists would take over 150 MB. */
const MOST_LISTS = 200_000;
const FIRST_CAPACITY = 512;
/** The work in microseconds that pays for starting a thread, and for waking one that has been started. */
const WORK_TO_START = 30_000;
const WORK_TO_WAKE = 300;
const WORK_PER_STEP = 20_000;

/** Making a memory costs more than a small molecule does, so each module keeps one of this size for the next. */
const SPARE_BYTES = 2 ** 21;
const spares = new WeakMap<object, BallTeam>();

/** Throws an `InputError` unless the weights, if there are any, are one finite number for each ball. */
export function checkWeights(weights: Float64Array | undefined, count: number, name: string): void {
  if (!weights) return;
  if (weights.length !== count) throw new InputError(`${count} atoms need as many ${name}, not ${weights.length}`);
  const bad = weights.findIndex((weight) => !Number.isFinite(weight));
  if (bad >= 0) throw new InputError(`${name} has ${weights[bad]} for atom ${bad}`);
}

/** Balls of fixed radii in a kernel's memory, with their neighbour search and the threads that work on them. */
export class BallWorkspace {
  readonly #kernels: BallKernels;
  readonly #radii: Float64Array;
  readonly #options: WorkspaceOptions;
  #team?: BallTeam;
  #capacity = FIRST_CAPACITY;
  #header: Uint32Array = new Uint32Array(0);
  #positions: Float64Array = new Float64Array(0);
  #inputs: (Float64Array | undefined)[] = [];
  #outputs: Float64Array[] = [];

  constructor(kernels: BallKernels, radii: Float64Array, options: WorkspaceOptions) {
    this.#kernels = kernels;
    this.#radii = radii.slice();
    this.#options = options;
  }

  #open(): BallTeam {
    const { binaries, bytesPerNeighbour, microseconds } = this.#kernels;
    const { probe, repeated, inputs, outputs } = this.#options;
    const count = this.#radii.length;
    const paying = Math.floor((count * microseconds) / (repeated ? WORK_TO_WAKE : WORK_TO_START));
    const threads = Math.max(1, Math.min(Math.floor(this.#options.threads ?? 1), paying));
    const layout = new Layout();
    const fields = new Uint32Array(header.SKIN / 4);
    const reserve = (field: number, bytes: number) => (fields[field / 4] = layout.reserve(bytes));
    fields[header.COUNT / 4] = count;
    fields[header.CAPACITY / 4] = this.#capacity;
    const scratch = (fields[header.SCRATCH_BYTES / 4] = this.#capacity * (4 + bytesPerNeighbour));
    reserve(header.SCRATCH, threads * scratch);
    reserve(header.POSITIONS, 24 * count);
    reserve(header.RADII, 8 * count);
    reserve(header.BALLS, 4 * count);
    reserve(header.ROWS, 32 * count);
    reserve(header.ANCHORS, 16 * (count + 4));
    reserve(header.CELLS, 4 * count);
    reserve(header.STARTS, 4 * (header.CELLS_PER_BALL * count + header.MOST_GRIDS * (header.SPARE_CELLS + 1)));
    reserve(header.GRIDS, header.MOST_GRIDS * header.GRID_BYTES);
    if (repeated && count <= MOST_LISTS) reserve(header.LISTS, header.LIST_BYTES * count);
    inputs.forEach((array, k) => array && reserve(header.INPUTS + 4 * k, array.byteLength));
    outputs.forEach((array, k) => reserve(header.OUTPUTS + 4 * k, array.byteLength));

    const spare = threads === 1 && layout.bytes <= SPARE_BYTES ? spares.get(binaries) : undefined;
    if (spare) spares.delete(binaries);
    const bytes = Math.max(SPARE_BYTES, layout.bytes);
    const team: BallTeam = spare ?? createTeamSync(binaries, { bytes, threads, chunksPerThread: 32 });
    const doubles = (field: number, length: number) => new Float64Array(team.buffer, fields[field / 4], length);
    this.#header = new Uint32Array(team.buffer, 0, fields.length);
    this.#header.set(fields);
    new Float64Array(team.buffer, header.SKIN, 1)[0] = repeated ? SKIN : 0;
    const radii = doubles(header.RADII, count);
    for (let ball = 0; ball < count; ball++) radii[ball] = this.#radii[ball] + probe;
    this.#positions = doubles(header.POSITIONS, 3 * count);
    this.#inputs = inputs.map((array, k) => array && doubles(header.INPUTS + 4 * k, array.length));
    this.#outputs = outputs.map((array, k) => doubles(header.OUTPUTS + 4 * k, array.length));
    if (spare) for (const output of this.#outputs) output.fill(0);
    return (this.#team = team);
  }

  #load(positions: Float64Array): BallTeam {
    const team = this.#team ?? this.#open();
    const { inputs } = this.#options;
    this.#positions.set(positions);
    for (let k = 0; k < inputs.length; k++) this.#inputs[k]?.set(inputs[k] as Float64Array);
    team.run('place', 1, 1, 0, 0);
    return team;
  }

  /** Runs the kernel on some slots. If they are too crowded for its scratch space, makes ready for another try. */
  #visit(team: BallTeam, first: number, count: number): boolean {
    const { name, argument = 0, microseconds } = this.#kernels;
    team.run(name, count, Math.ceil(50 / microseconds), first, argument);
    if (!this.#header[header.OVERFLOW / 4]) return true;
    this.close();
    this.#capacity *= 8;
    return false;
  }

  #unload(): void {
    const { outputs } = this.#options;
    for (let k = 0; k < outputs.length; k++) outputs[k].set(this.#outputs[k]);
  }

  /** Fills the outputs for these positions. After the first call it allocates nothing, unless the balls crowd. */
  run(positions: Float64Array): void {
    const count = this.#radii.length;
    if (positions.length !== 3 * count)
      throw new InputError(`${count} atoms need ${3 * count} coordinates, not ${positions.length}`);
    for (let i = 0; i < positions.length; i++)
      if (!(Math.abs(positions[i]) <= LIMITS.coordinate)) checkAtoms({ positions });
    for (let done = false; !done;) {
      const team = this.#load(positions);
      done = this.#visit(team, 0, this.#header[header.SLOTS / 4]);
    }
    this.#unload();
  }

  /** Fills the outputs once, step by step, and closes. The positions must have been checked. */
  *runOnce(stage: string, positions: Float64Array): Steps<void> {
    try {
      for (let done = false; !done;) {
        const team = this.#load(positions);
        const slots = this.#header[header.SLOTS / 4];
        const crowding = this.#capacity / FIRST_CAPACITY;
        const stride = team.threads * Math.ceil(WORK_PER_STEP / this.#kernels.microseconds / crowding);
        done = true;
        for (let first = 0; done && first < slots; first += stride) {
          yield { stage, fraction: first / slots };
          done = this.#visit(team, first, Math.min(stride, slots - first));
        }
      }
      this.#unload();
    } finally {
      this.close();
    }
  }

  /** Ends the threads and lets go of the memory. A later run starts afresh. */
  close(): void {
    const team = this.#team;
    if (team?.threads === 1 && team.buffer.byteLength === SPARE_BYTES) spares.set(this.#kernels.binaries, team);
    team?.close();
    this.#team = undefined;
    this.#positions = new Float64Array(0);
    this.#header = new Uint32Array(0);
    this.#inputs = this.#outputs = [];
  }
}
