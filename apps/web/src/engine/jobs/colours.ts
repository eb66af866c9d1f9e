// Values as colours that the colour-blind can tell apart.
import { divergingColours } from '@solvkit/analysis';

export interface Legend {
  readonly title: string;
  readonly unit: string;
  readonly least: number;
  readonly most: number;
  /** CSS colours, evenly spaced from the least value to the most. */
  readonly stops: readonly string[];
}

/** Stops from ColorBrewer's YlGnBu and PuOr (Harrower & Brewer). Red and blue are kept for the sign of a potential. */
const RAMPS = {
  exposure: [0x253494, 0x2c7fb8, 0x41b6c4, 0xa1dab4, 0xffffcc],
  difference: [0x5e3c99, 0xb2abd2, 0xf7f7f7, 0xfdb863, 0xe66101],
};

type Palette = keyof typeof RAMPS | 'potential';

function coloursOf(palette: Palette, values: Float64Array, least: number, most: number): Uint8Array {
  if (palette === 'potential') return divergingColours(values, most);
  const ramp = palette === 'difference' && least === 0 ? RAMPS.difference.slice(2) : RAMPS[palette];
  return new Uint8Array(3 * values.length).map((_, at) => {
    const place = (ramp.length - 1) * Math.min(1, Math.max(0, (values[Math.floor(at / 3)] - least) / (most - least)));
    const below = Math.min(ramp.length - 2, Math.floor(place));
    const [from, to] = [below, below + 1].map((stop) => (ramp[stop] >> (16 - 8 * (at % 3))) & 255);
    return Math.round(from + (place - below) * (to - from));
  });
}

/** A round number that all but the largest few values are within. */
function usualRange(values: Float64Array): number {
  const sizes = values.map(Math.abs).sort();
  const size = sizes[Math.floor(0.97 * sizes.length)] || sizes[sizes.length - 1];
  return Number(size.toPrecision(1)) || 1;
}

export interface Painting {
  readonly palette: Palette;
  readonly title: string;
  readonly unit: string;
  /** For each vertex. */
  readonly values: Float64Array;
  /** The scale's end, where the quantity has a natural one. */
  readonly range?: number;
}

/** @param range the value that gets the strongest colour */
export function colour(painting: Painting, range?: number): { colours: Uint8Array; legend: Legend } {
  const { palette, title, unit, values } = painting;
  const most = range ?? painting.range ?? usualRange(values);
  const least = palette === 'potential' || values.some((value) => value < 0) ? -most : 0;
  const samples = Float64Array.from([0, 1, 2, 3, 4], (k) => least + (k * (most - least)) / 4);
  const ramp = coloursOf(palette, samples, least, most);
  const stops = Array.from(samples, (_, k) => `rgb(${ramp.subarray(3 * k, 3 * k + 3).join(' ')})`);
  return { colours: coloursOf(palette, values, least, most), legend: { title, unit, least, most, stops } };
}
