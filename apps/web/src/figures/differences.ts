// One method less another, atom by atom.
import { dot, ruleX, ruleY } from '@observablehq/plot';
import { display } from '@solvkit/core';
import type { Differences } from '../model/outcome';
import { figure, lookOf, tickText, yTitle } from './frame';
import type { Draw } from './frame';

const MARGIN_LEFT = 62;
/** With more atoms than twice this, each of so many runs of them shows only its least and its greatest. */
const MOST_RUNS = 1000;

function atomsToShow(values: Float64Array): number[] {
  const atoms = [...values.keys()].filter((atom) => !Number.isNaN(values[atom]));
  if (atoms.length <= 2 * MOST_RUNS) return atoms;
  return Array.from({ length: MOST_RUNS }, (_, k) => {
    const [first, end] = [k, k + 1].map((edge) => Math.floor((edge * atoms.length) / MOST_RUNS));
    const run = atoms.slice(first, end).sort((a, b) => values[a] - values[b]);
    return [run[0], run[run.length - 1]];
  }).flat();
}

/** The largest differences, in a sentence. */
export function describeDifferences({ values, worst, unit }: Differences): string {
  const named = worst.map(({ atom, name }) => `${display.brief(values[atom])} ${unit} at ${name}`);
  const thinned =
    values.length > 2 * MOST_RUNS ? ' Of neighbouring points, only the least and the greatest are drawn.' : '';
  if (named.length > 0) return `Largest: ${named.join('; ')}.${thinned}`;
  return values.some(Boolean) ? thinned.trim() : 'The two give the same value everywhere.';
}

export const differencesFigure =
  (differences: Differences): Draw =>
  (frame) => {
    const { label, unit, methods, of, values, errors } = differences;
    const rows = atomsToShow(values).map((atom) => ({ atom, value: values[atom], error: errors[atom] }));
    const uncertain = rows.filter(({ error }) => error > 0);
    const title = `${label}, ${methods.join(' − ')} (${unit})`;
    return figure(frame, `${title}. ${describeDifferences(differences)}`, {
      marginLeft: MARGIN_LEFT,
      marginTop: 32,
      marginBottom: 42,
      height: 320,
      x: {
        label: of,
        labelAnchor: 'center',
        labelArrow: false,
        inset: 8,
        ticks: frame.width / 100,
        tickFormat: (atom: number) => (Number.isInteger(atom) ? String(atom) : ''),
      },
      y: { label: null, grid: true, nice: true, tickFormat: tickText },
      marks: [
        ruleX(uncertain, { x: 'atom', y1: ({ error }) => -error, y2: 'error', strokeOpacity: 0.22, strokeWidth: 1.5 }),
        ruleY([0], { strokeOpacity: 0.6 }),
        dot(rows, {
          ...lookOf(0),
          x: 'atom',
          y: 'value',
          r: rows.length > 100 ? 2 : 4,
          title: ({ atom, value }) => `${of} ${atom}: ${display.brief(value)} ${unit}`,
        }),
        yTitle(title, MARGIN_LEFT),
      ],
    });
  };
