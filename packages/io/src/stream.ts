import { concatenate, gunzip, isGzip, MOST_INPUT_BYTES, tooLarge } from './bytes';

/** A file's bytes: all at once, or in pieces as a Node stream gives them. */
export type Pieces = Uint8Array | AsyncIterable<Uint8Array>;

/** A window that slides over a stream. */
export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  /** Whether the stream ends where `bytes` do. */
  complete = false;

  private constructor(private readonly pieces: AsyncGenerator<Uint8Array>) {}

  /** Unpacks gzip on the way. */
  static async open(source: Pieces): Promise<Window> {
    async function* all() {
      yield* source instanceof Uint8Array ? [source] : source;
    }
    const window = new Window(all());
    await window.fill(16);
    if (!isGzip(window.bytes)) return window;
    async function* packed() {
      yield window.bytes;
      yield* window.pieces;
    }
    const unpacked = new Window(gunzip(packed()));
    await unpacked.fill(16);
    return unpacked;
  }

  /** Reads on until the window has `length` bytes, and says whether the stream was long enough. */
  async fill(length: number): Promise<boolean> {
    const pieces = [this.bytes];
    for (let size = this.bytes.length; size < length && !this.complete;) {
      const piece = await this.pieces.next();
      if (piece.done) this.complete = true;
      else if ((size += piece.value.length) > MOST_INPUT_BYTES) throw tooLarge('one frame');
      else pieces.push(piece.value);
    }
    if (pieces.length > 1) this.bytes = concatenate(pieces);
    return this.bytes.length >= length;
  }

  drop(length: number): void {
    this.bytes = this.bytes.subarray(length);
  }

  async close(): Promise<void> {
    await this.pieces.return(undefined);
  }
}
