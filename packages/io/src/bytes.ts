import { InputError } from '@solvkit/core';

/** The most of a file, packed or unpacked, that is held at once. */
export const MOST_INPUT_BYTES = 1e9;

export const tooLarge = (what: string): InputError =>
  new InputError(`${what} is larger than the limit of ${MOST_INPUT_BYTES / 1e6} MB`);

const damagedGzip = (cause: unknown): InputError => new InputError('the gzip data are damaged or cut short', { cause });

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

/** Unpacks gzip as it arrives. */
export async function* gunzip(packed: AsyncIterator<Uint8Array> | Iterator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let [pending, wake] = [0, () => {}];
  // Node takes all that is written and unpacks it ahead of the reader, so write only while the reader waits.
  const feed = async () => {
    for (let piece; !(piece = await packed.next()).done;) {
      for (let at = 0; at < piece.value.length; at += 1 << 14) {
        await writer.write(piece.value.slice(at, at + (1 << 14)));
        await new Promise((resume) => setTimeout(resume));
        if (pending === 0) await new Promise<void>((resume) => (wake = resume));
      }
    }
    await writer.close();
  };
  feed().catch((error) => writer.abort(error).catch(() => {}));
  try {
    for (;;) {
      pending++;
      wake();
      const { done, value } = await reader.read();
      pending--;
      if (done) return;
      yield value;
    }
  } catch (cause) {
    throw cause instanceof InputError ? cause : damagedGzip(cause);
  } finally {
    await reader.cancel().catch(() => {});
  }
}

interface NodeProcess {
  getBuiltinModule?(id: 'node:zlib'): { gunzipSync(bytes: Uint8Array, options: object): Uint8Array };
}

/** The bytes, unpacked if they are gzipped. */
export async function unpack(bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes.length > MOST_INPUT_BYTES) throw tooLarge('the file');
  if (!isGzip(bytes)) return bytes;
  // gzip ends with its unpacked size, and packs by at most 1032 to 1. In a file cut short that size is noise.
  const stated = bytes.length < 18 ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  // Node's own zlib is some three times as quick as the streams that browsers share with it.
  const zlib = (globalThis as { process?: NodeProcess }).process?.getBuiltinModule?.('node:zlib');
  if (zlib) {
    const chunkSize = Math.max(1 << 16, Math.min(stated + 1, 20 * bytes.length, MOST_INPUT_BYTES));
    try {
      return zlib.gunzipSync(bytes, { maxOutputLength: MOST_INPUT_BYTES, chunkSize });
    } catch (cause) {
      throw cause instanceof RangeError ? tooLarge('unpacked, the file') : damagedGzip(cause);
    }
  }
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of gunzip([bytes].values())) {
    if ((size += piece.length) > MOST_INPUT_BYTES) throw tooLarge('unpacked, the file');
    pieces.push(piece);
  }
  return concatenate(pieces);
}

/** The encoding that a byte order mark names, if it is not UTF-8. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const mark = (bytes[0] << 8) | bytes[1];
  return mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : undefined;
}

/** UTF-8 without a byte order mark, from that or UTF-16. Never a Node Buffer, whose methods are slower. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  const wide = wideEncoding(bytes);
  if (wide) return new TextEncoder().encode(new TextDecoder(wide).decode(bytes));
  const mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + mark, bytes.length - mark);
}
