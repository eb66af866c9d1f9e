import { ComputationError } from '@solvkit/core';
import { availableThreads, MAY_SLEEP, startHelper } from './platform';
import {
  ARGUMENTS,
  CHUNKS,
  COUNT,
  FAILED,
  HELPED,
  KERNEL,
  MOST_ARGUMENTS,
  SLOTS,
  SPINS,
  UNCLAIMED,
  UNFINISHED,
} from './protocol';

/**
 * Works on the items from `begin` up to `end`. Its other arguments are numbers and byte addresses. What it does with
 * an item must not depend on the range, so that the result is the same on any number of threads. A module that needs
 * scratch space for each thread exports a mutable global `thread`, which is set to 1, 2, … on the other threads.
 */
export type Kernel = (begin: number, end: number, ...args: number[]) => void;

export type Kernels<Self> = { [Name in keyof Self]: Kernel };

export interface KernelSource<K extends Kernels<K>> {
  /** The WebAssembly module in base64, compiled for shared and for unshared memory, which it imports as env.memory. */
  readonly binaries: { readonly shared: string; readonly unshared: string };
  /** The same kernels in plain TypeScript: their specification, and the fallback where SIMD is missing. */
  plain(buffer: ArrayBufferLike): K;
}

export interface TeamOptions {
  readonly bytes: number;
  /** The most threads to use, the caller's among them. */
  readonly threads?: number;
  /** Into how many chunks for each thread a job is cut; 4 if unset. Items of uneven cost want more. */
  readonly chunksPerThread?: number;
  /** Use the plain kernels, on one thread. */
  readonly plain?: boolean;
}

type Rest<F> = F extends (begin: number, end: number, ...args: infer Args) => void ? Args : never;

/** One memory, and threads that run kernels on it. */
export interface Team<K extends Kernels<K>> {
  readonly buffer: ArrayBufferLike;
  readonly threads: number;
  /** Whether the kernels are the plain ones. */
  readonly plain: boolean;
  /** How many chunks of work other threads have done so far. */
  readonly helped: number;
  /**
   * Runs a kernel on `count` items, and returns when all are done.
   *
   * @param grain the fewest items that are worth handing to another thread
   */
  run<Name extends keyof K & string>(name: Name, count: number, grain: number, ...args: Rest<K[Name]>): void;
  /**
   * As `run`, but leaves the caller free for work of its own, which must keep away from the kernel's memory until
   * `finish`. The next job finishes this one first.
   */
  post<Name extends keyof K & string>(name: Name, count: number, grain: number, ...args: Rest<K[Name]>): void;
  /** Does what is left of a posted job, and returns when all of it is done. */
  finish(): void;
  /** Ends the other threads. A posted job is left unfinished. */
  close(): void;
}

const PAGE = 65536;
const CHUNKS_PER_THREAD = 4;
const compiled = new Map<string, WebAssembly.Module>();

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return binary;
}

async function compile(base64: string): Promise<WebAssembly.Module | undefined> {
  if (!compiled.has(base64)) {
    const binary = decode(base64);
    if (!WebAssembly.validate(binary)) return undefined;
    compiled.set(base64, await WebAssembly.compile(binary));
  }
  return compiled.get(base64);
}

function compileSync(base64: string): WebAssembly.Module {
  try {
    const module = compiled.get(base64) ?? new WebAssembly.Module(decode(base64));
    compiled.set(base64, module);
    return module;
  } catch (cause) {
    throw new ComputationError('this needs WebAssembly with SIMD, which is missing or forbidden here', { cause });
  }
}

const threadsFor = ({ threads = 1 }: TeamOptions) => (threads >= 2 && availableThreads() > 1 ? Math.floor(threads) : 1);

function allocate(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (cause) {
    throw new ComputationError(`could not get ${(bytes / 1e9).toPrecision(2)} GB of memory`, { cause });
  }
}

