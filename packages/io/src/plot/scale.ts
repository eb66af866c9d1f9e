import { InputError } from '@solvkit/core';

export interface PlotAxis {
  readonly label: string;
  readonly log?: boolean;
}

/** An axis with round ends. */
export interface Scale {
  readonly ticks: readonly number[];
  /** How far along the axis a value is, from 0 to 1. Values beyond an end are put at it. */
  share(value: number): number;
}

const ROUND = [1, 2, 5];
const tidy = (value: number) => Number(value.toPrecision(12));

function linearTicks(least: number, most: number): number[] {
  const room = most - least > 1e-9 * Math.abs(most) ? 0 : Math.abs(most) / 10 || 1;
  const rough = (most - least + 2 * room) / 6;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * (ROUND.find((round) => round * decade >= rough) ?? 10);
  const [first, last] = [Math.floor((least - room) / step), Math.ceil((most + room) / step)];
  return Array.from({ length: last - first + 1 }, (_, i) => tidy((first + i) * step));
}

function logTicks(least: number, most: number): number[] {
  const [first, last] = [Math.floor(Math.log10(least)) - 1, Math.ceil(Math.log10(most)) + 1];
  const stride = Math.ceil((last - first) / 12);
  const decades = Array.from({ length: Math.ceil((last - first) / stride) + 1 }, (_, i) => 10 ** (first + stride * i));
  const all = decades.flatMap((decade) => (most < 2000 * least ? ROUND : [1]).map((round) => tidy(round * decade)));
  const low = all.findLastIndex((tick) => tick <= least);
  return all.slice(
    low,
    Math.max(
      low + 1,
      all.findIndex((tick) => tick >= most),
    ) + 1,
  );
}

/** A scale that holds the values. On a log axis it holds those above zero. */
export function scaleFor({ label, log }: PlotAxis, values: readonly number[]): Scale {
  const shown = log ? values.filter((value) => value > 0) : values;
  if (shown.length === 0) throw new InputError(`the plot has nothing to show along ${label}`);
  const [least, most] = [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))];
  const ticks = (log ? logTicks : linearTicks)(least, most);
  const place = (value: number) => (log ? Math.log(Math.max(value, 0)) : value);
  const [low, high] = [place(ticks[0]), place(ticks[ticks.length - 1])];
  return { ticks, share: (value) => Math.min(1, Math.max(0, (place(value) - low) / (high - low))) };
}

export function tickLabel(value: number): string {
  const plain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7);
  return (plain ? String(value) : value.toExponential().replace('+', '')).replaceAll('-', '−');
}
