// Lists of inputs, as `find`, an editor or a spreadsheet writes them.
import { createReadStream, existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@solvkit/core';
import { cannotRead } from '../system-errors';

/** Far above any system's limit on a path. */
const LONGEST_LINE = 1 << 16;

/** UTF-8 or UTF-16, with any line ends, or the zeros of `find -print0`. */
async function* textLines(path: string): AsyncGenerator<string> {
  let [decoder, rest] = [undefined as TextDecoder | undefined, ''];
  try {
    if (path === '-' && process.stdin.isTTY) throw new Error('nothing is piped in');
    for await (const piece of path === '-' ? process.stdin : createReadStream(path)) {
      decoder ??= new TextDecoder({ 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' }[(piece[0] << 8) | piece[1]]);
      const lines = (rest + decoder.decode(piece, { stream: true })).split(/[\r\n\0]/);
      rest = lines.pop() ?? '';
      if (rest.length > LONGEST_LINE) throw new InputError(`${path} is not a list of files: a line is too long`);
      yield* lines;
    }
    yield rest;
  } catch (cause) {
    throw cannotRead(path === '-' ? 'standard input' : path, cause);
  }
}

/** The paths in a list. One that is not found from the working folder is looked for beside the list. */
export async function* listed(list: string): AsyncGenerator<string> {
  for await (const line of textLines(list)) {
    const trimmed = line.trim();
    if (trimmed === '') continue;
    const bare = /^".*"$/.test(trimmed) ? trimmed.slice(1, -1).replaceAll('""', '"') : trimmed;
    const beside = isAbsolute(bare) ? [] : [join(dirname(list), bare)];
    const found = [line, bare, ...beside].find((path) => existsSync(path));
    if (found !== undefined || !trimmed.startsWith('#')) yield found ?? bare;
  }
}

/** Whether a file is named as lists are, and one of its first lines is a path. */
export async function isList(path: string): Promise<boolean> {
  if (!/\.(txt|list|lst)$/i.test(path)) return false;
  let tried = 0;
  try {
    for await (const entry of listed(path)) {
      if (existsSync(entry)) return true;
      if (++tried === 100) break;
    }
  } catch {
    // It gets its own line, with the reason why it cannot be read.
  }
  return false;
}
