// One quantity by each method, with error bars, on one axis.
import { dot, gridX, ruleX, ruleY, text, vector } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import { display, entriesOf, largestEntry } from '@solvkit/core';
import type { Verdict } from '@solvkit/core';
import type { Outcome } from '../model/outcome';
import { figure, LETTER, lookOf } from './frame';
import type { Draw } from './frame';

export interface Row {
  readonly method: string;
  readonly value: number;
  readonly error: number;
  readonly modelError: number;
  readonly words: string;
}

/** Of a quantity that has many entries, the one to show: where the methods are furthest apart, or else the largest. */
export function entryToShow({ comparison: { results } }: Outcome, { quantity, pairs, methods }: Verdict): number {
  const { value = 0 } = results.find(({ method }) => method === methods[0])?.quantities[quantity] ?? {};
  const most = largestEntry(value);
  return pairs[0]?.difference ? pairs[0].entry : entriesOf(value).findIndex((entry) => Math.abs(entry) === most);
}

export function rowsOf(outcome: Outcome, verdict: Verdict): Row[] {
  const entry = entryToShow(outcome, verdict);
  return outcome.comparison.results
    .filter(({ method }) => verdict.methods.includes(method))
    .map(({ method, quantities }) => {
      const { unit, uncertainty, modelError = 0, ...own } = quantities[verdict.quantity];
      const [value, error] = [
        entriesOf(own.value)[entry],
        uncertainty === undefined ? undefined : entriesOf(uncertainty)[entry],
      ];
      return {
        method,
        value,
        error: error ?? 0,
        modelError,
        words: display.summarise({ value, uncertainty: error, unit }),
      };
    });
}

const reach = ({ error, modelError }: Row) => error + modelError;

/** Equal answers would leave the axis no length, so it spans at least this share of their size. */
const LEAST_SPAN = 2e-4;
/** A rough model stays on the axis if it is within so many spans of the methods that have no model error. */
const MOST_STRETCH = 2;

/** The axis shows how the accurate methods' error bars overlap, which a model's far wider one would hide. */
function domainOf(rows: readonly Row[]): [number, number] {
  const extent = (ends: number[]) => [Math.min(...ends), Math.max(...ends)];
  const accurate = rows.filter(({ error, modelError }) => modelError <= error);
  const bars = accurate.flatMap((row) => [row.value - reach(row), row.value + reach(row)]);
  const [low, high] = extent(bars);
  const room = MOST_STRETCH * (high - low);
  const ends =
    accurate.length > 1 && room > LEAST_SPAN * Math.abs(high)
      ? [...bars, ...rows.map(({ value }) => value).filter((value) => value > low - room && value < high + room)]
      : rows.flatMap((row) => [row.value - reach(row), row.value + reach(row)]);
  const [least, most] = extent(ends.length > 0 ? ends : [0]);
  const pad = Math.max(0.08 * (most - least), (LEAST_SPAN * Math.abs(most) - (most - least)) / 2) || 1;
  return [least - pad, most + pad];
}

/** "The two most certain, fd and bem, differ by 0.83 kcal/mol.", if there are others beside them. */
export function closestCheck(outcome: Outcome, verdict: Verdict, unit: string): string | undefined {
  const [a, b, third] = rowsOf(outcome, verdict).sort((x, y) => reach(x) - reach(y));
  if (!third) return undefined;
  const words = a.value === b.value ? 'are equal' : `differ by ${display.brief(Math.abs(a.value - b.value))} ${unit}`;
  return `The two most certain, ${a.method} and ${b.method}, ${words}.`;
}

/** Below this width, in pixels, names and numbers go above each bar and not beside it. */
const NARROW = 440;

/** @param waiting the methods that have yet to answer, which get an empty row */
export const valuesFigure =
  (outcome: Outcome, verdict: Verdict, label: string, waiting: readonly string[]): Draw =>
  (frame) => {
    const rows = rowsOf(outcome, verdict);
    const names = [...rows.map(({ method }) => method), ...waiting];
    const domain = domainOf(rows);
    const clamp = (value: number) => Math.max(domain[0], Math.min(domain[1], value));
    const best = rows.toSorted((a, b) => reach(a) - reach(b)).slice(0, 1);

    const stacked = frame.width < NARROW;
    const [marginLeft, marginRight] = stacked
      ? [8, 8]
      : [18 + LETTER * Math.max(14, ...names.map((name) => name.length)), 146];
    const [above, below] = stacked ? [-9, 7] : [0, 0];
    const [left, right] = [
      { frameAnchor: 'left', textAnchor: 'start', dx: -marginLeft, dy: above },
      { frameAnchor: 'right', textAnchor: 'end', dx: marginRight, dy: above },
    ] as const;
    const bars = rows.flatMap((row, i): Markish[] => {
      const [{ fill, symbol }, at] = [lookOf(i), { y: 'method', dy: below }];
      const bar = (half: number) => ({ ...at, x1: clamp(row.value - half), x2: clamp(row.value + half), stroke: fill });
      const band =
        row.modelError > 0 ? ruleY([row], { ...bar(reach(row)), strokeWidth: 10, strokeOpacity: 0.22 }) : null;
      const beyond = Math.sign(row.value - clamp(row.value));
      if (beyond !== 0) {
        const arrow = { x: clamp(row.value), rotate: 90 * beyond, length: 22, anchor: 'end' } as const;
        return [band, vector([row], { ...at, ...arrow, stroke: fill, strokeWidth: 2 })];
      }
      return [
        band,
        ruleY([row], { ...bar(row.error), strokeWidth: 2, marker: row.error > 0 ? 'tick' : undefined }),
        dot([row], { ...at, x: 'value', fill, symbol, r: 4.2 }),
      ];
    });
    // The narrower the axis beside its values, the more digits each tick needs. Plot may draw half as many ticks again.
    const digits = 4 + Math.max(3, Math.log10(Math.abs(domain[1]) / (domain[1] - domain[0])) + 2);
    const ticks = Math.max(2.5, (frame.width - marginLeft - marginRight) / (1.8 * LETTER * digits));
    return figure(frame, `${label}: ${rows.map(({ method, words }) => `${method} ${words}`).join('; ')}`, {
      marginLeft,
      marginRight,
      marginTop: 2,
      marginBottom: 40,
      height: 42 + (stacked ? 36 : 23) * names.length,
      x: {
        domain,
        ticks,
        label,
        labelAnchor: 'center',
        labelArrow: false,
        tickFormat: rows.length > 0 ? undefined : () => '',
      },
      y: { type: 'point', domain: names, axis: null, padding: 0.5 },
      marks: [
        gridX({ ticks }),
        stacked ? null : ruleX(best, { x: 'value', strokeDasharray: '3 3', strokeOpacity: 0.55 }),
        ...bars,
        text(rows, { ...left, y: 'method', text: 'method' }),
        text(rows, { ...right, y: 'method', text: 'words', fontVariant: 'tabular-nums' }),
        text(waiting, { ...left, y: (name) => name, fillOpacity: 0.6 }),
        text(waiting, { ...right, y: (name) => name, text: () => '…', fillOpacity: 0.6 }),
      ],
    });
  };
