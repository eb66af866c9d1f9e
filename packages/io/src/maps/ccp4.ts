import type { MapArtifact } from '@solvkit/core';
import { captionOf, latticeOf } from './lattice';

const HEADER_BYTES = 1024;

/** Where fields start in the header, in words of four bytes (MRC2014). */
const WORD = {
  counts: 0,
  mode: 3,
  start: 4,
  sampling: 7,
  cell: 10,
  angles: 13,
  axes: 16,
  range: 19,
  spaceGroup: 22,
  version: 27,
  origin: 49,
  signature: 52,
  deviation: 54,
  labelCount: 55,
  labels: 56,
};
const FLOAT_MODE = 2;
const LITTLE_ENDIAN_STAMP = 'DD\0\0';

function statistics(values: MapArtifact['values']): { range: number[]; deviation: number } {
  let [least, most, sum, squares] = [Infinity, -Infinity, 0, 0];
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
    sum += values[i];
    squares += values[i] * values[i];
  }
  const mean = sum / values.length;
  return { range: [least, most, mean], deviation: Math.sqrt(Math.max(0, squares / values.length - mean * mean)) };
}

/**
 * A map as a CCP4/MRC file. If its nodes lie at whole multiples of the spacing, the header places it by its first
 * node's index, which every reader understands; if not, by MRC's origin, which crystallographic programs ignore.
 */
export function writeCcp4(map: MapArtifact, title = 'solvkit map'): Uint8Array {
  const { origin, steps, counts } = latticeOf(map);
  const bytes = new Uint8Array(HEADER_BYTES + 4 * map.values.length);
  const view = new DataView(bytes.buffer);
  const integers = (word: number, values: number[]) => values.forEach((x, i) => view.setInt32(4 * (word + i), x, true));
  const floats = (word: number, values: ArrayLike<number>) => {
    for (let i = 0; i < values.length; i++) view.setFloat32(4 * (word + i), values[i], true);
  };
  const text = (word: number, value: string) => bytes.set(new TextEncoder().encode(value), 4 * word);
  const start = origin.map((x, k) => Math.round(x / steps[k]));
  const { range, deviation } = statistics(map.values);

  integers(WORD.counts, counts);
  integers(WORD.mode, [FLOAT_MODE]);
  if (start.every((index, k) => Math.abs(origin[k] / steps[k] - index) < 1e-4)) integers(WORD.start, start);
  else floats(WORD.origin, origin);
  integers(WORD.sampling, counts);
  floats(
    WORD.cell,
    counts.map((count, k) => count * steps[k]),
  );
  floats(WORD.angles, [90, 90, 90]);
  integers(WORD.axes, [1, 2, 3]);
  floats(WORD.range, range);
  integers(WORD.spaceGroup, [1]);
  integers(WORD.version, [20140]);
  text(WORD.signature, `MAP ${LITTLE_ENDIAN_STAMP}`);
  floats(WORD.deviation, [deviation]);
  integers(WORD.labelCount, [1]);
  text(WORD.labels, captionOf(map, title).slice(0, 80).padEnd(80));
  floats(HEADER_BYTES / 4, map.values);
  return bytes;
}
