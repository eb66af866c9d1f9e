import { isSolvkitError } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { assertClose } from '#testing';
import { describe, expect, test } from 'vitest';
import { readModels, readStructure, readTrajectory } from '../src';
import { atom, toPdb } from './fixtures';
import { collect, inPieces, SAMPLES } from './samples';

const FRAMES = [0, 1].map((f) => Array.from({ length: 12 }, (_, i) => [1.5 * i, 0.1 * (i % 3) * (f + 1), f]));
const START = toPdb(FRAMES[0].map((_, i) => atom({ name: i === 0 ? 'H' : 'CA', number: i })));

/** FRAMES, as MDTraj compresses them. */
const XTC = Buffer.from(
  'AAAHywAAAAwAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAxEegAAAAAAAAAAAAAAAAAAAAAGcgAAABQAAAAAAAAAFgAAACQAAIVgMisBiLqJIpo9luyUSFitKKwMMXzdKAFNUW6HlJvBGQAAAAfLAAAADAAAAAE/gAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADER6AAAAAAAAAAAAAAAAAGQAAAZyAAAAKAAAAGQAAAAXAAAAJQAAQjQwiNDBEWMCUnGRISSCVh0IYWMBKAbNSVDwUemsjIJBjh4AAAA=',
  'base64',
);

function toDcd(little) {
  const words = (Kind, values) =>
    little ? Buffer.from(Kind.from(values).buffer) : Buffer.from(Kind.from(values).buffer).swap32();
  const record = (body) => Buffer.concat([words(Int32Array, [body.length]), body, words(Int32Array, [body.length])]);
  const header = Buffer.concat([Buffer.from('CORD'), words(Int32Array, Array(20).fill(0).with(10, 1).with(19, 24))]);
  const frames = FRAMES.flatMap((rows) => [
    Buffer.alloc(48),
    ...[0, 1, 2].map((k) =>
      words(
        Float32Array,
        rows.map((row) => row[k]),
      ),
    ),
  ]);
  return Buffer.concat([header, Buffer.alloc(4), words(Int32Array, [12]), ...frames].map(record));
}

describe.each([
  ['XTC', XTC],
  ['little-endian DCD', toDcd(true)],
  ['big-endian DCD', toDcd(false)],
])('%s', (_, bytes) => {
  const read = async (content, start = START) =>
    collect(readTrajectory(await readStructure(start), inPieces(content, 7)));

  test('moves the atoms that were kept', async () => {
    const frames = await read(bytes);
    expect(frames).toHaveLength(2);
    // Both formats hold single precision.
    frames.forEach(({ positions }, f) => assertClose(positions, FRAMES[f].slice(1).flat(), { absolute: 2e-6 }));
  });

  test('is refused if cut short, or of other atoms', async () => {
    await expect(read(bytes.subarray(0, -9))).rejects.toThrow('frame 2: the file ends in the middle');
    await expect(read(bytes, SAMPLES.pdb)).rejects.toThrow('it has 12 atoms, and the structure has 2');
  });

  test('damaged at random, gives frames or an InputError', async () => {
    const random = new Random(3);
    for (let run = 0; run < 150; run++) {
      const outcome = await read(bytes.with(Math.floor(random.uniform(0, bytes.length)), random.uniform(0, 256))).catch(
        (error) => error,
      );
      expect(Array.isArray(outcome) || isSolvkitError(outcome) || outcome.stack).toBe(true);
    }
  });
});

test('the first model of an endless stream comes at once', async () => {
  async function* endless() {
    for (;;) yield Buffer.from(SAMPLES.gro.repeat(100));
  }
  const models = readModels(endless());
  expect((await models.next()).value.model).toBe(1);
  await models.return(undefined);
});
