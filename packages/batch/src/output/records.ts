// The lines of an output, which are all that a run needs in order to resume.
import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '@solvkit/core';
import type { BatchLine, Request } from '../job';
import { linesOf } from '../lines';
import type { Line } from '../lines';
import { cannotRead } from '../system-errors';

const OPENING = '{"input":"';

function parse(text: string): BatchLine | undefined {
  try {
    const record = JSON.parse(text);
    return typeof record.input === 'string' && typeof record.request === 'object' ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Every whole line. A last one that was cut off is passed over, and anything else that is wrong is refused. */
export function* recordsOf(file: number, path: string): Generator<Line & { readonly record: BatchLine }> {
  let number = 0;
  for (const line of linesOf(file)) {
    number++;
    if (line.text.trim() === '') continue;
    const record = parse(line.text);
    // After a power cut, a file may end in zeros.
    const written = line.text.slice(0, OPENING.length).replace(/\0+$/, '');
    if (record) yield { ...line, record };
    else if (line.ended || !OPENING.startsWith(written))
      throw new InputError(
        number === 1
          ? `${path} exists, and is not the output of a batch; choose another name, or remove it`
          : `${path}: line ${number} is damaged; delete that line, and its input is computed again`,
      );
  }
}

/** What differs between two requests, in words. */
function changesBetween(before: Request, now: Request, prefix = ''): string[] {
  const isGroup = (value: unknown) => value === undefined || (typeof value === 'object' && !Array.isArray(value));
  const show = (value: unknown) => JSON.stringify(value) ?? 'unset';
  return Object.keys({ ...before, ...now }).flatMap((name) => {
    const [was, is] = [before?.[name], now?.[name]];
    if (show(was) === show(is)) return [];
    if (isGroup(was) && isGroup(is)) return changesBetween(was as Request, is as Request, `${prefix}${name}.`);
    return [`${prefix}${name} was ${show(was)} and is now ${show(is)}`];
  });
}

export function checkSameRequest(path: string, before: Request, now: Request): void {
  const changes = changesBetween(before, now);
  if (changes.length > 0)
    throw new InputError(
      `${path} was started with other settings: ${changes.join('; ')}. ` +
        'Give the same settings to go on, or another output to start anew',
    );
}

/** The lines of an output in the order of their inputs. It holds some 40 bytes for each, and one line at a time. */
export function* readInOrder(path: string): Generator<BatchLine> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const places: number[] = [];
    for (const { record, start, end } of recordsOf(file, path)) places.push(record.index, start, end);
    const order = Uint32Array.from({ length: places.length / 3 }, (_, k) => 3 * k);
    for (const at of order.sort((a, b) => places[a] - places[b] || a - b)) {
      const bytes = Buffer.allocUnsafe(places[at + 2] - places[at + 1]);
      readSync(file, bytes, 0, bytes.length, places[at + 1]);
      yield JSON.parse(bytes.toString());
    }
  } catch (cause) {
    throw cannotRead(path, cause);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
