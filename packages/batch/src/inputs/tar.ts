// Tar archives: POSIX's ustar and pax, and GNU's long names and sizes.
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { InputError } from '@solvkit/core';
import { MOST_INPUT_BYTES } from '@solvkit/io';
import type { Source } from '../job';
import { codeOf } from '../system-errors';

export interface Member {
  readonly name: string;
  readonly source: Source;
  /** How much of the archive's file has been passed. */
  readonly passed: number;
}

/** An archive's bytes, from first to last. */
interface Tape {
  readonly packed: boolean;
  /** Fewer bytes, if it ends. */
  read(count: number): Promise<Buffer> | Buffer;
  /** Whether that many were there. */
  skip(count: number): Promise<boolean> | boolean;
  passed(): number;
  close(): void;
}

const BLOCK = 512;
const MOST_NAME_BYTES = 1 << 20;

function plainTape(file: number, size: number): Tape {
  let position = 0;
  return {
    packed: false,
    read(count) {
      const buffer = Buffer.allocUnsafe(count);
      const length = readSync(file, buffer, 0, count, position);
      position += length;
      return buffer.subarray(0, length);
    },
    skip: (count) => (position += count) <= size,
    passed: () => position,
    close: () => closeSync(file),
  };
}

function packedTape(fd: number): Tape {
  const [stream, gunzip] = [createReadStream('', { fd, start: 0 }), createGunzip({ chunkSize: 1 << 16 })];
  stream.on('error', (error) => gunzip.destroy(error));
  const pieces = stream.pipe(gunzip).iterator();
  let held: Buffer = Buffer.alloc(0);
  async function advance(count: number, kept?: Buffer[]): Promise<boolean> {
    while (count > held.length) {
      kept?.push(held);
      count -= held.length;
      const { done, value } = await pieces.next().catch((cause) => {
        throw codeOf(cause)?.startsWith('Z_') ? new InputError('the gzip data are damaged or cut short') : cause;
      });
      held = done ? Buffer.alloc(0) : value;
      if (done) return false;
    }
    kept?.push(held.subarray(0, count));
    held = held.subarray(count);
    return true;
  }
  return {
    packed: true,
    async read(count) {
      const kept: Buffer[] = [];
      await advance(count, kept);
      return Buffer.concat(kept);
    },
    skip: advance,
    passed: () => gunzip.bytesWritten,
    close: () => [stream, gunzip].forEach((each) => each.destroy()),
  };
}

const textOf = (field: Buffer) => field.toString().replace(/\0.*/s, '');

/** In octal digits, or after a top bit in base 256. */
const numberOf = (field: Buffer) =>
  field[0] & 0x80 ? field.subarray(1).reduce((sum, byte) => 256 * sum + byte, 0) : Number(`0o0${textOf(field).trim()}`);

/** The sum of a header's bytes, with spaces in place of the sum itself. */
const checksumOf = (header: Buffer) => header.reduce((sum, byte, at) => sum + (at >= 148 && at < 156 ? 32 : byte), 0);

/** Records of the form "LENGTH KEY=VALUE\n". */
function paxFields(data: Buffer): Record<string, string> {
  const fields: [string, string][] = [];
  for (let at = 0, length; (length = parseInt(data.toString('latin1', at, at + 20))) > 0; at += length) {
    const [, key, value] = /^\d+ ([^=]*)=(.*)\n$/s.exec(data.toString('utf8', at, at + length)) ?? [];
    fields.push([key, value]);
  }
  return Object.fromEntries(fields);
}

function nameIn(header: Buffer): string {
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textOf(header.subarray(345, 500)) : '';
  return `${prefix && `${prefix}/`}${textOf(header.subarray(0, 100))}`;
}

async function* membersOn(tape: Tape, archive: string, takes: (name: string) => boolean): AsyncGenerator<Member> {
  let [next, start] = [{} as Record<string, string | undefined>, 0];
  for (;;) {
    const header = await tape.read(BLOCK);
    if (header.length === BLOCK && header.every((byte) => byte === 0)) return;
    const size = Number(next.size ?? numberOf(header.subarray(124, 136)));
    const sound = header.length === BLOCK && numberOf(header.subarray(148, 156)) === checksumOf(header);
    if (!sound || !(Number.isSafeInteger(size) && size >= 0)) {
      const fault = header.length < BLOCK ? 'cut short' : 'damaged';
      throw new InputError(start === 0 ? 'this is not a tar archive' : `the archive is ${fault} at byte ${start}`);
    }
    start += BLOCK;
    const [type, name] = [String.fromCharCode(header[156]), next.path ?? nameIn(header)];
    const describes = (type === 'L' || type === 'x') && size <= MOST_NAME_BYTES;
    const taken = '0\u000017'.includes(type) && takes(name);
    const data = describes || (taken && tape.packed && size <= MOST_INPUT_BYTES) ? await tape.read(size) : undefined;
    if (data ? data.length < size : !(await tape.skip(size))) throw new InputError(`the archive ends within ${name}`);
    const padding = -size & (BLOCK - 1);
    await tape.skip(padding);

    if (describes && data) next = { ...next, ...(type === 'L' ? { path: textOf(data) } : paxFields(data)) };
    else if (type !== 'K') next = {};
    if (taken) {
      const fault = type === '1' ? 'is a link to another member' : size > MOST_INPUT_BYTES && 'is larger than 1000 MB';
      const source: Source = fault
        ? { kind: 'fault', error: `${archive}: ${name} ${fault}` }
        : data
          ? { kind: 'bytes', bytes: data }
          : { kind: 'member', archive, start, size };
      yield { name, source, passed: tape.passed() };
    }
    start += size + padding;
  }
}

/** The files in an archive, gzipped or not. Nothing is written out, so their names are only ever text. */
export async function* membersOf(path: string, size: number, takes: (name: string) => boolean): AsyncGenerator<Member> {
  const [file, mark] = [openSync(path, 'r'), Buffer.alloc(2)];
  readSync(file, mark, 0, 2, 0);
  const tape = mark.readUInt16BE() === 0x1f8b ? packedTape(file) : plainTape(file, size);
  try {
    yield* membersOn(tape, path, takes);
  } finally {
    tape.close();
  }
}
