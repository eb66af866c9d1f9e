import { InputError } from '@solvkit/core';

/** By the first byte from 0xc0: the bytes that a number takes, or that give the length of a text, list or map. */
// prettier-ignore
const WIDTHS = [
  0, NaN, 0, 0, 1, 2, 4, NaN, NaN, NaN, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, NaN, NaN, NaN, NaN, NaN, 1, 2, 4, 2, 4, 2, 4,
];

/** Refuses MessagePack whose lengths run past its end. A decoder that trusts them can take for ever. */
export function checkMessagePack(bytes: Uint8Array): void {
  for (let at = 0, pending = 1; pending > 0; pending--) {
    const type = bytes[at++];
    if (type >= 0x80 && type < 0xa0) pending += (type < 0x90 ? 2 : 1) * (type & 15);
    else if (type >= 0xa0 && type < 0xc0) at += type & 31;
    else if (type >= 0xc0 && type < 0xe0) {
      const width = WIDTHS[type - 0xc0];
      const length = bytes.subarray(at, at + width).reduce((value, byte) => 256 * value + byte, 0);
      at += width;
      if (type >= 0xdc) pending += (type >= 0xde ? 2 : 1) * length;
      else if (type >= 0xd9 || type <= 0xc6) at += length;
    }
    if (!(at + pending - 1 <= bytes.length))
      throw new InputError('this starts as BinaryCIF does, but is damaged or cut short');
  }
}
