// The 3D view as a file, with its legend under it.
import type { Legend } from '../engine/jobs/colours';
import type { Viewer } from '../model/scene';
import { tickText } from './frame';

/** In pixels. */
const [WIDTH, HEIGHT, LEGEND_HEIGHT, RAMP_WIDTH] = [1600, 1200, 150, 800];

/** The texts at the start, the middle and the end of a colour scale. */
export const ticksOf = ({ least, most }: Legend): string[] =>
  [least, (least + most) / 2, most].map((value) => `${value > 0 && least < 0 ? '+' : ''}${tickText(value)}`);

function drawLegend(pen: OffscreenCanvasRenderingContext2D, legend: Legend): void {
  const left = (WIDTH - RAMP_WIDTH) / 2;
  const ramp = pen.createLinearGradient(left, 0, left + RAMP_WIDTH, 0);
  legend.stops.forEach((colour, k, { length }) => ramp.addColorStop(k / (length - 1), colour));
  pen.fillStyle = ramp;
  pen.fillRect(left, HEIGHT + 50, RAMP_WIDTH, 30);
  pen.strokeRect(left, HEIGHT + 50, RAMP_WIDTH, 30);
  [pen.fillStyle, pen.font, pen.textAlign] = ['black', '30px system-ui, sans-serif', 'center'];
  pen.fillText(`${legend.title} (${legend.unit})`, WIDTH / 2, HEIGHT + 32);
  ticksOf(legend).forEach((tick, k) => pen.fillText(tick, left + (k * RAMP_WIDTH) / 2, HEIGHT + 118));
}

export async function pictureFile(viewer: Viewer, legend: Legend | undefined): Promise<Blob> {
  const sheet = new OffscreenCanvas(WIDTH, HEIGHT + (legend ? LEGEND_HEIGHT : 0));
  const pen = sheet.getContext('2d') as OffscreenCanvasRenderingContext2D;
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.drawImage(await createImageBitmap(await viewer.image(WIDTH, HEIGHT)), 0, 0);
  if (legend) drawLegend(pen, legend);
  return sheet.convertToBlob();
}
