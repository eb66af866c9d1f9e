// Each method's error against the time that it took.
import { dot, line, ruleX, text } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import type { RefinementPoint } from '@solvkit/analysis';
import { display, largestEntry } from '@solvkit/core';
import type { Outcome } from '../model/outcome';
import { curveLayout, figure, legend, logTicks, lookOf, tickText, yTitle } from './frame';
import type { Draw } from './frame';

const MARGIN_LEFT = 62;
/** Exact methods stand this many pixels below the logarithmic axis. */
const EXACT_STRIP = 26;
/** Browsers' clocks are coarse, and a logarithmic axis has no place for 0. */
const LEAST_SECONDS = 1e-4;

const percent = (share: number) => `${tickText(Number((100 * share).toPrecision(2)))}%`;

/** A first solve also compiles the code, and may take longer than a better one. Such a point is left out. */
const unbeaten = <Point extends { seconds: number; error: number }>(points: readonly Point[]) =>
  points.filter((point) => !points.some(({ seconds, error }) => seconds < point.seconds && error < point.error));

/** @param further points from further solves, which for each method that has them replace the comparison's own */
export const refinementFigure =
  (
    { comparison, refinement }: Outcome,
    quantity: string,
    label: string,
    further: readonly RefinementPoint[] = [],
  ): Draw =>
  (frame) => {
    const series = comparison.results
      .filter(({ quantities }) => Object.hasOwn(quantities, quantity))
      .map(({ method, quantities }) => {
        const { value, modelError = 0 } = quantities[quantity];
        const floor = modelError && modelError / largestEntry(value);
        const own = (points: readonly RefinementPoint[]) =>
          points.filter((p) => p.method === method && p.quantity === quantity);
        const points = (own(further).length > 0 ? own(further) : own(refinement)).map(({ seconds, error }) => ({
          seconds: Math.max(LEAST_SECONDS, seconds),
          error: error + floor,
        }));
        const exact = points.every(({ error }) => error === 0);
        const name = `${method}${exact ? ' (exact)' : floor > points[0].error / 2 ? ' (model error)' : ''}`;
        return { name, exact, points: exact ? points : unbeaten(points.filter(({ error }) => error > 0)) };
      });
    const points = series.flatMap((each) => each.points);
    const errors = points.map(({ error }) => error).filter(Boolean);
    const anyExact = series.some(({ exact }) => exact);
    const names = legend(
      series.map(({ name }) => name),
      frame,
      MARGIN_LEFT,
    );
    const marks = series.flatMap(({ name, exact, points: own }, i): Markish[] => {
      const title = ({ seconds, error }: (typeof own)[number]) =>
        `${name}: ${percent(error)} after ${display.brief(seconds)} s`;
      const look = { ...lookOf(i), x: 'seconds', r: 4.2, title };
      return exact
        ? [
            ruleX(own, { x: 'seconds', stroke: look.fill, strokeDasharray: '4 4' }),
            dot(own, { ...look, frameAnchor: 'bottom' }),
          ]
        : [line(own, { x: 'seconds', y: 'error', stroke: look.fill }), dot(own, { ...look, y: 'error' })];
    });
    const summary = series.map(({ name, points: own }) => `${name} ${percent(own.at(-1)?.error ?? 0)}`).join('; ');
    return figure(frame, `${label}, error against time. At the end: ${summary}`, {
      ...curveLayout(
        'Time (s)',
        points.length > 0 ? points.map(({ seconds }) => seconds) : [1],
        MARGIN_LEFT,
        names.marginTop,
      ),
      y: {
        type: 'log',
        ...logTicks(errors.length > 0 ? errors : [1e-4, 1e-2]),
        tickFormat: percent,
        insetBottom: anyExact ? EXACT_STRIP : 0,
        label: null,
      },
      marks: [
        text(anyExact ? ['exact'] : [], {
          frameAnchor: 'bottom-left',
          lineAnchor: 'middle',
          textAnchor: 'end',
          dx: -9,
        }),
        ...marks,
        ...names.marks,
        yTitle(`${label}: relative error`, MARGIN_LEFT),
      ],
    });
  };
