// Files of JSON Lines, in memory that does not grow with their length.
import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writing } from './system-errors';

export interface Line {
  /** Without its end. */
  readonly text: string;
  /** Where it starts in the file, and where the next one does. */
  readonly start: number;
  readonly end: number;
  /** False for a last line that has no end. */
  readonly ended: boolean;
}

const CHUNK = 1 << 16;

export function* linesOf(file: number, from = 0, to = Infinity): Generator<Line> {
  let [start, position] = [from, from];
  let held: Buffer[] = [];
  for (;;) {
    const buffer = Buffer.allocUnsafe(CHUNK);
    const chunk = buffer.subarray(0, readSync(file, buffer, 0, Math.min(CHUNK, to - position), position));
    if (chunk.length === 0) break;
    let at = 0;
    for (let stop; (stop = chunk.indexOf(10, at)) >= 0; at = stop + 1) {
      const last = chunk.subarray(at, stop);
      const end = position + stop + 1;
      yield { text: (held.length > 0 ? Buffer.concat([...held, last]) : last).toString(), start, end, ended: true };
      [start, held] = [end, []];
    }
    held.push(chunk.subarray(at));
    position += chunk.length;
  }
  if (position > start) yield { text: Buffer.concat(held).toString(), start, end: position, ended: false };
}

/** The value on each line. */
export function* valuesOf<Value>(file: number, from?: number, to?: number): Generator<Value> {
  for (const { text } of linesOf(file, from, to)) yield JSON.parse(text);
}

/** A list of values on the disk. */
export class Spool<Value> {
  readonly #file: number;
  readonly #path: string;
  #pending = '';
  count = 0;

  /** Without a path it has no name, and so leaves nothing behind however the process ends. */
  constructor(path?: string) {
    this.#path = path ?? join(tmpdir(), `solvkit-${randomUUID()}`);
    this.#file = writing(this.#path, () => openSync(this.#path, path ? 'w+' : 'wx+'));
    if (!path) unlinkSync(this.#path);
  }

  add(value: Value): void {
    this.count++;
    if ((this.#pending += `${JSON.stringify(value)}\n`).length > CHUNK) this.#flush();
  }

  #flush(): void {
    writing(this.#path, () => writeFileSync(this.#file, this.#pending));
    this.#pending = '';
  }

  /** Puts it on the disk, and gives where each of `parts` even stretches starts, and where the last ends. */
  divide(parts: number): number[] {
    this.#flush();
    writing(this.#path, () => fsyncSync(this.#file));
    const starts = [0];
    let seen = 0;
    for (const { end } of linesOf(this.#file))
      if (++seen === Math.ceil((starts.length * this.count) / parts)) starts.push(end);
    return starts;
  }

  values(): Generator<Value> {
    this.#flush();
    return valuesOf(this.#file);
  }

  close(): void {
    closeSync(this.#file);
  }
}
