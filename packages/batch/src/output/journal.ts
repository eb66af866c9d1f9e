// The output of a batch. It only ever grows, by whole lines, so a crash can spoil nothing but its last.
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { setImmediate as pause } from 'node:timers/promises';
import { InputError } from '@solvkit/core';
import type { BatchCounts, BatchLine, LineKey, Request } from '../job';
import { writing } from '../system-errors';
import { KeyMarks } from './key-marks';
import { checkSameRequest, recordsOf } from './records';

/** What a worker made of a task: the members of a JSON object, without its braces. */
export interface Outcome extends Pick<BatchLine, 'error' | 'shortfall'> {
  readonly members: string;
}

export const failure = (error: string): Outcome => ({ error, members: `"error":${JSON.stringify(error)}` });

const MARK = { new: 0, written: 1, claimed: 2 };
const FAULTS_KEPT = 5;
const SYNC_MILLISECONDS = 2000;

/** Rewrites an output without its failures, whole or not at all. */
function dropFailures(path: string, request: Request): void {
  const [file, draftPath] = [openSync(path, 'r'), `${path}.draft`];
  const draft = openSync(draftPath, 'w', fstatSync(file).mode);
  try {
    for (const { record, text } of recordsOf(file, path)) {
      checkSameRequest(path, record.request, request);
      if (record.error === undefined) writeFileSync(draft, `${text}\n`);
    }
    fdatasyncSync(draft);
    renameSync(draftPath, path);
  } finally {
    [file, draft].forEach((each) => closeSync(each));
    rmSync(draftPath, { force: true });
  }
}

export class Journal {
  readonly #marks = new KeyMarks();
  readonly #request: string;
  readonly #faults: BatchCounts['faults'][number][] = [];
  readonly #counts = { lines: 0, earlier: 0, failed: 0, short: 0 };
  #size = 0;
  #synced = performance.now();
  repeated = 0;

  private constructor(
    private readonly path: string,
    private readonly file: number,
    request: Request,
  ) {
    this.#request = JSON.stringify(request);
  }

  /** Reads what earlier runs wrote, and refuses a file of other settings before anything in it is changed. */
  static async open(path: string, request: Request, retryFailed = false): Promise<Journal> {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new InputError(`cannot write ${path}: a batch needs a plain file, which it reads again to resume`);
    if (existing && retryFailed) writing(path, () => dropFailures(realpathSync(path), request));
    const file = writing(path, () => openSync(path, 'a+'));
    const journal = new Journal(path, file, request);
    try {
      let ended = true;
      for (const { record, ...line } of recordsOf(file, path)) {
        if (JSON.stringify(record.request) !== journal.#request) checkSameRequest(path, record.request, request);
        journal.#count(record, record);
        [journal.#size, ended] = [line.end, line.ended];
        if (++journal.#counts.earlier % 10_000 === 0) await pause();
      }
      if (journal.#size < fstatSync(file).size) writing(path, () => ftruncateSync(file, journal.#size));
      if (!ended) journal.#write('\n');
      return journal;
    } catch (error) {
      closeSync(file);
      throw error;
    }
  }

  get counts(): BatchCounts {
    return { ...this.#counts, faults: this.#faults };
  }

  #count({ input, frame, part }: LineKey, { error, shortfall }: Omit<Outcome, 'members'>): void {
    this.#marks.raise({ input, frame, part }, MARK.written);
    this.#counts.lines++;
    const message = error ?? shortfall;
    if (message === undefined) return;
    this.#counts[error === undefined ? 'short' : 'failed']++;
    if (this.#faults.length < FAULTS_KEPT) this.#faults.push({ input, frame, part, message });
  }

  #write(text: string): void {
    const bytes = Buffer.from(text);
    writing(this.path, () => {
      try {
        writeFileSync(this.file, bytes);
      } catch (error) {
        ftruncateSync(this.file, this.#size);
        throw error;
      }
      this.#size += bytes.length;
    });
    if (performance.now() > this.#synced + SYNC_MILLISECONDS) this.sync();
  }

  /** Whether a line for this key is still to be made. It says so once only. */
  claim(key: LineKey): boolean {
    const mark = this.#marks.raise(key, MARK.claimed);
    if (mark === MARK.claimed) this.repeated++;
    return mark === MARK.new;
  }

  add({ input, frame, part, index }: LineKey & { index: number }, outcome: Outcome): void {
    const opening = JSON.stringify({ input, frame, part, index }).slice(0, -1);
    this.#write(`${[opening, outcome.members, `"request":${this.#request}`].filter(Boolean).join(',')}}\n`);
    this.#count({ input, frame, part }, outcome);
  }

  /** Copies the lines of another output that this one lacks. */
  merge(path: string): void {
    const file = openSync(path, 'r');
    try {
      for (const { record, text } of recordsOf(file, path)) {
        if (this.#marks.raise(record, MARK.written) !== MARK.new) continue;
        this.#write(`${text}\n`);
        this.#count(record, record);
      }
    } finally {
      closeSync(file);
    }
  }

  sync(): void {
    writing(this.path, () => fdatasyncSync(this.file));
    this.#synced = performance.now();
  }

  close(): void {
    try {
      this.sync();
    } finally {
      closeSync(this.file);
    }
  }
}
