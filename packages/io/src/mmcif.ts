// The syntax of CIF 1.1, over bytes: values stay where they are until one is asked for.
import { InputError } from '@solvkit/core';
import { readAtomSite } from './atom-site';
import type { ModelChoice, Rows } from './atom-site';
import type { Lines } from './lines';
import type { ModelReader } from './sites';
import { decode, DOT, parseField, readField, readName, readNumber, SPACE } from './text';
import type { Field } from './text';

const [DOUBLE_QUOTE, HASH, QUOTE, SEMICOLON, QUESTION, UNDERSCORE] = [34, 35, 39, 59, 63, 95];

/** A cursor over values, tags and keywords. */
class Tokens {
  start = 0;
  end = 0;
  /** Not a value: a tag, `loop_` or `data_…`. */
  reserved = false;
  /** Where the search for the next token starts, if that is within the current line. */
  at = Infinity;

  constructor(readonly lines: Lines) {}

  advance(): boolean {
    const { lines } = this;
    const { bytes } = lines;
    let { at } = this;
    for (;;) {
      while (at < lines.end && bytes[at] <= SPACE) at++;
      if (at < lines.end && bytes[at] !== HASH) break;
      if (!lines.advance()) return false;
      at = lines.start;
      if (bytes[at] === SEMICOLON) return this.#textField();
    }
    const { end } = lines;
    const first = bytes[at];
    if (first === QUOTE || first === DOUBLE_QUOTE) {
      this.start = ++at;
      while (at < end && !(bytes[at] === first && (at + 1 === end || bytes[at + 1] <= SPACE))) at++;
      if (at === end) throw new InputError('a quote is never closed; is the file cut short?');
      this.end = at++;
      this.reserved = false;
    } else {
      const start = (this.start = at);
      while (at < end && bytes[at] > SPACE) at++;
      this.end = at;
      this.reserved =
        first === UNDERSCORE ||
        (at - start > 4 && bytes[start + 4] === UNDERSCORE && /^(loop_$|data_)/.test(this.keyword()));
    }
    this.at = at;
    return true;
  }

  #textField(): boolean {
    const { lines } = this;
    this.start = lines.start + 1;
    do {
      this.end = lines.end;
      if (!lines.advance()) throw new InputError('a text field is never closed; is the file cut short?');
    } while (!lines.startsWith(';'));
    this.at = lines.start + 1;
    this.reserved = false;
    return true;
  }

  text(): string {
    return decode(this.lines.bytes, this.start, Math.min(this.end, this.start + 1e6));
  }

  keyword(): string {
    return this.text().toLowerCase();
  }

  /** Makes `advance` give the current tag or keyword again. */
  back(): void {
    this.at = this.start;
  }

  /** Reads the tags that follow `loop_`. */
  loopTags(): string[] {
    const tags: string[] = [];
    for (let { next, number } = this.lines; this.advance(); { next, number } = this.lines) {
      if (this.reserved && this.lines.bytes[this.start] === UNDERSCORE) {
        tags.push(this.keyword());
        continue;
      }
      // The first value may be quoted or run over lines, so go back to the end of the last tag's line if it did.
      const opening = this.lines.bytes[this.start - 1];
      if (this.lines.number === number) this.at = this.start - (opening > SPACE ? 1 : 0);
      else [this.lines.next, this.lines.number, this.at] = [next, number, Infinity];
      break;
    }
    return tags;
  }
}

/** The rows of a loop. */
class LoopRows implements Rows {
  readonly #bounds: Int32Array;
  /** Where the lines stood before the current row. */
  #next = 0;
  #number = 0;
  #ended = false;

  constructor(
    readonly tokens: Tokens,
    readonly columns: readonly string[],
  ) {
    this.#bounds = new Int32Array(2 * columns.length);
  }