/** Takes part in the job that has just been posted, and waits for the chunks that others took. */
function work(state: Int32Array, runChunk: (chunk: number) => void): void {
  for (let unclaimed; (unclaimed = Atomics.load(state, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(state, UNCLAIMED, unclaimed, unclaimed - 1) !== unclaimed) continue;
    try {
      runChunk(unclaimed - 1);
    } catch {
      Atomics.store(state, FAILED, 1);
    }
    Atomics.sub(state, UNFINISHED, 1);
  }
  for (let unfinished, spins = 0; (unfinished = Atomics.load(state, UNFINISHED)) > 0;) {
    if (++spins > SPINS && MAY_SLEEP) Atomics.wait(state, UNFINISHED, unfinished);
  }
}

/** Sets up the memory and the kernels. Other threads start in the background, and join in when they are ready. */
export async function createTeam<K extends Kernels<K>>(
  source: KernelSource<K>,
  options: TeamOptions,
): Promise<Team<K>> {
  const wanted = threadsFor(options);
  const module = options.plain ? undefined : await compile(source.binaries[wanted > 1 ? 'shared' : 'unshared']);
  const threads = module ? wanted : 1;
  const memory = allocate(options.bytes, threads > 1);
  const exports = module
    ? (await WebAssembly.instantiate(module, { env: { memory } })).exports
    : source.plain(memory.buffer);
  return assemble(exports as Record<string, Kernel>, module, memory, threads, options);
}

/** As `createTeam`, for callers that cannot wait. There is no fallback: without WebAssembly's SIMD it throws. */
export function createTeamSync<K extends Kernels<K>>(
  binaries: KernelSource<K>['binaries'],
  options: Omit<TeamOptions, 'plain'>,
): Team<K> {
  const threads = threadsFor(options);
  const module = compileSync(binaries[threads > 1 ? 'shared' : 'unshared']);
  const memory = allocate(options.bytes, threads > 1);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return assemble(exports as Record<string, Kernel>, module, memory, threads, options);
}

function assemble<K extends Kernels<K>>(
  kernels: Record<string, Kernel>,
  module: WebAssembly.Module | undefined,
  memory: WebAssembly.Memory,
  threads: number,
  { chunksPerThread = CHUNKS_PER_THREAD }: TeamOptions,
): Team<K> {
  if (!module || threads === 1) {
    const run: Team<K>['run'] = (name, count, _, ...args) => kernels[name](0, count, ...args);
    const nothing = () => undefined;
    return {
      buffer: memory.buffer,
      threads,
      plain: !module,
      helped: 0,
      run,
      post: run,
      finish: nothing,
      close: nothing,
    };
  }

  const names = Object.keys(kernels);
  const state = new Int32Array(new SharedArrayBuffer(4 * SLOTS));
  const job = new Float64Array(new SharedArrayBuffer(8 * (ARGUMENTS + MOST_ARGUMENTS)));
  for (let thread = 1; thread < threads; thread++) startHelper({ module, memory, names, state, job, thread });
  let posted: number[] | undefined;

  function finish(): void {
    if (!posted) return;
    const [name, args] = [names[job[KERNEL]], posted];
    posted = undefined;
    const edge = (chunk: number) => Math.floor((chunk * job[COUNT]) / job[CHUNKS]);
    work(state, (chunk) => kernels[name](edge(chunk), edge(chunk + 1), ...args));
    if (Atomics.exchange(state, FAILED, 0)) throw new ComputationError(`the kernel ${name} crashed`);
  }

  const post: Team<K>['post'] = (name, count, grain, ...args) => {
    finish();
    const chunks = Math.min(chunksPerThread * threads, Math.floor(count / Math.max(1, grain)));
    if (chunks < 2 || Atomics.load(state, UNCLAIMED) < 0) return kernels[name](0, count, ...args);
    job[KERNEL] = names.indexOf(name);
    job[COUNT] = count;
    job[CHUNKS] = chunks;
    job.set((posted = args), ARGUMENTS);
    Atomics.store(state, UNFINISHED, chunks);
    Atomics.store(state, UNCLAIMED, chunks);
    Atomics.notify(state, UNCLAIMED);
  };

  return {
    buffer: memory.buffer,
    threads,
    plain: false,
    get helped() {
      return Atomics.load(state, HELPED);
    },
    run(name, count, grain, ...args) {
      post(name, count, grain, ...args);
      finish();
    },
    post,
    finish,
    close() {
      posted = undefined;
      Atomics.store(state, UNCLAIMED, -1);
      Atomics.notify(state, UNCLAIMED);
    },
  };
}
