import { InputError } from '@solvkit/core';
import { scaleFor, tickLabel } from './scale';
import type { PlotAxis } from './scale';

export interface PlotSeries {
  /** Its name in the legend, if it should have one. */
  readonly label?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Half the height of each point's error bar. */
  readonly errors?: ArrayLike<number>;
  /** `both` if unset. */
  readonly style?: 'line' | 'points' | 'both';
}

export interface Plot {
  readonly title?: string;
  readonly x: PlotAxis;
  readonly y: PlotAxis;
  readonly series: readonly PlotSeries[];
}

/** The plotting area, and the room round it, in pixels. */
const FRAME = { left: 80, top: 44, width: 560, height: 340, right: 30, bottom: 56 };
const LEGEND_ROW = 20;

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

/** Markup characters become references, and those that XML forbids become U+FFFD. */
const escaped = (text: string) =>
  text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const pixel = (value: number) => Number(value.toFixed(2));
const text = (x: number, y: number, anchor: string, content: string, more = '') =>
  `<text x="${pixel(x)}" y="${pixel(y)}" text-anchor="${anchor}"${more}>${escaped(content)}</text>`;
const path = (steps: string, colour: string, width = 1) =>
  `<path d="${steps}" fill="none" stroke="${colour}" stroke-width="${width}"/>`;
const dot = (x: number, y: number, colour: string) => `<circle cx="${x}" cy="${y}" r="3.5" fill="${colour}"/>`;

function pointsOf({ x, y, errors }: PlotSeries, index: number, plot: Plot) {
  if (x.length !== y.length || (errors && errors.length !== y.length))
    throw new InputError(`the columns of series ${index} of the plot differ in length`);
  return Array.from(x, (_, i) => {
    const point = { x: x[i], y: y[i], error: errors?.[i] ?? 0 };
    if (!Object.values(point).every(Number.isFinite))
      throw new InputError(`point ${i} of series ${index} is not finite`);
    if ((plot.x.log && point.x <= 0) || (plot.y.log && point.y <= 0))
      throw new InputError(`point ${i} of series ${index} is not above zero, so a log axis cannot show it`);
    return point;
  });
}

/** Lines, points and error bars as an SVG image that needs no script, font or style from elsewhere. */
export function writePlot(plot: Plot): string {
  const { left, top, width, height } = FRAME;
  const data = plot.series.map((series, index) => pointsOf(series, index, plot));
  const across = scaleFor(
    plot.x,
    data.flat().map(({ x }) => x),
  );
  const up = scaleFor(
    plot.y,
    data.flat().flatMap(({ y, error }) => [y - error, y, y + error]),
  );
  const toX = (value: number) => pixel(left + width * across.share(value));
  const toY = (value: number) => pixel(top + height * (1 - up.share(value)));
  const parts = [
    ...across.ticks.flatMap((tick) => [
      path(`M${toX(tick)} ${top}v${height}`, '#ddd'),
      text(toX(tick), top + height + 18, 'middle', tickLabel(tick)),
    ]),
    ...up.ticks.flatMap((tick) => [
      path(`M${left} ${toY(tick)}h${width}`, '#ddd'),
      text(left - 8, toY(tick) + 4, 'end', tickLabel(tick)),
    ]),
    path(`M${left} ${top}h${width}v${height}h${-width}z`, '#444'),
    text(left + width / 2, top + height + 42, 'middle', plot.x.label),
    text(-top - height / 2, 18, 'middle', plot.y.label, ' transform="rotate(-90)"'),
    ...(plot.title ? [text(left + width / 2, 26, 'middle', plot.title, ' font-size="15" font-weight="bold"')] : []),
  ];
  let bottom = top + height + FRAME.bottom;
  for (const [index, { label, style = 'both' }] of plot.series.entries()) {
    const [points, colour] = [data[index], COLOURS[index % COLOURS.length]];
    const bars = points
      .filter(({ error }) => error !== 0)
      .map(({ x, y, error }) => `M${pixel(toX(x) - 3)} ${toY(y - error)}h6h-3V${toY(y + error)}h-3h6`);
    if (bars.length > 0) parts.push(path(bars.join(''), colour));
    if (style !== 'points' && points.length > 1)
      parts.push(path(`M${points.map(({ x, y }) => `${toX(x)} ${toY(y)}`).join('L')}`, colour, 2));
    if (style !== 'line') for (const { x, y } of points) parts.push(dot(toX(x), toY(y), colour));
    if (!label) continue;
    // The legend goes under the plot, where it can hide nothing.
    if (style !== 'points') parts.push(path(`M${left} ${bottom + 6}h28`, colour, 2));
    if (style !== 'line') parts.push(dot(left + 14, bottom + 6, colour));
    parts.push(text(left + 36, bottom + 10, 'start', label));
    bottom += LEGEND_ROW;
  }
  const whole = left + width + FRAME.right;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${whole}" height="${bottom}" viewBox="0 0 ${whole} ${bottom}" role="img" font-family="sans-serif" font-size="13">`,
    `<title>${escaped(plot.title ?? `${plot.y.label} against ${plot.x.label}`)}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
