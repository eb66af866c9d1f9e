import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { runApbsDeck } from '@solvkit/compat';
import type { DeckOptions } from '@solvkit/compat';
import { InputError } from '@solvkit/core';
import { nameOf, readBytes } from '../files';
import type { SolveFlags } from '../flags';
import { print, warn } from '../terminal';
import { watchGrid } from './grid-job';
import { checkMapFile, writeMapFile } from './map-files';

type ApbsFlags = SolveFlags & Pick<DeckOptions, 'discretisation' | 'skipUnsupported'>;

export async function apbsCommand(path: string, flags: ApbsFlags): Promise<void> {
  if (flags.option && flags.discretisation !== 'solvkit')
    throw new InputError("--option sets fd's options, and so needs --discretisation solvkit");
  const text = new TextDecoder().decode(await readBytes(path));
  const options: DeckOptions = {
    name: nameOf(path),
    discretisation: flags.discretisation,
    skipUnsupported: flags.skipUnsupported,
    options: flags.option,
    readFile: (file) => readBytes(existsSync(file) ? resolve(file) : resolve(dirname(path), file)),
    checkPath: (file) => checkMapFile(file, path),
    onMap: ({ path: file, map, title }) => writeMapFile(file, map, title),
    onReport: print,
  };
  const { warnings } = await watchGrid(flags, (context) => runApbsDeck(text, options, context));
  warn(warnings);
}
