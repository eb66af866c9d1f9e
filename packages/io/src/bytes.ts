import { InputError } from '@solvkit/core';

/** The longest text that JavaScript engines can hold, near enough. */
export const MOST_INPUT_BYTES = 500e6;

const tooLarge = (what: string) => new InputError(`${what} is larger than the limit of ${MOST_INPUT_BYTES / 1e6} MB`);

/** The bytes, unpacked if they are gzipped. */
export async function unpack(bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes.length > MOST_INPUT_BYTES) throw tooLarge('the file');
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const reader = new Blob([bytes as BlobPart]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    for (let piece; size <= MOST_INPUT_BYTES && !(piece = await reader.read()).done; size += piece.value.length)
      pieces.push(piece.value);
  } catch (cause) {
    throw new InputError('the gzip data are damaged or cut short', { cause });
  }
  if (size > MOST_INPUT_BYTES) {
    await reader.cancel();
    throw tooLarge('unpacked, the file');
  }
  const whole = new Uint8Array(size);
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

/** UTF-8, or UTF-16 if a byte order mark says so. The mark itself is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8').decode(bytes);
}
