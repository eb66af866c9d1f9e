import type { Order } from '../engine/jobs/write';
import { outcome } from './session';
import { studies } from './studies';

/** Browsers start a download some time after the click, and need its address until then. */
const KEEP_MILLISECONDS = 60_000;

/** @param ending follows the input's name: "-residues.csv" */
export function save(content: Blob, ending: string): void {
  const link = document.createElement('a');
  const stem = outcome.peek()?.name.replace(/(\.\w+)?(\.gz)?$/i, '');
  [link.href, link.download] = [URL.createObjectURL(content), `${stem || 'solvkit'}${ending}`];
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MILLISECONDS);
}

/** Has a worker write a file, and saves it. */
export async function download(order: Order, ending: string): Promise<void> {
  const content = await studies.write.start(order);
  if (content) save(content, ending);
}
