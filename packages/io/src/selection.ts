import { InputError, residueStarts } from '@solvkit/core';
import type { Atoms } from '@solvkit/core';
import { CLASSES, PROPERTIES, SYNONYMS } from './selectors';
import { isNumber } from './text';
import { within } from './within';

/** How deep a selection may nest, and how many words it may have. */
export const SELECTION_LIMITS = { depth: 100, words: 10_000 } as const;

/** 1 for each atom selected. */
type Mask = Uint8Array;

/** Evaluates as it parses, by recursive descent. From loosest to tightest: byres, within, or, and, not. */
class Selector {
  readonly #words: RegExpMatchArray[];
  #at = 0;
  #depth = 0;

  constructor(
    readonly atoms: Atoms,
    text: string,
  ) {
    if (text.length > 100 * SELECTION_LIMITS.words) throw new InputError('it is too long');
    this.#words = [...text.matchAll(/"[^"]*"|''|[()&|!+,]|[^\s()&|!+,]+/g)];
    if (this.#words.length > SELECTION_LIMITS.words)
      throw new InputError(`it has more words than the limit of ${SELECTION_LIMITS.words}`);
  }

  whole(): Mask {
    const mask = this.#near();
    if (this.#at < this.#words.length) throw this.#expected('"and", "or" or the end');
    return mask;
  }

  #keyword(): string {
    const word = this.#words[this.#at]?.[0].toLowerCase() ?? '';
    return SYNONYMS.get(word) ?? word;
  }

  #take(keyword: string): boolean {
    return this.#keyword() === keyword && ++this.#at > 0;
  }

  #expected(what: string): InputError {
    const word = this.#words[this.#at];
    const found = word ? `${JSON.stringify(word[0].slice(0, 30))} at character ${(word.index ?? 0) + 1}` : 'the end';
    return new InputError(`expected ${what}, but found ${found}`);
  }

  readonly #labels = () => {
    if (!this.atoms.labels) throw new InputError('these atoms have no names; select them by index');
    return this.atoms.labels;
  };

  #nested(parse: () => Mask): Mask {
    if (++this.#depth > SELECTION_LIMITS.depth)
      throw new InputError(`it nests deeper than the limit of ${SELECTION_LIMITS.depth}`);
    const mask = parse();
    this.#depth--;
    return mask;
  }

  #distance(): number {
    if (!isNumber(this.#keyword()) || Number(this.#keyword()) < 0) throw this.#expected('a distance in Å');
    return Number(this.#words[this.#at++][0]);
  }

  /** What follows "within": a distance, "of" and a selection. */
  #reach(operand: () => Mask): Mask {
    const distance = this.#distance();
    if (!this.#take('of')) throw this.#expected('"of"');
    return within(this.atoms.positions, this.#nested(operand), distance);
  }

  #near(): Mask {
    for (let mask = this.#or(); ;) {
      const before = mask;
      if (this.#take('within')) mask = this.#reach(() => this.#or()).map((flag, i) => flag & before[i]);
      else if (this.#take('around'))
        mask = within(this.atoms.positions, mask, this.#distance()).map((flag, i) => flag ^ before[i]);
      else return mask;
    }
  }

  #or(): Mask {
    const mask = this.#and();
    while (this.#take('or')) this.#and().forEach((flag, i) => (mask[i] |= flag));
    return mask;
  }

  #and(): Mask {
    const mask = this.#term();
    while (this.#take('and')) this.#term().forEach((flag, i) => (mask[i] &= flag));
    return mask;
  }

  #term(): Mask {
    if (this.#take('not')) return this.#nested(() => this.#term()).map((flag) => 1 - flag);
    if (this.#take('within')) return this.#reach(() => this.#term());
    if (this.#take('byres')) return this.#wholeResidues(this.#nested(() => this.#near()));
    if (this.#take('(')) {
      const mask = this.#nested(() => this.#near());
      if (!this.#take(')')) throw this.#expected('")"');
      return mask;
    }
    const [property, group] = [PROPERTIES.get(this.#keyword()), CLASSES.get(this.#keyword())];
    if (!property && !group) throw this.#expected(`one of ${[...PROPERTIES.keys(), ...CLASSES.keys()].join(', ')}`);
    this.#at++;
    const test = property?.(this.#labels, this.#list()) ?? group?.(this.#labels);
    return new Uint8Array(this.atoms.positions.length / 3).map((_, atom) => Number(test?.(atom)));
  }

  #list(): string[] {
    const items: string[] = [];
    do {
      const word = this.#words[this.#at]?.[0];
      if (word === undefined || /^([()&|!+,]|and|or|not)$/.test(word)) throw this.#expected('a name or a number');
      items.push(word.replace(/^"(.*)"$|^''$/s, '$1'));
      this.#at++;
    } while (this.#take('+') || this.#take(','));
    return items;
  }

  #wholeResidues(mask: Mask): Mask {
    const starts = residueStarts(this.#labels());
    for (let r = 0; r + 1 < starts.length; r++)
      if (mask.subarray(starts[r], starts[r + 1]).includes(1)) mask.fill(1, starts[r], starts[r + 1]);
    return mask;
  }
}

/**
 * The indices, from 0 and in order, of the atoms that a selection in the manner of PyMOL names, such as
 * `chain A and resn ALA+ARG and not name CA`. There may be none. Throws an `InputError` that says where it is wrong.
 */
export function selectAtoms(atoms: Atoms, selection: string): Int32Array {
  try {
    const mask = new Selector(atoms, selection).whole();
    return new Int32Array(mask.length).map((_, atom) => atom).filter((atom) => mask[atom] === 1);
  } catch (error) {
    const shown = JSON.stringify(selection.length > 80 ? `${selection.slice(0, 79)}…` : selection);
    throw error instanceof InputError ? new InputError(`in the selection ${shown}: ${error.message}`) : error;
  }
}