  /** Nearly every row is one line of bare values, and this loop takes those. */
  #plainLine(): boolean {
    const { lines } = this.tokens;
    if (!lines.advance()) return false;
    const { bytes, end } = lines;
    const bounds = this.#bounds;
    let at = lines.start;
    let k = 0;
    while (at < end && k < bounds.length) {
      const first = bytes[at];
      if (first === HASH || first === QUOTE || first === SEMICOLON || first === UNDERSCORE) break;
      if (first > SPACE) {
        const start = at;
        do at++;
        while (at < end && bytes[at] > SPACE);
        const quoted = first === DOUBLE_QUOTE ? 1 : 0;
        if (quoted && (at - start < 2 || bytes[at - 1] !== DOUBLE_QUOTE)) break;
        bounds[k++] = start + quoted;
        bounds[k++] = at - quoted;
      }
      at++;
    }
    while (at < end && bytes[at] <= SPACE) at++;
    if (k === bounds.length && at >= end) return true;
    lines.back();
    return false;
  }

  advance(): boolean {
    const { tokens, columns } = this;
    const { lines } = tokens;
    if (this.#ended) return false;
    this.#next = lines.next;
    this.#number = lines.number;
    while (tokens.at < lines.end && lines.bytes[tokens.at] <= SPACE) tokens.at++;
    if (tokens.at >= lines.end) {
      tokens.at = Infinity;
      if (columns.length > 3 && this.#plainLine()) return true;
    } else this.#next = -1;
    for (let k = 0; k < columns.length; k++) {
      const found = tokens.advance();
      if (!found || tokens.reserved) {
        if (k > 0)
          throw new InputError(`the table ends after ${k} of a row's ${columns.length} values; is the file cut short?`);
        if (found) tokens.back();
        this.#ended = true;
        return false;
      }
      this.#bounds[2 * k] = tokens.start;
      this.#bounds[2 * k + 1] = tokens.end;
    }
    return true;
  }

  back(): void {
    if (this.#next < 0) throw new InputError('a model starts in the middle of a line');
    Object.assign(this.tokens.lines, { next: this.#next, number: this.#number });
    this.tokens.at = Infinity;
  }

  #absent(column: number): boolean {
    if (column < 0) return true;
    const start = this.#bounds[2 * column];
    const first = this.tokens.lines.bytes[start];
    return (first === DOT || first === QUESTION) && this.#bounds[2 * column + 1] === start + 1;
  }

  text(column: number): string {
    return this.#absent(column)
      ? ''
      : readName(this.tokens.lines.bytes, this.#bounds[2 * column], this.#bounds[2 * column + 1]);
  }

  number(column: number): number {
    return this.#absent(column)
      ? NaN
      : readNumber(this.tokens.lines.bytes, this.#bounds[2 * column], this.#bounds[2 * column + 1]);
  }

  field(field: Field, column: number): number {
    return readField(field, this.tokens.lines.bytes, this.#bounds[2 * column], this.#bounds[2 * column + 1]);
  }
}

const columnOf = (tag: string) => tag.slice(tag.indexOf('.') + 1);

/** Moves to the first row of a category's loop, and gives its columns. Items outside a loop go into `single`. */
function findLoop(tokens: Tokens, category: string, single: Record<string, string>): string[] | undefined {
  const prefix = `_${category}.`;
  while (tokens.advance()) {
    if (!tokens.reserved) continue;
    const word = tokens.keyword();
    if (word === 'loop_') {
      const tags = tokens.loopTags();
      if (tags[0]?.startsWith(prefix)) return tags.map(columnOf);
    } else if (word.startsWith(prefix) && tokens.advance()) single[columnOf(word)] = tokens.text();
  }
  return undefined;
}

/** The rows of a small table, by column name in lower case. */
export function readCifTable(lines: Lines, category: string): Record<string, string>[] {
  const [tokens, single] = [new Tokens(lines), {}];
  const columns = findLoop(tokens, category, single);
  if (!columns) return Object.keys(single).length > 0 ? [single] : [];
  const table = [];
  for (const rows = new LoopRows(tokens, columns); rows.advance();)
    table.push(Object.fromEntries(columns.map((name, column) => [name, rows.text(column)])));
  return table;
}

/** The models in the first atom_site table. */
export function mmcifModels(lines: Lines, choice: ModelChoice, withSubchains: boolean): ModelReader {
  let columns: string[] | undefined;
  let ended = false;
  return () => {
    if (ended) return undefined;
    const [tokens, single] = [new Tokens(lines), {} as Record<string, string>];
    const found = columns ?? findLoop(tokens, 'atom_site', single);
    const rows = found ? new LoopRows(tokens, found) : singleRow(single);
    const records = readAtomSite(rows, choice, withSubchains);
    columns = found;
    ended = choice !== 'next' || !records?.moreModels;
    return records;
  };
}

/** A table of one atom may be written as items, with no loop. */
function singleRow(items: Record<string, string>): Rows {
  const values = Object.values(items).map((value) => (/^[.?]$/.test(value) ? '' : value));
  if (values.length === 0) throw new InputError('there is no atom_site table');
  let row = 0;
  const text = (column: number) => values[column] ?? '';
  return {
    columns: Object.keys(items),
    advance: () => row++ === 0,
    back() {},
    text,
    number: (column) => parseFloat(text(column)),
    field: (field, column) => parseField(field, text(column)),
  };
}
