import { batch, signal } from '@preact/signals';
import type { Message, Status } from './protocol';
import type { Jobs } from './worker';

export type RequestOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
export type AnswerOf<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** An idle worker keeps its problem and its compiled code for this long, and then gives their memory back. */
const IDLE_MILLISECONDS = 60_000;

/** One kind of job, on a worker of its own. Its signals say how the latest request is getting on. */
export class Task<Name extends keyof Jobs> {
  readonly state = signal<'idle' | 'running' | 'done' | 'failed' | 'cancelled'>('idle');
  /** The answer so far. It outlasts a failure or cancelling. */
  readonly answer = signal<AnswerOf<Name> | undefined>(undefined);
  readonly status = signal<Status | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  #worker?: Worker;
  #idle?: ReturnType<typeof setTimeout>;
  #settle?: (answer?: AnswerOf<Name>) => void;

  constructor(readonly name: Name) {}

  /**
   * Starts the job, in place of any that is running. Gives its answer, or nothing if it fails or is cancelled.
   *
   * @param keep whether the last answer stands until there is a new one
   */
  start(request: RequestOf<Name>, keep = false): Promise<AnswerOf<Name> | undefined> {
    batch(() => {
      this.cancel();
      [this.state.value, this.status.value, this.error.value] = ['running', undefined, undefined];
      if (!keep) this.answer.value = undefined;
    });
    clearTimeout(this.#idle);
    this.#worker ??= this.#spawn();
    this.#worker.postMessage({ name: this.name, request });
    return new Promise((settle) => (this.#settle = settle));
  }

  /** Ends the worker, which stops even work that never pauses, and its helper threads with it. */
  cancel(): void {
    if (this.state.peek() !== 'running') return;
    this.#dismiss();
    this.#end('cancelled');
  }

  /** Cancels, and forgets all that has happened. */
  clear(): void {
    batch(() => {
      this.cancel();
      [this.state.value, this.answer.value, this.error.value] = ['idle', undefined, undefined];
    });
  }

  #spawn(): Worker {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Message<AnswerOf<Name>>>) => batch(() => this.#receive(data));
    worker.onerror = ({ message }) =>
      this.#receive({ error: `the worker stopped: ${message ?? 'its script could not be loaded'}` });
    return worker;
  }

  #receive(message: Message<AnswerOf<Name>>): void {
    if ('status' in message) this.status.value = message.status;
    else if ('error' in message) {
      // A module that failed to load stays failed, so the next try gets a new worker.
      this.#dismiss();
      this.error.value = message.error;
      this.#end('failed');
    } else {
      [this.answer.value, this.status.value] = [message.answer, undefined];
      if (!message.done) return;
      this.#idle = setTimeout(() => this.#dismiss(), IDLE_MILLISECONDS);
      this.#end('done', message.answer);
    }
  }

  #end(state: 'done' | 'failed' | 'cancelled', answer?: AnswerOf<Name>): void {
    this.state.value = state;
    this.#settle?.(answer);
  }

  #dismiss(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
