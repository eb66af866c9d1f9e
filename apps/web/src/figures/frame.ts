// What all figures share. Each is one SVG element, legend included, so that it can be saved as it stands.
import { dot, plot, text } from '@observablehq/plot';
import type { Markish, PlotOptions } from '@observablehq/plot';

/** Where a figure is drawn: its width in pixels, and outside a browser a document to make its elements. */
export interface Frame {
  readonly width: number;
  readonly document?: Document;
}

export type Draw = (frame: Frame) => Element;

/** Okabe and Ito's colours, those that show on both white and black. A symbol says the same again. */
const COLOURS = ['#1583c9', '#e0600a', '#009e73', '#cc79a7', '#d99500', '#56b4e9', '#8a8f98'];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle', 'star', 'cross', 'wye'] as const;

export const lookOf = (index: number) => ({
  fill: COLOURS[index % COLOURS.length],
  symbol: SYMBOLS[index % SYMBOLS.length],
});

const FONT_SIZE = 12.5;
/** Of an average letter, in pixels. */
export const LETTER = 7;
const LEGEND_ROW = 20;

/** Marks that name each series in rows above the plot, and the margin that they need. */
export function legend(labels: readonly string[], { width }: Frame, marginLeft: number) {
  let [x, row] = [0, 0];
  const places = labels.map((label) => {
    const size = 34 + LETTER * label.length;
    if (x > 0 && x + size > width) [x, row] = [0, row + 1];
    return { label, x: (x += size) - size, row };
  });
  const marginTop = 36 + LEGEND_ROW * (row + 1);
  const marks = places.flatMap((place, i): Markish[] => {
    const at = { frameAnchor: 'top-left', dy: 10 + LEGEND_ROW * place.row - marginTop } as const;
    const dx = 8 + place.x - marginLeft;
    return [
      dot([0], { ...at, ...lookOf(i), dx, r: 4.5 }),
      text([place.label], { ...at, dx: dx + 11, lineAnchor: 'middle' }),
    ];
  });
  return { marks, marginTop };
}

/** @param description what the figure shows, for those who cannot see it */
export function figure(frame: Frame, description: string, options: PlotOptions): Element {
  const svg = plot({ ...frame, ...options, figure: false, ariaLabel: description });
  svg.setAttribute('style', `font-size: ${FONT_SIZE}px; overflow: visible`);
  svg.setAttribute('role', 'img');
  // Plot labels each group of marks, which is noise beside the description.
  for (const group of svg.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  return svg;
}

/** A logarithmic axis round these values, with ticks at powers of ten, and if it is short at 2 and 5 times them. */
export function logTicks(values: readonly number[]): { domain: [number, number]; ticks: number[] } {
  const [first, last] = [Math.min(...values), Math.max(...values)];
  const room = Math.max(1.5, Math.sqrt((10 * first) / last)); // a decade at least
  const [least, most] = [first / room, last * room];
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const decades = Math.log10(most / least);
  const stride = Math.ceil(decades / 7);
  const ticks = Array.from({ length: high - low + 1 }, (_, k) => low + k)
    .filter((power) => power % stride === 0)
    .flatMap((power) => (decades < 2.5 ? [1, 2, 5] : [1]).map((factor) => Number(`${factor}e${power}`)));
  return { domain: [least, most], ticks: ticks.filter((tick) => tick >= least && tick <= most) };
}

/** The size and the horizontal axis of a plot of curves against the logarithm of these values. */
export const curveLayout = (
  label: string,
  values: readonly number[],
  marginLeft: number,
  marginTop: number,
): PlotOptions => ({
  marginLeft,
  marginTop,
  marginBottom: 42,
  height: marginTop + 280,
  grid: true,
  x: { type: 'log', ...logTicks(values), tickFormat: String, label, labelAnchor: 'center', labelArrow: false },
});

/** What the vertical axis shows, just above it and so below any legend. */
export const yTitle = (title: string, marginLeft: number): Markish =>
  text([title], { frameAnchor: 'top-left', dx: 2 - marginLeft, dy: -24 });

/** A tick's text, short even for a tiny number. */
export function tickText(value: number): string {
  const tiny = value !== 0 && Math.abs(value) < 1e-3;
  const rounded = Number(value.toPrecision(tiny ? 2 : 6));
  return (tiny ? rounded.toExponential() : String(rounded)).replaceAll('-', '−');
}
