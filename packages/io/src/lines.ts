import { decode, readField, readName, SPACE } from './text';
import type { Field } from './text';

/** Thrown when a reader runs off the part of a stream that has arrived. The caller adds more and reads again. */
export class NeedMore extends Error {}

const [FEED, RETURN] = [10, 13];
const MOST_WORDS = 32;

/** The longest line that is ever turned into text. */
const MOST_TEXT = 1e5;

/** A cursor over the lines of UTF-8 text, with any of the three line ends. */
export class Lines {
  /** The current line, without its end. */
  start = 0;
  end = 0;
  /** Where the next line starts. */
  next = 0;
  /** Of the current line, from 1. */
  number = 0;
  /** Start and end of each word that `split` found. */
  readonly words = new Int32Array(2 * MOST_WORDS);
  readonly ending: number;

  /** @param complete whether the text ends where `bytes` do */
  constructor(
    public bytes: Uint8Array,
    public complete = true,
  ) {
    this.ending = bytes.includes(FEED) || !bytes.includes(RETURN) ? FEED : RETURN;
  }

  /** Moves to the next line, if there is one. */
  advance(): boolean {
    const { bytes, next } = this;
    let end = bytes.indexOf(this.ending, next);
    if (end < 0) {
      if (!this.complete) throw new NeedMore();
      if (next >= bytes.length) return false;
      end = bytes.length;
    }
    this.start = next;
    this.next = end + 1;
    while (end > next && bytes[end - 1] === RETURN) end--;
    this.end = end;
    this.number++;
    return true;
  }

  /** Makes `advance` give the current line again. */
  back(): void {
    this.next = this.start;
    this.number--;
  }

  /** Looks ahead by `read`, and returns to where it was. */
  peek<Seen>(read: () => Seen): Seen {
    const { next, number } = this;
    try {
      return read();
    } finally {
      this.next = next;
      this.number = number;
    }
  }

  /** Whether only white space is left. */
  exhausted(): boolean {
    return this.peek(() => {
      while (this.advance()) if (this.split() > 0) return false;
      return true;
    });
  }

  text(): string {
    return decode(this.bytes, this.start, Math.min(this.end, this.start + MOST_TEXT));
  }

  startsWith(prefix: string): boolean {
    const { bytes, start } = this;
    if (this.end - start < prefix.length) return false;
    for (let k = 0; k < prefix.length; k++) if (bytes[start + k] !== prefix.charCodeAt(k)) return false;
    return true;
  }

  /** Finds the line's words, and counts them. */
  split(): number {
    const { bytes, end, words } = this;
    let count = 0;
    for (let at = this.start; count < MOST_WORDS; count++) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at === end) break;
      words[2 * count] = at;
      while (at < end && bytes[at] > SPACE) at++;
      words[2 * count + 1] = at;
    }
    return count;
  }

  word(index: number): string {
    const start = this.words[2 * index];
    return readName(this.bytes, start, Math.min(this.words[2 * index + 1], start + MOST_TEXT));
  }

  field(field: Field, index: number): number {
    return readField(field, this.bytes, this.words[2 * index], this.words[2 * index + 1]);
  }

  /** The text in the columns from `first` to `last`, which count from 1. */
  column(first: number, last: number): string {
    return readName(this.bytes, this.start + first - 1, Math.min(this.end, this.start + last));
  }
}
