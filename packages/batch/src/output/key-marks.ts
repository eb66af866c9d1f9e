import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import type { LineKey } from '../job';

/** Words of a slot: 96 bits of a key's digest, and its mark. */
const WORDS = 4;

/** A mark above 0 for each line's key, in 21 to 43 bytes a key. Two spellings of one path are one key. */
export class KeyMarks {
  #slots = new Uint32Array(1024 * WORDS);
  #count = 0;

  /** Where these bits are, or would go. */
  #find(a: number, b: number, c: number): number {
    const slots = this.#slots;
    let at = (a * WORDS) % slots.length;
    while (slots[at + 3] > 0 && !(slots[at] === a && slots[at + 1] === b && slots[at + 2] === c))
      at = (at + WORDS) % slots.length;
    return at;
  }

  /** Raises a key's mark to `mark`, and gives what it was. */
  raise({ input, frame, part }: LineKey, mark: number): number {
    const digest = createHash('sha256')
      .update(`${frame} ${part} ${resolve(input)}`)
      .digest();
    const [a, b, c] = [0, 4, 8].map((at) => digest.readUInt32LE(at));
    const at = this.#find(a, b, c);
    const before = this.#slots[at + 3];
    this.#slots.set([a, b, c, Math.max(before, mark)], at);
    if (before === 0 && mark > 0 && ++this.#count * WORDS > 0.75 * this.#slots.length) this.#grow();
    return before;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Uint32Array(2 * old.length);
    for (let at = 0; at < old.length; at += WORDS)
      if (old[at + 3] > 0) this.#slots.set(old.subarray(at, at + WORDS), this.#find(old[at], old[at + 1], old[at + 2]));
  }
}
