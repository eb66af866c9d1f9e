import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Draw } from '../figures/frame';
import type { FigureProps } from '../results/figure';
import { save } from '../state/download';

const SAVED_WIDTH = 720;

/** As a file that looks the same anywhere: black on white, whatever the page's theme and width. */
function asFile(draw: Draw): Blob {
  const svg = draw({ width: SAVED_WIDTH }) as SVGSVGElement;
  const [width, height] = [SAVED_WIDTH + 24, svg.viewBox.baseVal.height + 24];
  const paper = document.createElementNS(svg.namespaceURI, 'rect');
  for (const [name, value] of Object.entries({ x: -12, y: -12, width, height, fill: 'white' }))
    paper.setAttribute(name, String(value));
  for (const [name, value] of Object.entries({ viewBox: `-12 -12 ${width} ${height}`, width, height, color: 'black' }))
    svg.setAttribute(name, String(value));
  svg.prepend(paper);
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
}

/** A figure that fits its place on the page, and can be saved. */
export function LiveFigure({ draw, name }: FigureProps) {
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const resizing = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (holder.current) resizing.observe(holder.current);
    return () => resizing.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (width > 0) holder.current?.replaceChildren(draw({ width }));
  }, [draw, width]);
  return (
    <div class="figure">
      <div ref={holder} />
      <button
        type="button"
        class="quiet save"
        aria-label={`Save SVG: ${name}`}
        onClick={() => save(asFile(draw), `-${name}.svg`)}
      >
        SVG
      </button>
    </div>
  );
}
