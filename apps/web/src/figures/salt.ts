// The change in the polar energy as salt is added.
import { dot, line, ruleX, ruleY } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import type { SaltCurve } from '@solvkit/analysis';
import { display, energyFactor } from '@solvkit/core';
import type { EnergyUnit } from '@solvkit/core';
import { curveLayout, figure, legend, lookOf, tickText, yTitle } from './frame';
import type { Draw } from './frame';

const MARGIN_LEFT = 62;

export const saltFigure =
  (curves: readonly SaltCurve[], unit: EnergyUnit): Draw =>
  (frame) => {
    const series = curves.map(({ method, ionicStrengths, settings, polarEnergy: { change } }) => {
      const factor = energyFactor(unit, settings.medium.temperature);
      return ionicStrengths.slice(1).map((salt, k) => {
        const [value, error] = [change.values, change.errors].map((column) => factor * column[k + 1]);
        const words = error > 0 ? display.withUncertainty(value, error) : display.plain(value);
        return {
          salt,
          value,
          low: value - error,
          high: value + error,
          title: `${method} at ${salt} M: ${words} ${unit}`,
        };
      });
    });
    const names = legend(
      curves.map(({ method }) => method),
      frame,
      MARGIN_LEFT,
    );
    const marks = series.flatMap((rows, i): Markish[] => {
      const look = lookOf(i);
      const uncertain = rows.filter(({ low, high }) => low < high);
      return [
        ruleX(uncertain, { x: 'salt', y1: 'low', y2: 'high', stroke: look.fill, strokeWidth: 1.5, marker: 'tick' }),
        line(rows, { x: 'salt', y: 'value', stroke: look.fill, curve: 'monotone-x' }),
        dot(rows, { ...look, x: 'salt', y: 'value', r: 4.2, title: 'title' }),
      ];
    });
    const title = `Polar energy, less that without salt (${unit})`;
    return figure(frame, `${title}: ${series.map((rows) => rows.at(-1)?.title).join('; ')}`, {
      ...curveLayout(
        'Salt (mol/L)',
        series.flat().map(({ salt }) => salt),
        MARGIN_LEFT,
        names.marginTop,
      ),
      y: { label: null, nice: true, tickFormat: tickText },
      marks: [ruleY([0], { strokeOpacity: 0.6 }), ...marks, ...names.marks, yTitle(title, MARGIN_LEFT)],
    });
  };
