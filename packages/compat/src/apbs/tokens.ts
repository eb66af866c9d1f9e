import { InputError, parseOption } from '@solvkit/core';
import type { NumberOption } from '@solvkit/core';

/** A deck as a stream of words. Comments run from # to the line's end, and quotes hold a name with spaces together. */
export class Tokens {
  readonly #words: { text: string; line: number }[];
  readonly #name: string;
  #at = 0;

  constructor(text: string, name: string) {
    this.#name = name;
    this.#words = text
      .split(/\r\n|\r|\n/)
      .flatMap((content, index) =>
        [...content.matchAll(/"([^"]*)"|#.*|[^\s#]+/g)]
          .filter(([word]) => !word.startsWith('#'))
          .map(([word, quoted]) => ({ text: quoted ?? word, line: index + 1 })),
      );
  }

  /** The file and line of the last word that was taken. */
  get place(): string {
    return `${this.#name}, line ${this.#words[this.#at - 1]?.line ?? 1}`;
  }

  fault(message: string): InputError {
    return new InputError(`${this.place}: ${message}`);
  }

  /** The next word in lower case, without taking it. */
  peek(): string | undefined {
    return this.#words[this.#at]?.text.toLowerCase();
  }

  /** The next word as it is written. `what` says what is missing if there is none. */
  text(what: string): string {
    if (this.#at === this.#words.length) throw this.fault(`the deck ends where ${what} should be`);
    return this.#words[this.#at++].text;
  }

  word(what: string): string {
    return this.text(what).toLowerCase();
  }

  /** Takes the next word if it is this one. */
  accept(word: string): boolean {
    const found = this.peek() === word;
    if (found) this.#at++;
    return found;
  }

  number(keyword: string, range: Partial<Omit<NumberOption, 'help'>>): number {
    const text = this.text(`the value of ${keyword}`);
    return parseOption({ type: 'number', ...range, help: '' }, text, `${this.place}: ${keyword}`) as number;
  }

  triple(keyword: string, range: Partial<Omit<NumberOption, 'help'>>): number[] {
    return [0, 1, 2].map(() => this.number(keyword, range));
  }

  /** Passes over the rest of a section, and its `end`. */
  skipSection(): void {
    while (this.word('"end"') !== 'end');
  }
}

/** A word from a deck as a message should show it. */
export const brief = (word: string): string => (word.length > 40 ? `${word.slice(0, 39)}…` : word);
