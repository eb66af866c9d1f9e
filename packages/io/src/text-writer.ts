import { DOT, MINUS, SPACE } from './text';

const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

/** Builds UTF-8 text without a string for each number. */
export class TextWriter {
  #bytes: Uint8Array;
  #length = 0;

  constructor(capacity = 0) {
    this.#bytes = new Uint8Array(capacity + 1024);
  }

  #reserve(more: number): Uint8Array {
    if (this.#length + more > this.#bytes.length) {
      const grown = new Uint8Array(2 * (this.#length + more));
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    return this.#bytes;
  }

  /** @param width to pad to: on the left if positive, and on the right if negative */
  text(text: string, width = 0): this {
    const bytes = this.#reserve(3 * text.length + Math.abs(width));
    let at = this.#length;
    for (let k = text.length; k < width; k++) bytes[at++] = SPACE;
    for (let k = 0; k < text.length; k++) {
      const code = text.charCodeAt(k);
      if (code > 127) {
        at += new TextEncoder().encodeInto(text.slice(k), bytes.subarray(at)).written;
        break;
      }
      bytes[at++] = code;
    }
    for (let k = text.length; k < -width; k++) bytes[at++] = SPACE;
    this.#length = at;
    return this;
  }

  /** A number with up to six decimals, padded on the left. Never a negative zero. */
  fixed(value: number, decimals: number, width = 0): this {
    const scaled = Math.round(Math.abs(value) * POWERS[decimals]);
    if (!(scaled < 2 ** 31)) return this.text(value.toFixed(decimals), width);
    let digits = decimals + 1;
    for (let rest = (scaled / POWERS[decimals]) | 0; rest >= 10; rest = (rest / 10) | 0) digits++;
    const negative = value < 0 && scaled > 0;
    const size = Math.max(width, digits + (decimals > 0 ? 1 : 0) + (negative ? 1 : 0));
    const bytes = this.#reserve(size);
    let at = this.#length + size;
    for (let k = 0, rest = scaled | 0; k < digits; k++, rest = (rest / 10) | 0) {
      if (k === decimals && k > 0) bytes[--at] = DOT;
      bytes[--at] = 48 + (rest % 10);
    }
    if (negative) bytes[--at] = MINUS;
    while (at > this.#length) bytes[--at] = SPACE;
    this.#length += size;
    return this;
  }

  bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }
}
