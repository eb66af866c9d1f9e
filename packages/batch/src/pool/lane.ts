// One worker at a time. It is a process and not a thread, so that nothing it does can end the run.
import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { CancelledError, ComputationError, InputError } from '@solvkit/core';
import type { Task } from '../job';
import { failure } from '../output/journal';
import type { Outcome } from '../output/journal';
import type { MemoryGate } from './memory-gate';
import { WORKER_ROLE } from './messages';
import type { FromWorker, ToWorker, WorkerJob } from './messages';

type Event = FromWorker | { readonly died: string } | { readonly late: true };

/** The longest wait that a timer can hold, in ms. */
const LONGEST_TIMER = 2 ** 31 - 1;

function causeOfDeath(code: number | null, signal: string | null, lastWords: string): string {
  if (/out of memory|allocation failed/i.test(lastWords)) return 'ran out of memory';
  if (signal) return `was ended by ${signal}${signal === 'SIGKILL' ? ', perhaps for lack of memory' : ''}`;
  const error = /^\w*Error\b.*/m.exec(lastWords)?.[0];
  return `ended with status ${code}${error ? ` (${error})` : ''}`;
}

class WorkerProcess {
  readonly #child: ChildProcess;
  #listener?: (event: Event) => void;
  died?: string;

  constructor(path: string) {
    this.#child = fork(path, [WORKER_ROLE], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      execArgv: [],
    });
    let lastWords = '';
    const die = (cause: string) => this.#listener?.({ died: (this.died ??= cause) });
    this.#child.stderr?.on('data', (text) => (lastWords = (lastWords + text).slice(-8000)));
    this.#child
      .on('message', (message: FromWorker) => this.#listener?.(message))
      .on('error', ({ message }) => die(`could not be started (${message})`))
      .on('close', (code, signal) => die(causeOfDeath(code, signal, lastWords)));
  }

  /** Sends a message, and gives what happens next. */
  ask(message: ToWorker, milliseconds = Infinity): Promise<Event> {
    return new Promise((resolve) => {
      if (this.died) return resolve({ died: this.died });
      const timer = milliseconds < LONGEST_TIMER ? setTimeout(resolve, milliseconds, { late: true }) : undefined;
      this.#listener = (event) => {
        clearTimeout(timer);
        resolve(event);
      };
      // If the message cannot go, the process has ended, and that is what is reported.
      this.#child.send(message, () => {});
    });
  }

  end(): void {
    this.#child.kill('SIGKILL');
  }
}

export interface LaneLimits {
  readonly gate: MemoryGate;
  /** For each task, not counting its wait for memory. */
  readonly seconds: number;
  /** A worker that holds more than this between tasks is replaced, since WebAssembly gives no memory back. */
  readonly residentBytes: number;
}

export class Lane {
  #worker?: WorkerProcess;
  #closed = false;

  constructor(
    private readonly job: WorkerJob,
    private readonly limits: LaneLimits,
  ) {}

  async #start(): Promise<WorkerProcess> {
    for (let tries = 1; !this.#closed; tries++) {
      if (this.#worker && !this.#worker.died) return this.#worker;
      this.#worker = new WorkerProcess(this.job.worker);
      const event = await this.#worker.ask({ job: this.job });
      if ('ready' in event && event.error) throw new InputError(event.error);
      if ('died' in event && tries === 3) throw new ComputationError(`the worker ${this.job.worker} ${event.died}`);
    }
    throw new CancelledError();
  }

  #retire(): void {
    this.#worker?.end();
    this.#worker = undefined;
  }

  /** The outcome, or how the worker died. */
  async #attempt(task: Task, alone: boolean): Promise<Outcome | string> {
    const { gate, seconds, residentBytes } = this.limits;
    let release = alone ? await gate.take(Infinity) : undefined;
    try {
      const worker = await this.#start();
      for (let message: ToWorker = { task }, left = 1000 * seconds; ; message = { granted: true }) {
        const asked = performance.now();
        const event: Event = await worker.ask(message, Math.max(0, left));
        left -= performance.now() - asked;
        if (this.#closed) throw new CancelledError();
        if ('died' in event) return event.died;
        if ('late' in event || ('outcome' in event && event.residentBytes > residentBytes)) this.#retire();
        if ('late' in event) return failure(`${task.input}: it took longer than the time-out of ${seconds} s`);
        if ('outcome' in event) return event.outcome;
        if (alone || !('reserve' in event)) continue;
        // Nobody waits while holding memory, so no two can wait for each other.
        release?.();
        release = await gate.take(event.reserve);
      }
    } finally {
      release?.();
    }
  }

  /** A worker may die of what its neighbours did, so its task is tried once more, with all the memory to itself. */
  async run(task: Task): Promise<Outcome> {
    const first = await this.#attempt(task, false);
    const last = typeof first === 'string' ? await this.#attempt(task, true) : first;
    return typeof last === 'string' ? failure(`${task.input}: its worker crashed twice, and last ${last}`) : last;
  }

  close(): void {
    this.#closed = true;
    this.#retire();
  }
}
